import { solveFlow } from '../../../solver/flow/solve.js';
import { builtInCase, withSettings } from '../case/load.js';
import { energyOf, errorsAt } from '../case/measurements.js';
import { problemOf } from '../case/problem.js';
import type { Check } from '../../core/check.js';
import { brief } from '../../core/format-number.js';
import type { LinePlot, Outcome } from '../../core/results.js';
import { atLeast, atMost, conclude } from '../../judge/measure.js';
import { computedPart } from './computed-part.js';

type History = [time: number, error: number][];

/** ‖e‖/‖v‖ after every fifth step. */
function historyOf(settings: Record<string, unknown>): History {
  const run = problemOf(withSettings(builtInCase('wake'), { measure: undefined, ...settings }));
  const history: History = [];
  solveFlow(
    run.problem,
    (snapshot) =>
      snapshot.step % 5 === 0 &&
      history.push([snapshot.time, errorsAt(run, snapshot).errorL2 / Math.sqrt(2 * energyOf(run.problem, snapshot))]),
  );
  return history;
}

/** The mean over the second that ends at this time. */
function level(history: History, end: number): number {
  const errors = history.filter(([t]) => t > end - 1 && t <= end).map(([, error]) => error);
  return errors.reduce((a, b) => a + b) / errors.length;
}

function plotOf(chis: number[], histories: History[]): LinePlot {
  const series = histories.map((points, k) => ({ label: `χ = ${chis[k]}`, points, style: 'curve' as const }));
  return {
    kind: 'lines',
    title: 'The error of the wake',
    x: { label: 't', scale: 'linear' },
    y: { label: '‖e‖/‖v‖', scale: 'log' },
    series,
  };
}

function locking(): Outcome {
  const chis = [0, 20];
  const [free, nudged] = chis.map((chi) => historyOf({ 'nudging.chi': chi }));
  return conclude({
    summary: `In the last second the free model is off by ${brief(level(free, 3), 2)} of the flow, and the nudged one by ${brief(level(nudged, 3), 2)}.`,
    measures: [
      atLeast('relative error of the free model', level(free, 3), 0.05),
      ...[2, 3].map((end) =>
        atMost(`error in second ${end}, over that in the one before`, level(nudged, end) / level(nudged, end - 1), 0.2),
      ),
    ],
    plots: [plotOf(chis, [free, nudged])],
  });
}

function withModelError(): Outcome {
  const chis = [5, 50];
  const histories = chis.map((chi) =>
    historyOf({ 'nudging.chi': chi, viscosity: 0.002, omitted: { viscosity: -0.001 } }),
  );
  const [weak, strong] = histories.map((history) => level(history, 3));
  return conclude({
    summary: `With twice the viscosity in the model, the relative error settles at ${brief(weak, 2)} for χ = ${chis[0]}, and ${brief(strong, 2)} for χ = ${chis[1]}.`,
    measures: [atMost('level at the larger χ, over that at the smaller', strong / weak, 1)],
    plots: [plotOf(chis, histories)],
  });
}

export const wake: Check = {
  id: 'wake',
  title: 'A wake is recovered from its sensors',
  claim:
    'Behind a cylinder at Re = 100, a model that starts from rest stays out of phase with a shedding truth. Nudged at 62 points, it locks on exponentially. With a wrong viscosity its error falls with χ.',
  hint: 'If the free model follows too, the truth does not shed: look at the spin-up.',
  parts: ({ full }) =>
    full
      ? [
          computedPart('locking', 'The right model', 90, locking),
          computedPart('model-error', 'A wrong viscosity', 90, withModelError),
        ]
      : [],
};
