import { SolveError } from '../../../solver/errors.js';
import type { Check } from '../../core/check.js';
import type { Measure, Outcome } from '../../core/results.js';
import { atMost, conclude } from '../../judge/measure.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { builtInCase, withSettings } from '../case/load.js';
import { solveCase } from '../case/solve.js';
import { audit } from '../oracle/audit.js';
import { type Recipe, recipes, scenarioOf } from '../oracle/scenario.js';
import { propertyParts } from '../random/parts.js';
import { computedPart } from './computed-part.js';

/** Newton's method stops at a relative step of 1e-9, from a linear solve that is good to 1e-5 of that. */
const TOLERANCE = 1e-9;

const ITERATED: Recipe = {
  ...{ source: 'formula twin', scheme: 'cnle', mesh: 'file', fine: false, observed: 'one box', sample: 'midpoint' },
  ...{ truth: 'moving', omitted: 'linear', initial: false, outflow: false, wrongViscosity: false, penalty: false },
  ...{ noise: false, spinUp: false, iterative: true, variant: 1 },
};
/** So few cases are drawn in 3D that chance alone could miss the iteration on coarse cells, in a twin and in a steady flow. */
const EXAMPLES_IN_3D: Recipe[] = [ITERATED, { ...ITERATED, source: 'formula', scheme: 'steady', outflow: true }];

/** One long step with almost no viscosity outruns the preconditioner, and no Newton's method stands behind that solve. */
function pastTheIteration(): Outcome {
  const settings = { mesh: { cube: 4 }, nudging: {}, viscosity: 1e-6, time: { end: 2, steps: 1 }, scheme: 'cnle' };
  const energyBy = (linearSolver: string): number =>
    solveCase(withSettings(builtInCase('moving-cube'), { ...settings, linearSolver })).energy;
  let results: number[] = [];
  try {
    results = [energyBy('iterative')];
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
  }
  const wrong = results.filter((energy) => !(Math.abs(energy / energyBy('direct') - 1) <= 1e-6));
  return conclude({
    summary:
      results.length > 0 ? 'The iteration reaches the result of the LU.' : 'The iteration stalls, and the run fails.',
    measures: [atMost("results that are not the LU's", wrong.length, 0)],
    hint: 'A solve that did not converge was taken for a solution.',
  });
}

export const discreteEquations: Check = {
  id: 'discrete-equations',
  title: 'The output solves the documented equations',
  claim:
    'On random cases over every key, each level of the model and of a twin solves the documented discrete equations, from ' +
    'the start on, and each reported number is that of those fields. The quadrature shares no code with the solver, and ' +
    'takes the coefficients and the geometry from the case.',
  formula: String.raw`(\partial_t^h v, w) + b^*(a, m, w) + \nu(\nabla m, \nabla w) - (\lambda, \nabla\cdot w) + \chi(I_H(m - u), w) = (f, w)`,
  hint: 'See which keys the shrunk case still needs: the mistake is in how one of them is read, or in its term. The measure that fails says at which stage.',
  parts: ({ full }) => [
    ...propertyParts({ full, cases: [70, 14], cost: 9 }, ({ dim, element }, options) => {
      const trial = (recipe: Recipe): Measure[] =>
        Object.entries(audit(scenarioOf(recipe, dim, element))).map(([kind, share]) =>
          atMost(`defect of ${kind}`, share, TOLERANCE),
        );
      const examples = dim === 3 ? EXAMPLES_IN_3D : [];
      // The two elements draw different cases.
      return propertyOutcome(
        checkProperty(recipes, trial, { ...options, examples, seed: options.seed + element.length, maxShrinks: 40 }),
      );
    }),
    computedPart('stall', 'An iteration that stalls gives no result', 0.2, pastTheIteration),
  ],
};
