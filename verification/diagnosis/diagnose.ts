// From a wrong field to its likely cause: the first rule that finds its signature decides.
import { brief } from '../core/format-number.js';
import { earlierTimes, nearest } from '../fields/earlier-times.js';
import { blindSpots } from '../mms/terms.js';
import { type DiagnosisOptions, evidenceOf, type KnownOrder } from './evidence.js';
import { type Factors, factorsOf } from './factor-table.js';
import { lapseOnOneMesh } from './one-mesh.js';
import { type Level, levelOf, type Problem } from './problem.js';
import { RULES } from './rules/index.js';
import { checkedAtLastTime } from './rules/last-time.js';
import type { Finding } from './rules/rule.js';
import { noCause } from './rules/unknown.js';

export { DEFAULT_ORDER, type KnownOrder } from './evidence.js';
export type Cause = Finding['cause'];

export interface Diagnosis extends Finding, Partial<Factors> {
  /** The unknown that is wrong, or else the first. */
  unknown: number;
  notes: string[];
  /** The levels at the time that was diagnosed, if that is not the last. */
  earlier?: () => Level[];
}

/** Under these causes the factors say nothing of the solver's terms, and would mislead. */
const WITHOUT_FACTORS: Cause[] = ['output', 'solver', 'extra-term', 'region'];

function diagnoseAt(
  time: number,
  levels: Level[],
  problem: Problem,
  options: DiagnosisOptions,
  known: KnownOrder,
): Diagnosis {
  const earlier = levels.map((level) => {
    const saved = earlierTimes({ data: level.data, measured: level.measured[known.unknown], options });
    return saved.length > 0 ? levelOf(level.data, problem, { ...options, time: nearest(saved, time) }) : level;
  });
  const found = diagnose(earlier, problem, options, { ...known, time: undefined });
  const note = `The error is small at the last time, so the run is diagnosed up to t = ${brief(time)}.`;
  return { ...found, notes: [note, ...found.notes], earlier: () => earlier };
}

/** The levels are from coarse to fine. Without a known order, they are judged one by one. */
export function diagnose(levels: Level[], problem: Problem, options: DiagnosisOptions, known?: KnownOrder): Diagnosis {
  if (known?.time !== undefined) return diagnoseAt(known.time, levels, problem, options, known);
  const evidence = evidenceOf(levels, problem, options, known);
  const read =
    RULES.reduce<Finding | undefined>((found, rule) => found ?? rule(evidence), undefined) ?? noCause(evidence);
  const finding = checkedAtLastTime(evidence, read);
  const { interior, unknown } = evidence;
  const lapse = finding.cause === 'none' && !known && interior && lapseOnOneMesh(evidence, interior);
  if (lapse) return diagnose(levels, problem, options, lapse);
  const texts = problem.terms.map(({ text }) => text);
  const notes = [
    ...problem.unknowns
      .filter(({ upTo }) => upTo)
      .map(({ name }) => `${name} appears only under derivatives, so it is judged up to a constant.`),
    ...(interior ? blindSpots(texts, interior.probes.terms, interior.axes) : []),
    ...(interior?.probes.lacksRates && finding.cause !== 'none'
      ? [
          'Too few times are saved to show how the error changes. Ten or more, with the first, make the diagnosis surer.',
        ]
      : []),
  ];
  const hasFactors = interior && finding === read && !WITHOUT_FACTORS.includes(finding.cause);
  const factors = hasFactors && factorsOf(interior, finding.cause === 'term' ? evidence.explanation : undefined);
  return { unknown, notes, ...factors, ...finding };
}
