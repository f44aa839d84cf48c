// The one convergence driver: a case, a ladder of resolutions, and the orders as data.
import type { Context } from '../../core/check.js';
import { withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';
import { conclude } from '../../judge/measure.js';
import { orderOutcome, type OrderStudy } from '../../judge/order.js';
import { VERDICTS, type Outcome } from '../../core/results.js';

const ERROR_LABELS = { errorL2: '‖e‖', errorH1: '‖∇e‖', errorPressure: '‖p − λ‖', truthErrorL2: '‖u − uʰ‖' };

const PRESSURE_ALONE =
  'The velocity converges and the pressure does not: check the sign of its gradient, its recovery within split cells, and the viscosity, since a wrong term that is a gradient shows in the pressure alone.';

export interface Ladder {
  base: Case;
  /** The key that counts cells or steps, its values, and what 1/count is called. */
  key: string;
  counts: number[];
  stepLabel: string;
  orders: Partial<Record<keyof typeof ERROR_LABELS, Pick<OrderStudy, 'expect' | 'atLeast'>>>;
  /** What an order that is too low means for this solver. The orders in docs/faults.md are the evidence. */
  diagnose(order: number): string | undefined;
}

/** Several judgements of the same runs as one outcome, with the verdict and the words of the worst. */
export function together(outcomes: Outcome[]): Outcome {
  const worst = outcomes.toSorted((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict))[0];
  const all = {
    summary: outcomes.map(({ summary }) => summary).join(' '),
    measures: outcomes.flatMap(({ measures }) => measures),
    tables: outcomes.flatMap(({ tables = [] }) => tables),
    plots: outcomes.flatMap(({ plots = [] }) => plots),
    values: Object.assign({}, ...outcomes.map(({ values }) => values)),
  };
  return worst.verdict === 'pass' ? conclude(all) : { ...worst, ...all, summary: worst.summary };
}

export async function climb(
  context: Context,
  { base, key, counts, stepLabel, orders, diagnose }: Ladder,
): Promise<Outcome> {
  const runs = await Promise.all(counts.map((count) => context.solve(withSettings(base, { [key]: count }))));
  const length = key === 'time.steps' ? (base.time?.end ?? 1) : 1;
  const steps = counts.map((count) => length / count);
  return together(
    Object.entries(orders).map(([name, order]) => {
      const errorLabel = ERROR_LABELS[name as keyof typeof ERROR_LABELS];
      const outcome = orderOutcome({ ...order, steps, errors: runs.map((run) => run[name]), stepLabel, errorLabel });
      const observed = outcome.values?.[`order of ${errorLabel}`] ?? NaN;
      if (outcome.verdict !== 'fail' || !(observed < order.expect - 0.5)) return outcome;
      // The first of several failures is shown, and the velocity is judged first.
      return { ...outcome, hint: name === 'errorPressure' ? PRESSURE_ALONE : (diagnose(observed) ?? outcome.hint) };
    }),
  );
}
