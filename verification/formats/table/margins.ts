// The numbers around a table. Those with a name, as in "drag = 1.2", are results, and the others are listed.
import type { Column, Table, Unread } from '../../core/dataset.js';
import { parseEitherWay } from '../files/number.js';
import { emptyColumn, setCell } from '../files/printed.js';
import type { Layout } from './layout.js';
import { isComment } from './lines.js';
import { pairsIn } from './pairs.js';

/** Words that tell how the run went, whatever stands beside them. "Wall" and "time" do not: think of a wall shear. */
const OF_THE_RUN =
  /\b(?:elapsed|took|(?:wall|run|cpu|gpu|clock|exec|execution|user|sys|system|real|compute|computation|computing) ?(?:clock|time|seconds)|timings?|timestamp|date|[cg]pus?|rss|pid|seed|version|threads|ranks|procs|processes|processors|cores)\b/;
/** A name that has no other words than these. */
const wordsAmong = (words: string): RegExp => new RegExp(`^(?:(?:${words}) ?)+$`);
const STAGE =
  'total|solver?|solving|solution|setup|set up|assembly|assemble|factori[sz]ation|output|io|init|initiali[sz]ation|linear|nonlinear|newton|picard|krylov|cg|gmres|ksp|snes|amg';
const FILLER = 'of|for|in|per|the|to|number|num|no|n|max|maximum|min|mean|average|avg|peak|final|initial|last';
const COST = wordsAmong(`${STAGE}|time|taken|spent|duration|wall|clock|seconds|secs?|ms|s|for|in|of|to`);
const EFFORT = wordsAmong(
  `${STAGE}|${FILLER}|mem|memory|used?|usage|[kmg]i?b|its|iters?|iterations?|count|residual|relative|norm|inner|outer|converged`,
);
const UNIT_OF_TIME = /^(?:[mµμun]?s|sec(?:ond)?s?|min(?:ute)?s?)$/i;

/** Whether a named number differs between two right runs. Where that is in doubt, it is a result. */
function describesTheRun(name: string, unit: string): boolean {
  const words = name
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(/\P{L}+/gu, ' ')
    .trim();
  if (OF_THE_RUN.test(words) || /^[kmg]i?b(?:ytes)?$/i.test(unit)) return true;
  if (/\b(?:mem|memory|its|n?iters?|iterations?|residual)\b/.test(words))
    return EFFORT.test(words) || /\biterations\b/.test(words);
  const isTimed = UNIT_OF_TIME.test(unit) || /\b(?:time|duration|wall|clock|seconds)\b/.test(words);
  // A bare "time = 2" may be the time of the flow.
  return isTimed && words.length > 1 && COST.test(words) && (words !== 'time' || unit !== '');
}

/** The 2 of "L2" is no number. */
export const holdsNumber = (text: string): boolean => /(?<![\p{L}_\d^])\d/u.test(text);

/** The lines with which `golden update` stamps a file. */
const STAMP = /^# (?:nudgecheck golden data,|(?:check|updated|nudgecheck|commit|reason):)/;
const MAX_NAMED = 1000;

/** Of a name that comes again, the last keeps it, and the earlier ones are "drag (1)", "drag (2)" and so on. */
function numberRepeats(named: Column[]): void {
  const last = new Map(named.map((column) => [column.name, column]));
  const counts = new Map<string, number>();
  for (const column of named.filter((each) => last.get(each.name) !== each)) {
    const count = (counts.get(column.name) ?? 0) + 1;
    counts.set(column.name, count);
    column.name += ` (${count})`;
  }
}

export function readMargins(
  lines: string[],
  { top, start, end }: Layout,
  separator: string,
): Pick<Table, 'footer' | 'unread'> {
  const footer: Column[] = [];
  const unread: Unread[] = [];
  for (const [index, line] of lines.entries()) {
    if (line === '' || (index >= top && index < start)) continue;
    const leave = (text: string, why: Unread['why']): void => {
      if (holdsNumber(text)) unread.push({ line: index + 1, text: text.trim(), why });
    };
    if (isComment(line)) {
      if (!STAMP.test(line)) leave(line, 'comment');
      continue;
    }
    if (index >= start && index < end) {
      if (separator === ' ' && line.includes('#')) leave(/\s#\s.*/.exec(line)?.[0] ?? '', 'comment');
      continue;
    }
    const pairs = footer.length < MAX_NAMED ? pairsIn(line.replace(/[,;\s]+$/, '')) : undefined;
    if (!pairs) leave(line, 'text');
    for (const [name, text] of pairs ?? []) {
      const [number, unit = ''] = text.replace(/(?<=\d)(?=(?:%|m?s|[kMG]i?B)$)/, ' ').split(' ');
      const value = parseEitherWay(number);
      const ofTheRun = describesTheRun(name, unit);
      if (ofTheRun || value === undefined) {
        if (holdsNumber(text)) leave(`${name} = ${text}`, ofTheRun ? 'run' : 'text');
        continue;
      }
      const column: Column = { ...emptyColumn(name, 1), inFooter: true, ...(index < top && { aboveTable: true }) };
      setCell(column, 0, number, value);
      footer.push(column);
    }
  }
  numberRepeats(footer);
  return { ...(footer.length > 0 && { footer }), ...(unread.length > 0 && { unread }) };
}
