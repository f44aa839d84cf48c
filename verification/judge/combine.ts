import { withDistinctNames } from '../core/names.js';
import { firstVerdict, type Outcome } from '../core/results.js';

export type Addition = Pick<Outcome, 'tables' | 'plots' | 'values' | 'warnings'>;

/** The one place where outcomes merge: the worst verdict, in the words of those that reached it, with the evidence of all. */
export function combine(outcomes: Outcome[], addition: Addition = {}): Outcome {
  const verdict = firstVerdict(outcomes.map((outcome) => outcome.verdict));
  const deciding = outcomes.filter((outcome) => outcome.verdict === verdict);
  const { hint } = deciding.find((outcome) => outcome.hint) ?? {};
  const { details } = deciding.find((outcome) => outcome.details) ?? {};
  const evidence = [...deciding, ...outcomes.filter((outcome) => !deciding.includes(outcome)), addition];
  const hypotheses = outcomes
    .flatMap((outcome) => outcome.hypotheses ?? [])
    .filter(
      (one, k, all) => k === all.findIndex(({ name, evidence }) => name === one.name && evidence === one.evidence),
    );
  const warnings = [...new Set(evidence.flatMap((each) => each.warnings ?? []))];
  return {
    verdict,
    summary: [...new Set(deciding.map(({ summary }) => summary))].join(' '),
    measures: withDistinctNames(outcomes.flatMap(({ measures }) => measures)),
    tables: evidence.flatMap(({ tables = [] }) => tables),
    plots: [...outcomes, addition].flatMap(({ plots = [] }) => plots),
    values: Object.assign({}, ...evidence.map(({ values }) => values)),
    ...(hypotheses.length > 0 && { hypotheses }),
    ...(warnings.length > 0 && { warnings }),
    ...(hint && { hint }),
    ...(details && { details }),
  };
}
