import type { Check } from '../../core/check.js';
import { atLeast, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { jointly, sharpAssumptions } from '../theorems/assumptions.js';
import { sharpBounds } from '../theorems/error-bounds.js';
import { rotatingFlow } from '../flows/twin-cases.js';
import { concludeTwins, sharpMeasure } from '../theorems/twin-evidence.js';
import { twinOf } from '../theorems/twin.js';

function floorOutcome(n: number, divisions: number[], falling: number[]): Outcome {
  const chis = [...falling, 1e7, 1e8];
  const sweeps = divisions.map((square) =>
    chis.map((chi) => twinOf(rotatingFlow(2, n, { 'nudging.cells': { square }, 'nudging.chi': chi }))),
  );
  const errors = sweeps.map((sweep) => sweep.map(({ levels }) => levels[0].error));
  const last = chis.length - 1;
  const floors = errors.map((own) => own[last]);
  const orders = floors
    .slice(1)
    .map((floor, k) => Math.log(floors[k] / floor) / Math.log(divisions[k + 1] / divisions[k]));
  const twins = sweeps.flat();
  return concludeTwins(twins, {
    summary: `On ${divisions.join(', ')} cells a side, ‖e‖ stops at ${floors.map((floor) => brief(floor, 3)).join(', ')}.`,
    hypotheses: jointly(twins.map(sharpAssumptions)),
    measures: [
      ...errors.map((own, k) =>
        within(`‖e‖ at χ = 1e8 over that at 1e7, on ${divisions[k]} cells a side`, own[last] / own[last - 1], 1, 0.02),
      ),
      ...orders.map((order, k) =>
        atLeast(`order of the floor in H, down to ${divisions[k + 1]} cells a side`, order, 2),
      ),
      sharpMeasure(twins),
    ],
    tables: [
      {
        title: '‖e‖ against χ and H',
        columns: ['cells a side', 'H', ...chis.map((chi) => `χ = ${brief(chi)}`), 'bound of the floor', 'order in H'],
        rows: sweeps.map((sweep, k) => [
          divisions[k],
          sweep[0].resolution.diameter,
          ...errors[k],
          sharpBounds(sweep[last])[0],
          orders[k - 1] ?? null,
        ]),
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'The floor that the observation cells set',
        x: { label: 'χ', scale: 'log' },
        y: { label: '‖e‖', scale: 'log' },
        series: errors.map((own, k) => ({
          label: `${divisions[k]} cells a side`,
          points: own.map((error, j) => [chis[j], error]),
        })),
      },
    ],
  });
}

export const observationFloor: Check = {
  id: 'observation-floor',
  title: 'The observation cells set a floor',
  claim:
    'Past (1.5) a larger χ no longer helps: at fixed H the error of a steady twin stops falling. That floor is under the ' +
    'sharp bound, and falls at least like H².',
  formula: String.raw`\lim_{\chi \to \infty} \|e\| \le \frac{\omega \overline{R}}{\nu / (2 C_1^2 H^2) - N}`,
  statements: ['Assumption A1', 'Assumption A4'],
  hint:
    'An error that keeps falling means that the solver sees more than the cell averages, as lumped or pointwise nudging does. ' +
    'A floor that ignores H means wrong coarse cells.',
  parts: ({ full }) => [
    {
      name: '',
      title: 'Steady twins up to χ = 1e8',
      cost: full ? 6 : 1,
      computes: true,
      run: () =>
        full ? floorOutcome(32, [2, 4, 8, 16], [1e2, 1e3, 1e4, 1e5]) : floorOutcome(16, [2, 4, 8], [1e2, 1e4]),
    },
  ],
};
