// A case, a ladder of resolutions, and the orders as data.
import type { Context } from '../../core/check.js';
import { withSettings } from '../case/load.js';
import type { Case } from '../case/case.js';
import { checkOrder } from '../../check/direct.js';
import { combine } from '../../judge/combine.js';
import type { OrderStudy } from '../../judge/order.js';
import type { Outcome } from '../../core/results.js';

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

export async function ladderOutcome(
  context: Context,
  { base, key, counts, stepLabel, orders, diagnose }: Ladder,
): Promise<Outcome> {
  const runs = await Promise.all(counts.map((count) => context.solve(withSettings(base, { [key]: count }))));
  const length = key === 'time.steps' ? (base.time?.end ?? 1) : 1;
  const steps = counts.map((count) => length / count);
  return combine(
    Object.entries(orders).map(([name, order]) => {
      const errorLabel = ERROR_LABELS[name as keyof typeof ERROR_LABELS];
      const table = { [stepLabel]: steps, [errorLabel]: runs.map((run) => run[name]) };
      const { outcome } = checkOrder(table, order.expect, { ...order, of: errorLabel, against: stepLabel });
      const observed = outcome.values?.[`order of ${errorLabel}`] ?? NaN;
      if (outcome.verdict !== 'fail' || !(observed < order.expect - 0.5)) return outcome;
      // The first of several failures is shown, and the velocity is judged first.
      return { ...outcome, hint: name === 'errorPressure' ? PRESSURE_ALONE : (diagnose(observed) ?? outcome.hint) };
    }),
  );
}
