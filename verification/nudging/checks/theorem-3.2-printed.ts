import { builtInCase, withSettings } from '../case/load.js';
import type { Check } from '../../core/check.js';
import { atLeast, atMost, refute, within } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Outcome } from '../../core/results.js';
import { jointly, printedAssumptions } from '../theorems/assumptions.js';
import { computedPart } from './computed-part.js';
import { counterexample, exactRatio } from '../flows/counterexample.js';
import { printedBounds, shareOfBound, sharpBounds } from '../theorems/error-bounds.js';
import { concludeTwins, historyPlot, sharpMeasure } from '../theorems/twin-evidence.js';
import { followTwin, twinOf } from '../theorems/twin.js';

type Refinement = [n: number, steps: number];

function violation(dim: 2 | 3, observed: 'cells' | 'full', refinements: Refinement[]): Outcome {
  const twins = refinements.map(([n, steps]) => followTwin(counterexample(dim, observed, n, steps)));
  const exact = exactRatio(dim, observed);
  const sides = twins.map((twin) => {
    const last = twin.levels.length - 1;
    const [left, right, sharp] = [twin.levels[last].error, printedBounds(twin)[last], sharpBounds(twin)[last]].map(
      (root) => root ** 2,
    );
    return { left, right, sharp, ratio: right / left };
  });
  const ratios = sides.map(({ ratio }) => ratio);
  const [coarser, finest] = ratios.slice(-2);
  const evidence = {
    summary:
      `A1 to A4 hold, yet at t = 50 the printed right side is ${brief(finest, 3)} of the left, and ${brief(exact, 3)} for ` +
      'the exact fields. The sharp bound holds on the same runs.',
    hypotheses: jointly(twins.map(printedAssumptions)),
    measures: [
      atMost('right side over left side, on the least favourable level', Math.max(...ratios), 1),
      atMost('right side over left side, for the exact fields', exact, 1),
      // The violation must settle on that of the exact fields, or it could be the discretisation's doing.
      within('that ratio on the finest level', finest, exact, 0.02 * exact),
      atMost(
        'its distance from the exact one, over that of the level before',
        Math.abs((finest - exact) / (coarser - exact)),
        1,
      ),
      sharpMeasure(twins),
    ],
    values: {
      'right side over left side, for the exact fields on 8 cells a side':
        observed === 'cells' ? exact : exactRatio(dim, 'cells'),
    },
    tables: [
      {
        title: 'Both sides at t = 50, under refinement in h and Δt',
        columns: ['n', 'steps', '‖e‖²', 'printed right side', 'right over left', 'sharp bound, squared'],
        rows: sides.map(({ left, right, ratio, sharp }, k) => [...refinements[k], left, right, ratio, sharp]),
      },
    ],
    plots: [historyPlot(twins[twins.length - 1])],
  };
  return concludeTwins(twins, evidence, refute);
}

/** The ½αχ in A4 alone breaks the bound, at αχ = 9. */
function atLargeChi(refinements: Refinement[]): Outcome {
  const twins = refinements.map(([n, steps]) =>
    twinOf(withSettings(builtInCase('large-chi'), { 'mesh.cube': n, 'time.steps': steps })),
  );
  const excesses = twins.map((twin) => shareOfBound(twin, printedBounds(twin)) ** 2);
  const [coarser, finest] = excesses.slice(-2);
  const overshoots = twins.slice(-2).map((twin) => shareOfBound(twin, sharpBounds(twin)) - 1);
  const evidence = {
    summary: `A1 to A4 hold with αχ = 9, yet ‖e‖² reaches ${brief(finest, 3)} times the printed bound. Its excess over the sharp bound vanishes with Δt.`,
    hypotheses: jointly(twins.map(printedAssumptions)),
    measures: [
      atLeast('‖e‖² over the printed bound, on the least favourable level', Math.min(...excesses), 1),
      atMost('its last change, over its excess', Math.abs(finest - coarser) / (finest - 1), 0.25),
      // The sharp bound is attained at the start, so the scheme's error in time shows above it.
      atMost(
        '‖e‖ over the sharp bound, less 1, over the same a level coarser',
        overshoots[1] / Math.abs(overshoots[0]),
        0.5,
      ),
    ],
    tables: [
      {
        title: 'The largest excess, under refinement in h and Δt',
        columns: ['n', 'steps', '‖e‖² over the printed bound'],
        rows: excesses.map((excess, k) => [...refinements[k], excess]),
      },
    ],
    plots: [historyPlot(twins[twins.length - 1])],
  };
  return concludeTwins(twins, evidence, refute);
}

/** Each n with as many steps as `stepsPerCell` says. */
const ladder = (stepsPerCell: number, ...sizes: number[]): Refinement[] => sizes.map((n) => [n, n * stepsPerCell]);

export const theorem32Printed: Check = {
  id: 'theorem-3.2-printed',
  title: 'Theorem 3.2 as printed',
  claim:
    'With ν = 10⁻³, χ = 0.1 and α = 0.9 there is a flow that meets A1 to A4 and exceeds the printed bound, however fine h and Δt are. With χ = 10 there is another.',
  formula: String.raw`\|e(t)\|^2 \le \mathrm{e}^{-\alpha \chi t}\|e(0)\|^2 + \frac{\omega^2 \overline{R}^2}{\alpha \chi}`,
  statements: ['Theorem 3.2'],
  finding: {
    id: 'F5',
    title: 'Theorem 3.2 is not sharp, and can fail at small and at large χ',
    statement:
      'The integrating factor gives ω²R̄²/(αχ)², where the paper has ω²R̄²/(αχ), and the proof needs (1.4) with αχ for ½αχ. ' +
      'With that condition and αχ ≥ 1 the printed bound holds; counterexamples with αχ = 0.09 and αχ = 9 exceed it. The model error ' +
      'is O(χ^(−1/2)) as the paper says, and its real rate is χ⁻¹.',
  },
  hint: 'The model should stay at rest here while the truth stays at u. If they drift, look at the balance of f against the nudging term, and at the twin’s ωR(u).',
  parts: ({ full }) => [
    computedPart('2d', 'The counterexample on the square', full ? 8 : 2, () =>
      violation(2, 'cells', full ? ladder(1, 8, 16, 32, 48) : ladder(0.5, 8, 16, 24)),
    ),
    computedPart('3d', 'The counterexample on the cube, fully observed', full ? 10 : 2, () =>
      violation(3, 'full', full ? ladder(2, 3, 4, 6, 8) : ladder(1, 3, 4, 5)),
    ),
    computedPart('large-chi', 'A counterexample at large χ', full ? 40 : 3, () =>
      atLargeChi(
        full
          ? [
              [3, 200],
              [4, 400],
              [5, 800],
            ]
          : [
              [2, 60],
              [3, 120],
            ],
      ),
    ),
  ],
};
