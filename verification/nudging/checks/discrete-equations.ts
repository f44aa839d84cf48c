import type { Check } from '../../core/check.js';
import { atMost } from '../../judge/measure.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { audit } from '../oracle/audit.js';
import { recipes, scenarioOf } from '../oracle/scenario.js';
import { propertyParts } from '../random/parts.js';

/** Newton's method stops at a relative step of 1e-9, from a linear solve that is good to 1e-5 of that. */
const TOLERANCE = 1e-9;

export const discreteEquations: Check = {
  id: 'discrete-equations',
  title: 'The output solves the documented equations',
  claim:
    'On random cases over every key, each level of the model and of a twin solves the documented discrete equations, from ' +
    'the start on, and each reported number is that of those fields. The quadrature shares no code with the solver, and ' +
    'takes the coefficients and the geometry from the case.',
  formula: String.raw`(\partial_t^h v, w) + b^*(a, m, w) + \nu(\nabla m, \nabla w) - (\lambda, \nabla\cdot w) + \chi(I_H(m - u), w) = (f, w)`,
  hint: 'See which keys the shrunk case still needs: the mistake is in how one of them is read, or in its term. The measure that fails says at which stage.',
  parts: ({ full }) =>
    propertyParts({ full, cases: [70, 14], cost: 9 }, ({ dim, element }, options) => {
      const trial = (recipe: Parameters<typeof scenarioOf>[0]): ReturnType<typeof atMost>[] =>
        Object.entries(audit(scenarioOf(recipe, dim, element))).map(([kind, share]) =>
          atMost(`defect of ${kind}`, share, TOLERANCE),
        );
      // The two elements draw different cases.
      return propertyOutcome(
        checkProperty(recipes, trial, { ...options, seed: options.seed + element.length, maxShrinks: 40 }),
      );
    }),
};
