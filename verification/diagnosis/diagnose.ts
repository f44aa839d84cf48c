// From a wrong field to its likely cause: the first rule that finds its signature decides.
import { blindSpots } from '../mms/terms.js';
import { type DiagnosisOptions, evidenceOf, type KnownOrder } from './evidence.js';
import { type Factors, factorsOf } from './factor-table.js';
import type { Level, Problem } from './problem.js';
import { RULES } from './rules/index.js';
import type { Finding } from './rules/rule.js';
import { noCause } from './rules/unknown.js';

export { DEFAULT_ORDER, type KnownOrder } from './evidence.js';
export type Cause = Finding['cause'];

export interface Diagnosis extends Finding, Partial<Factors> {
  /** The unknown that is wrong, or else the first. */
  unknown: number;
  notes: string[];
}

/** Under these causes the factors say nothing of the solver's terms, and would mislead. */
const WITHOUT_FACTORS: Cause[] = ['output', 'solver', 'extra-term', 'region'];

/** The levels are from coarse to fine. Without a known order, they are judged one by one. */
export function diagnose(levels: Level[], problem: Problem, options: DiagnosisOptions, known?: KnownOrder): Diagnosis {
  const evidence = evidenceOf(levels, problem, options, known);
  const finding =
    RULES.reduce<Finding | undefined>((found, rule) => found ?? rule(evidence), undefined) ?? noCause(evidence);
  const { interior, unknown } = evidence;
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
  const hasFactors = interior && !WITHOUT_FACTORS.includes(finding.cause);
  const factors = hasFactors && factorsOf(interior, finding.cause === 'term' ? evidence.explanation : undefined);
  return { unknown, notes, ...factors, ...finding };
}
