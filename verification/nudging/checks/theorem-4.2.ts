import type { Check } from '../../core/check.js';
import { atMost } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { balancedFlows, FLOW_RANGES, flowRecipes, runFlow, type FlowRecipe } from '../random/flows.js';
import type { Discretisation } from '../random/meshes.js';
import { propertyParts } from '../random/parts.js';
import type { Outcome } from '../../core/results.js';
import { ROUND_OFF, stabilityShare, stabilitySides } from '../theorems/energy.js';

function judge(discretisation: Discretisation, { seed, runs }: { seed: number; runs: number }): Outcome {
  const examples = balancedFlows(discretisation.dim);
  // Without data and nearly without viscosity the theorem is almost an equality, so any energy gained breaks it.
  const sharp: FlowRecipe = { ...examples[0], viscosity: 1e-6, sizes: { start: 1, forcing: 0, truth: 0 } };
  const ratios: [dt: number, ratio: number][] = [];
  const result = checkProperty(
    flowRecipes(discretisation.dim),
    (recipe) => {
      const ledger = runFlow(discretisation, recipe);
      const sides = stabilitySides(ledger.steps);
      const worst = (of: (side: (typeof sides)[number]) => number): number => Math.max(...sides.map(of));
      const ratio = worst(({ left, right }) => (left === 0 ? 0 : left / right));
      if (Number.isFinite(ratio)) ratios.push([recipe.dt, ratio]);
      const unexplained = worst(({ left, right, slack, size }) => Math.abs(right - left - slack) / (size || 1));
      return [
        atMost('left side over right side', stabilityShare(sides), 1, { tight: true }),
        atMost('gap that the proof does not explain', unexplained, ROUND_OFF),
        ...ledger.constraints(),
      ];
    },
    // The energy identity draws from the same runs, so another seed covers more.
    { seed: seed + 1, runs, examples: [sharp, examples[0]] },
  );
  const closest = brief(Math.max(...ratios.map(([, ratio]) => ratio)), 7);
  ratios.sort(([a], [b]) => a - b);
  return propertyOutcome(result, {
    summary: `It holds at every step of ${result.runs} runs, with ${FLOW_RANGES}. The left side reaches ${closest} of the right.`,
    plots: [
      {
        kind: 'lines',
        title: 'How close the runs come to the bound',
        x: { label: 'Δt', scale: 'log' },
        y: { label: 'left side / right side', scale: 'linear' },
        series: [
          {
            label: 'closest run at this Δt',
            points: [...new Set(ratios.map(([dt]) => dt))].map((dt) => [
              dt,
              Math.max(...ratios.filter(([own]) => own === dt).map(([, ratio]) => ratio)),
            ]),
          },
          { label: 'bound', style: 'guide', points: [1e-6, 1e4].map((dt) => [dt, 1]) },
        ],
      },
    ],
  });
}

export const theorem42: Check = {
  id: 'theorem-4.2',
  title: 'CNLE is stable for any time step',
  claim:
    'With zero boundary values and a discretely divergence-free start, the energy and dissipation of CNLE stay under ' +
    'the data, for any Δt. ‖f‖₋₁ comes from a Poisson solve −Δψ = f, which can only underestimate it. The gap between ' +
    'the sides must equal what the proof gives away, Δt Σ (‖∇(ψ − νm)‖²/ν + χ‖u − I_H u‖²).',
  formula: String.raw`\|v_N\|^2+\Delta t\sum_{n<N}\left(\nu\|\nabla m\|^2+\chi\|I_H m\|^2+\chi\|I_H(u-m)\|^2\right)\le\|v_0\|^2+\Delta t\sum_{n<N}\left(\frac{\|f\|_{-1}^2}{\nu}+\chi\|u\|^2\right)`,
  statements: ['Theorem 4.2'],
  hint:
    'The scheme makes or loses energy: look for explicit nudging, convection that is not skew, or a wrong weight of ' +
    'vₙ₊₁. If energy-identity passes, the Poisson solve behind ‖f‖₋₁ is at fault.',
  parts: ({ full }) => propertyParts({ full, cases: [30, 7], cost: 0.5 }, judge),
};
