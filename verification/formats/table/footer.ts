// Results that a program prints under its table, as in "drag = 1.2".
import type { Column } from '../../core/dataset.js';
import { parseNumber } from '../files/number.js';
import { isComment } from './lines.js';
import { pairsIn } from './pairs.js';

/** Names and units that tell how the run went, not what it found. They differ between two right runs. */
const ABOUT_THE_RUN =
  /time|elapsed|took|duration|second|\b(?:date|wall|cpu|clock|mem(?:ory)?|rss|pid|seed|version|threads|ranks|procs|iter(?:ation)?s?|residual)\b/i;
const UNIT_OF_COST = /^(?:[mµμun]?s|sec(?:ond)?s?|min(?:ute)?s?|[kmg]i?b)$/i;
const MAX_LINES = 100;

/** Of a name that comes again, the last value counts. */
export function footerValues(lines: string[]): Column[] {
  const found = new Map<string, Column>();
  for (const line of lines.filter((each) => each !== '' && !isComment(each)).slice(-MAX_LINES))
    for (const [name, text] of pairsIn(line) ?? []) {
      const [number, unit = ''] = text.split(' ');
      const value = parseNumber(number);
      if (value === undefined || ABOUT_THE_RUN.test(name.replaceAll('_', ' ')) || UNIT_OF_COST.test(unit)) continue;
      found.set(name, { name, values: Float64Array.of(value), inFooter: true });
    }
  return [...found.values()];
}
