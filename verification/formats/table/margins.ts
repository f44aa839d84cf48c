// The numbers around a table. Those with a name, as in "drag = 1.2", are results, and the others are listed.
import type { Column, Table, Unread } from '../../core/dataset.js';
import { parseEitherWay } from '../files/number.js';
import { emptyColumn, setCell } from '../files/printed.js';
import type { Layout } from './layout.js';
import { isComment } from './lines.js';
import { pairsIn } from './pairs.js';

const SOLVER = '(?:(?:solver?|linear|nonlinear|newton|picard|krylov|cg|gmres|ksp|snes|amg|inner|outer) ?)';
const STAGE = `(?:${SOLVER}+|solving|set ?up|assembly|assemble|factori[sz]ation|io|init|initiali[sz]ation)`;
const CLOCK = '(?:(?:elapsed|wall|clock|run|cpu|gpu|exec|execution|user|sys|comput(?:e|ation|ing)) ?)+';
/** Whole names. "Time", "RSS" and "residual" are not among them, since each may as well be a result. */
const OF_THE_RUN = [
  `(?:${CLOCK}|${STAGE} ?)(?:time|seconds)|elapsed|took|wall ?clock|timings?|time (?:elapsed|taken|spent)`,
  `time (?:(?:taken|spent) )?(?:for|in|to) ${STAGE}`,
  'time ?stamp|(?:run |build )?date|pid|(?:random |rng )?seed|(?:code |solver )?version',
  '(?:mpi |omp |openmp |cpu )?(?:num ?)?(?:threads|ranks|procs|processes|processors|cores|[cg]pus)',
  '(?:mem(?:ory)?(?: used| usage)?|(?:peak|max) ?rss)(?: [kmg]i?b)?|rss [kmg]i?b',
  `${SOLVER}*(?:its|iters?|iterations?)(?: count)?|${SOLVER}+residual(?: norm)?`,
];
const AMOUNT = '(?:(?:total|peak|max|maximum|mean|average|final|number of|no of|num|n) ?)*';
const RUN_NAME = new RegExp(`^${AMOUNT}(?:${OF_THE_RUN.join('|')})(?: (?:in )?(?:m?s|secs?|seconds))?$`);
/** As in "solve = 2 ms" and "CPU: 3 s". */
const TIMED_NAME = new RegExp(`^${AMOUNT}(?:${STAGE}|${CLOCK}|total time)$`);
const UNIT_OF_TIME = /^(?:[mµμun]?s|sec(?:ond)?s?|min(?:ute)?s?)$/i;
/** Letter case counts: "mb" is a millibar. */
const UNIT_OF_MEMORY = /^(?:[kKMGT]i?B|[kKMGT]?[bB]ytes)$/;

/** Whether a named number differs between two right runs. Where that is in doubt, it is a result. */
function describesTheRun(label: string, unitOfValue: string): boolean {
  const [, name = label, unit = unitOfValue] = /^(.*)[[(]\s*(\p{L}+)\s*[\])]$/u.exec(label) ?? [];
  if (UNIT_OF_MEMORY.test(unit)) return true;
  const isTimed = UNIT_OF_TIME.test(unit);
  const words = (isTimed ? name : label)
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(/\P{L}+/gu, ' ')
    .trim();
  return RUN_NAME.test(words) || (isTimed && TIMED_NAME.test(words));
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
      if (unit) column.unit = unit;
      setCell(column, 0, number, value);
      footer.push(column);
    }
  }
  numberRepeats(footer);
  return { ...(footer.length > 0 && { footer }), ...(unread.length > 0 && { unread }) };
}
