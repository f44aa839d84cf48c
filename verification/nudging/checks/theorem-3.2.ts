import type { Check, Part } from '../../core/check.js';
import type { Case } from '../case/case.js';
import { atLeast } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { correctedAssumptions, positiveDecay, sharpAssumptions } from '../theorems/assumptions.js';
import { computedPart } from './computed-part.js';
import { printedBounds, sharpBounds } from '../theorems/error-bounds.js';
import { rotatingFlow, vortex } from '../flows/twin-cases.js';
import { concludeTwins, historyPlot, historyTable, printedMeasure, sharpMeasure } from '../theorems/twin-evidence.js';
import { twinOf } from '../theorems/twin.js';

function boundsOutcome(flowCase: Case): Outcome {
  const twin = twinOf(flowCase);
  const last = twin.levels.length - 1;
  const [sharp, printed] = [sharpBounds(twin), printedBounds(twin)].map(
    (bounds) => twin.levels[last].error / bounds[last],
  );
  return concludeTwins([twin], {
    summary: `Both bounds hold at every step. At the end ‖e‖ is ${brief(sharp, 2)} of the sharp bound and ${brief(printed, 2)} of the printed one.`,
    hypotheses: [...correctedAssumptions(twin), positiveDecay(twin)],
    measures: [sharpMeasure([twin]), printedMeasure([twin])],
    values: { 'final ‖e‖ over the sharp bound': sharp, 'final ‖e‖ over the printed bound': printed },
    tables: [historyTable(twin, 12)],
    plots: [historyPlot(twin)],
  });
}

const part = (name: string, title: string, cost: number, flow: () => Case): Part =>
  computedPart(name, title, cost, () => boundsOutcome(flow()));

/** −(2/π) curl(xy² sin²πx sin²πy). The convection in (3.1) would cancel for a start with any mirror symmetry. */
const LOPSIDED = [
  '-2*x*sin(pi*x)^2*(2*y*sin(pi*y)^2/pi + y^2*sin(2*pi*y))',
  '2*(sin(pi*x)^2/pi + x*sin(2*pi*x))*y^2*sin(pi*y)^2',
];

/** A wrong start, followed until only the model error is left. The time step is 0.4/χ or less. */
const wrongStart = (dim: 2 | 3, n: number, scheme: string, chi: number, steps: number, settings = {}): Case =>
  rotatingFlow(dim, n, {
    scheme,
    time: { end: 8 / chi, steps },
    'truth.velocity': vortex(dim, '0.3*cos(4*t)'),
    initial: dim === 2 ? LOPSIDED : [...LOPSIDED.map((component) => `${component}*sin(pi*z)`), '0'],
    'omitted.omega': 10,
    'nudging.chi': chi,
    ...settings,
  });

/** With little viscosity, full observation and a drag, which no pressure takes up, ‖e‖ is ωR̄/(χ + νλ₁). */
function attainedOutcome(n: number): Outcome {
  const settings = { viscosity: 0.01, 'truth.velocity': vortex(2, '0.01'), 'omitted.term': ['u1', 'u2'] };
  const twin = twinOf(rotatingFlow(2, n, { ...settings, 'nudging.chi': 100, 'nudging.cells': 'full' }));
  const share = sharpMeasure([twin]);
  return concludeTwins([twin], {
    summary: `‖e‖ is ${brief(share.value, 3)} of the sharp bound, so no smaller constant would do.`,
    hypotheses: sharpAssumptions(twin),
    measures: [share, atLeast('‖e‖ over the sharp bound, from below', share.value, 0.98, { tight: true })],
    tables: [historyTable(twin)],
  });
}

export const theorem32: Check = {
  id: 'theorem-3.2',
  title: 'The error bound, sharp and as printed',
  claim:
    'Along a twin, ‖e‖ stays under the sharp bound of F5, and under the printed bound where αχ ≥ 1 and (1.4) holds with ' +
    'αχ for ½αχ. Each step satisfies the error equation (3.1), from which both follow.',
  formula: String.raw`\|e(t)\| \le \mathrm{e}^{-\beta t}\|e(0)\| + \frac{\omega \overline{R}}{\beta}\left(1 - \mathrm{e}^{-\beta t}\right), \quad \beta = \min\left\{\chi, \frac{\nu}{2 C_1^2 H^2}\right\} - N - \omega q_0`,
  statements: ['Theorem 3.2', 'Assumption A2', 'Assumption A3', 'Assumption A4'],
  hint: 'An error above the bound means that the model is nudged less than χ says, or that the twin differs from it by more than ωR(u).',
  parts: ({ full }) => {
    const steps = full ? 80 : 20;
    return [
      part('2d', 'A wrong start on the square: CNLE, Scott–Vogelius', full ? 4 : 0.5, () =>
        wrongStart(2, full ? 16 : 8, 'cnle', 100, steps),
      ),
      part('2d-taylor-hood', 'The same with BDF2 and Taylor–Hood, on coarser cells', full ? 2 : 0.4, () =>
        wrongStart(2, full ? 16 : 8, 'bdf2', 60, steps, { element: 'taylor-hood', 'nudging.cells': { square: 4 } }),
      ),
      {
        name: '2d-attained',
        title: 'A steady flow that all but attains the sharp bound',
        cost: 0.2,
        computes: true,
        run: () => attainedOutcome(full ? 16 : 8),
      },
      part('3d', 'A wrong start on the cube: CNLE, Taylor–Hood', full ? 8 : 0.4, () =>
        wrongStart(3, full ? 6 : 3, 'cnle', 40, steps),
      ),
    ];
  },
};
