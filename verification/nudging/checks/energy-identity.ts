import type { Check } from '../../core/check.js';
import { atMost } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { balancedFlows, FLOW_RANGES, flowRecipes, runFlow, type FlowRecipe } from '../random/flows.js';
import type { Discretisation } from '../random/meshes.js';
import { propertyParts } from '../random/parts.js';
import type { Outcome, Table } from '../../core/results.js';
import { ROUND_OFF, worstDefect } from '../theorems/energy.js';

type Found = FlowRecipe & { defect: number };

const worstCases = (found: Found[]): Table => ({
  title: 'The cases with the largest defect',
  columns: ['mesh', 'cells', 'ν', 'χ', 'Δt', 'relative defect'],
  rows: found
    .filter(({ defect }) => Number.isFinite(defect))
    .sort((a, b) => b.defect - a.defect)
    .slice(0, 5)
    .map(({ mesh, cells, viscosity, chi, dt, defect }) => [
      ...[mesh, cells].map((recipe) => (typeof recipe === 'string' ? recipe : `${recipe.kind} ${recipe.n}`)),
      viscosity,
      chi,
      dt,
      defect,
    ]),
});

function judge(discretisation: Discretisation, options: { seed: number; runs: number }): Outcome {
  const found: Found[] = [];
  const result = checkProperty(
    flowRecipes(discretisation.dim),
    (recipe) => {
      const ledger = runFlow(discretisation, recipe);
      const defect = worstDefect(ledger.steps);
      found.push({ ...recipe, defect });
      return [atMost('relative defect of the identity', defect, ROUND_OFF), ...ledger.constraints()];
    },
    { ...options, examples: balancedFlows(discretisation.dim) },
  );
  const worst = brief(Math.max(...found.map(({ defect }) => defect)), 2);
  return propertyOutcome(result, {
    summary: `Every step of ${result.runs} runs balances to ${worst} of its terms' sizes, with ${FLOW_RANGES}.`,
    tables: [worstCases(found)],
  });
}

export const energyIdentity: Check = {
  id: 'energy-identity',
  title: 'Each CNLE step balances its energy',
  claim:
    'With zero boundary values and a discretely divergence-free start, each CNLE step satisfies the energy identity ' +
    'to round-off, on any mesh and for any data, ν, χ and Δt. Here m is the mean of vₙ and vₙ₊₁.',
  formula: String.raw`\frac{\|v_{n+1}\|^2-\|v_n\|^2}{\Delta t}+2\nu\|\nabla m\|^2+\chi\|I_H m\|^2+\chi\|I_H(u-m)\|^2=2(f,m)+\chi\|I_H u\|^2`,
  statements: ['Theorem 4.2'],
  hint:
    'See what the shrunk case still needs. With χ > 0, suspect the observation: its cells, its time, lumping. With ' +
    'f ≠ 0, the time or the quadrature of the forcing. With Taylor–Hood alone, the skew term of the convection. A ' +
    'defect of 1e-9 to 1e-5 is a loose linear solve.',
  parts: ({ full }) => propertyParts({ full, cases: [50, 12], cost: 0.8 }, judge),
};
