import { VELOCITY_NAMES } from '../../../solver/flow/omitted.js';
import { add, constant, differentiate, parseFormula, substitute, type Expr } from '../../../solver/formula/index.js';
import type { Check, Part } from '../../core/check.js';
import type { Case } from '../case/case.js';
import { atMost, conclude } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis, Outcome } from '../../core/results.js';
import { problemOf } from '../case/problem.js';
import { projectionAssumption } from '../theorems/assumptions.js';
import { lipschitzOf } from '../constants/lipschitz.js';
import { resolutionOf } from '../constants/resolution.js';
import { spatialEstimate, type SpatialEstimate, type SpatialSetting } from '../theorems/spatial-error.js';
import { rotatingFlow, vortex } from '../flows/twin-cases.js';

// On the unit square, by Lemma 2.1: with Poincaré's constant 1/(π√2) for C₂ and M, and with the first Stokes eigenvalue for K.
const C2 = 0.671;
const TRILINEAR = { 'scott-vogelius': 0.196, 'taylor-hood': 0.319 };
const AMPLITUDE = 'cos(5*t)';

export function settingOf(
  element: Case['element'],
  n: number,
  steps: number,
  settings: Record<string, unknown>,
): SpatialSetting {
  const flowCase = rotatingFlow(2, n, {
    element,
    scheme: 'cnle',
    time: { end: 0.1, steps },
    truth: { velocity: vortex(2, `0.15*${AMPLITUDE}`), pressure: `0.1*${AMPLITUDE}*cos(pi*x)*cos(pi*y)` },
    'nudging.chi': 200,
    ...settings,
  });
  const run = problemOf(flowCase);
  const amplitude = parseFormula(AMPLITUDE, ['t']);
  return {
    ...run,
    amplitude,
    cells: run.problem.space.mesh,
    alpha: flowCase.nudging.alpha,
    trilinear: TRILINEAR[element],
  };
}

/** Whether an affine R has R(0) = 0 and a Jacobian that cancels its own transpose. */
function isSkew(term: Expr[]): boolean {
  const jacobian = (i: number, j: number): Expr => differentiate(term[i], VELOCITY_NAMES[j]);
  const atRest = Object.fromEntries(VELOCITY_NAMES.map((name) => [name, constant(0)]));
  const remainders = term.flatMap((own, i) => [
    substitute(own, atRest),
    ...term.map((_, j) => add(jacobian(i, j), jacobian(j, i))),
  ]);
  return remainders.every((remainder) => remainder === constant(0));
}

export function hypothesesOf({ problem, formulas, alpha }: SpatialSetting, gradient: number): Hypothesis[] {
  const [chi, nu] = [problem.chi as number, problem.viscosity];
  const resolution = resolutionOf(problem.observation);
  const { q0 = Infinity, evidence } = lipschitzOf(problem);
  const slack = chi - (C2 ** 4 * (9261 / 8) * gradient ** 4) / nu ** 3;
  const viscous = nu - resolution.c1h ** 2 * chi;
  return [
    projectionAssumption({ resolution }),
    {
      name: '(R(w), w) = 0 and ‖R(w)‖ ≤ ‖w‖',
      holds: isSkew(formulas.omitted) && q0 <= 1 + 1e-12,
      evidence: `R(w) = Aw with A = −Aᵀ, by its formulas. ${evidence}`,
    },
    {
      name: '(5.1), first line',
      holds: slack >= alpha * chi,
      evidence: `With C₂ ≤ ${C2} and ‖∇vʰ‖ ≤ ${brief(gradient)} its left side is ${brief(slack)}, against αχ = ${brief(alpha * chi)}.`,
    },
    { name: '(5.1), second line', holds: viscous > 0, evidence: `ν − (C₁H)²χ = ${brief(viscous)}.` },
  ];
}

const shareOf = ({ sides }: SpatialEstimate): number => Math.max(...sides.map(({ left, right }) => left / right));

function estimateOutcome(element: Case['element'], n: number, steps: number): Outcome {
  const setting = settingOf(element, n, steps, { initial: ['0', '0'] });
  const cold = spatialEstimate(setting);
  // With no model error and the best start, only the terms in η are left.
  const warm = spatialEstimate(settingOf(element, n, steps, { initial: vortex(2, '0.15'), 'omitted.omega': 0 }));
  const rows = (['left', 'right'] as const).flatMap((side) =>
    Object.keys(cold[side]).map((term) => [side, term, cold[side][term], warm[side][term]]),
  );
  const last = cold.sides[cold.sides.length - 1];
  return conclude({
    summary: `(5.2) holds at every step. At the end its left side is ${brief(last.left / last.right, 2)} of its right, and without a model error ‖∇e‖ is ${brief(warm.optimality, 3)} of ‖∇η‖.`,
    hypotheses: hypothesesOf(setting, Math.max(cold.gradient, warm.gradient)),
    measures: [
      atMost('left side over right side, from a cold start', shareOf(cold), 1),
      atMost('left side over right side, with no model error', shareOf(warm), 1),
      // The bound is loose. These two steps of its proof are not: vʰ lies in Vʰ, and is near the best field there in H¹.
      atMost('defect of ‖e‖² = ‖η‖² + ‖φ‖²', Math.max(cold.pythagoras, warm.pythagoras), 1e-6, { noisy: true }),
      atMost('‖∇e‖ over ‖∇η‖, with no model error', warm.optimality, 1, { tight: true }),
    ],
    tables: [
      {
        title: 'The terms of (5.2) at the final time',
        columns: ['side', 'term', 'cold start, ω = 10', 'best start, ω = 0'],
        rows,
      },
    ],
    plots: [
      {
        kind: 'lines',
        title: 'Both sides of (5.2)',
        x: { label: 't', scale: 'linear' },
        y: { label: 'side', scale: 'log' },
        series: Object.entries({ 'cold start': cold, 'no model error': warm }).flatMap(([run, { sides }]) =>
          (['left', 'right'] as const).map((side) => ({
            label: `${side}, ${run}`,
            style: side === 'left' ? ('curve' as const) : ('guide' as const),
            points: sides.map((own): [number, number] => [own.time, own[side]]),
          })),
        ),
      },
    ],
  });
}

export const theorem51: Check = {
  id: 'theorem-5.1',
  title: 'The error of the spatial discretisation',
  claim:
    'Both sides of (5.2), term by term, on runs where (5.1) is certified. Here η = u − ũ, with ũ the L² projection of u ' +
    'onto Vʰ, and M stands for K with Taylor–Hood.',
  formula: String.raw`\|e(t)\|^2 + \frac{\nu}{2}\int_0^t \mathrm{e}^{-\frac{\alpha}{2}\chi(t-t')}\|\nabla e\|^2\,dt' \le \mathrm{e}^{-\frac{\alpha}{2}\chi t}\|e(0)\|^2 + 2\omega^2\left(\frac{1}{\chi} + \frac{7 C_1^2 H^2}{2\nu}\right)\int_0^T\|u\|^2\,dt + \text{terms in } \eta \text{ and } p - q^h`,
  statements: ['Theorem 5.1'],
  hint:
    'A defect in ‖e‖² = ‖η‖² + ‖φ‖² means that vʰ is not discretely divergence-free, or not zero on the boundary. An error ' +
    'above that of the projection means a wrong form, forcing or observation.',
  parts: ({ full }) =>
    (['scott-vogelius', 'taylor-hood'] as const).map((element): Part => ({
      name: element,
      title: `CNLE with ${element === 'taylor-hood' ? 'Taylor–Hood' : 'Scott–Vogelius'}`,
      cost: full ? 6 : 0.6,
      computes: true,
      run: () => estimateOutcome(element, full ? 32 : 16, full ? 160 : 40),
    })),
};
