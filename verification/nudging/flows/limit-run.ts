// Theorem 4.1 is about the semi-discrete solution, which a run approaches as Δt → 0.
import { interpolant } from '../../../solver/fem/formula-fields.js';
import { OmittedTerm, VELOCITY_NAMES } from '../../../solver/flow/omitted.js';
import type { Space } from '../../../solver/fem/space.js';
import type { Problem } from '../../../solver/flow/problem.js';
import { COORDINATES, compileBatch, parseFormula } from '../../../solver/formula/index.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { brief } from '../../core/format-number.js';
import type { Hypothesis } from '../../core/results.js';
import { isNested } from '../quadrature/averaging.js';
import type { EnergyStep } from '../theorems/energy.js';
import { Quadrature } from '../quadrature/quadrature.js';
import { solenoidal } from './walled-flow.js';

const parse = (text: string): ReturnType<typeof parseFormula> =>
  parseFormula(text, [...COORDINATES, ...VELOCITY_NAMES]);

/** curl(sin²πx sin²πy), in Vʰ. Its squared norm tends to 3π²/8. */
export const vortex = (space: Space): Float64Array =>
  solenoidal(space, interpolant(space, ['pi*sin(pi*x)^2*sin(2*pi*y)', '-pi*sin(2*pi*x)*sin(pi*y)^2'].map(parse))(0));

/** A Coriolis force that varies with latitude, and so is no gradient. */
const CORIOLIS = ['-y*u2', 'y*u1'].map(parse);

export const rotation = (space: Space): Problem['omitted'] => ({ omega: 5, term: new OmittedTerm(space, CORIOLIS) });

export const COARSE_CELLS = boxMesh(2, 2);

/** The hypotheses that the theorem states, on this space and for this velocity w. */
export function statedHypotheses(space: Space, velocity: Float64Array): Hypothesis[] {
  const quadrature = new Quadrature(space);
  const w = quadrature.values(velocity);
  const force = compileBatch(CORIOLIS, quadrature.points.coordinates())({ u1: w[0], u2: w[1] });
  const work = Math.abs(quadrature.inner(force, w)) / quadrature.inner(w);
  return [
    {
      name: 'A1',
      holds: isNested(space.mesh, COARSE_CELLS),
      evidence: 'the mesh must be nested in the right isosceles observation cells of leg ½; then C₁H = 1/(2π)',
    },
    {
      name: '(R(w), w) = 0',
      holds: work <= 1e-14,
      evidence: `R(w) = y(−w₂, w₁) is normal to w at every point; by quadrature (R(w), w)/‖w‖² = ${brief(work, 2)}`,
    },
  ];
}

export interface IntegratedSides {
  left: number;
  /** The right side as printed, and the term ‖vʰ(0)‖² that it lacks. */
  printed: number;
  initial: number;
  /** Left minus right of the energy equality from which the theorem follows. */
  imbalance: number;
}

/** Both sides of Theorem 4.1 at the end of these steps, with integrals by the midpoint rule. */
export function integratedSides(steps: readonly EnergyStep[]): IntegratedSides {
  const integral = (of: (step: EnergyStep) => number): number => steps.reduce((sum, s) => sum + s.dt * of(s), 0);
  const initial = steps[0].before;
  const left = steps[steps.length - 1].after + integral((s) => s.viscous + s.damping + s.misfit);
  return {
    left,
    initial,
    printed: integral((s) => s.forcing + s.observed),
    imbalance: left - initial + integral((s) => s.viscous - 2 * s.work - s.observed),
  };
}
