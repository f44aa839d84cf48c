import type { Errors } from '../../../solver/fem/norms.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { errorsAt } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';
import type { Check } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { atMost, conclude } from '../../judge/measure.js';
import { orderOutcome } from '../../judge/order.js';
import { rotatingFlow, vortex } from '../flows/twin-cases.js';
import { computedPart } from './computed-part.js';
import { combine } from '../../judge/combine.js';

const CHI = 40;
/** In decay times 1/χ: the truth's period, and where the two windows of one period begin. */
const PERIOD = 10;
const WINDOWS = [4, 94];

/** The largest errors in each window. */
function errorsOn(n: number, stepsPerDecay: number): Errors[] {
  const span = WINDOWS[1] + PERIOD;
  const amplitude = `0.15*(1 + 0.5*sin(${(2 * CHI) / PERIOD}*pi*t))`;
  const settings = {
    element: 'taylor-hood',
    scheme: 'bdf2',
    time: { end: span / CHI, steps: span * stepsPerDecay },
    omitted: undefined,
    'truth.velocity': vortex(2, amplitude),
    'nudging.chi': CHI,
  };
  const run = problemOf(rotatingFlow(2, n, settings));
  const largest = WINDOWS.map(() => ({ errorL2: 0, errorH1: 0 }));
  solveFlow(run.problem, (snapshot) =>
    WINDOWS.forEach((start, k) => {
      const since = snapshot.step - start * stepsPerDecay;
      if (since <= 0 || since > PERIOD * stepsPerDecay) return;
      const { errorL2, errorH1 } = errorsAt(run, snapshot);
      largest[k] = { errorL2: Math.max(largest[k].errorL2, errorL2), errorH1: Math.max(largest[k].errorH1, errorH1) };
    }),
  );
  return largest;
}

/** The step must be short enough for the error in h to lead on the finest mesh. */
function outcome(counts: number[], stepsPerDecay: number): Outcome {
  const levels = counts.map((n) => errorsOn(n, stepsPerDecay));
  const growth = Math.max(
    ...levels.flatMap(([early, late]) => [late.errorL2 / early.errorL2, late.errorH1 / early.errorH1]),
  );
  const orders = ['after a few decay times', 'after a hundred'].map((when, k) =>
    orderOutcome({
      steps: counts.map((n) => 1 / n),
      errors: levels.map((windows) => windows[k].errorH1),
      expect: 2,
      errorLabel: `‖∇e‖ ${when}`,
    }),
  );
  // The two windows see the same truth, and differ only by what is left of the start.
  return combine([
    conclude({
      summary: `The late error is at most ${brief(growth, 5)} times the early one.`,
      measures: [atMost('late error over early error', growth, 1.001, { tight: true })],
    }),
    ...orders,
  ]);
}

export const uniformInTime: Check = {
  id: 'uniform-in-time',
  title: 'The error does not grow with time',
  claim:
    'On a truth that keeps moving, ‖e‖ and ‖∇e‖ after a hundred decay times 1/χ are no larger than after a few, and ‖∇e‖ has order 2 ' +
    'in h both times. The right side of Theorem 5.1 grows with T, so the theorem does not show this.',
  hint: 'An error that grows is a drift: a clock that slips, or a mass or a history weight that is slightly off.',
  parts: ({ full }) => [
    computedPart('', 'BDF2 with Taylor–Hood', full ? 35 : 1.5, () =>
      full ? outcome([6, 12, 24, 48], 8) : outcome([6, 9, 14], 3),
    ),
  ],
};
