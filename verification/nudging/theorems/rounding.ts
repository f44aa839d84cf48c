// How much of a twin's error, and of the defect in (3.1), the solver's rounding can explain. Both scale with the flow,
// so no verdict depends on the units of length, time or velocity.
import type { Problem } from '../../../solver/flow/problem.js';
import { dot } from '../../../solver/linalg/vector.js';
import type { ErrorBalance, Instant } from './error-identity.js';

/** Solves are accurate to this share of the flow. */
export const SOLVER_NOISE = 1e-9;
/** A force that the pressure takes up whole still leaves rounding, as would this share of the flow that it could drive. */
const FORCE_SHARE = 1e-4;
/** The share of the flow's own terms that joins those of e in the scale of a defect, since e may be mere rounding. */
const FLOW_SHARE = 1e-3;
/** The same for the work of the pressures, which differ by up to the forces on e, against the rounding of ∇·e. */
const PRESSURE_SHARE = 1e-4;

export interface Rounding {
  /** An error under this is the solver's tolerance. */
  noise: number;
  /** What is left of (3.1), as a share of its terms. */
  defect: number;
}

export function roundingOf(problem: Problem): (instant: Instant, balance: ErrorBalance, chi: number) => Rounding {
  const { space, viscosity, omitted } = problem;
  const { volume } = space.geometry;
  const width = volume ** (1 / space.dim);
  const { end = Infinity, steps = 0 } = (problem.scheme !== 'steady' && problem.time) || {};
  // A force builds up velocity until viscosity stops it, or the run ends.
  const responseTime = Math.min(width ** 2 / viscosity, end);

  return (instant, { terms, norms }, chi) => {
    const force = problem.forcing(instant.time).map(Math.abs);
    const driven = (responseTime * force.reduce((sum, part) => sum + part)) / Math.sqrt(volume);
    // A level inherits the rounding of the change that led to it.
    const change = steps > 0 ? (norms.rate * end) / steps : 0;
    const flow = norms.model + norms.error + change + FORCE_SHARE * driven;
    const steepness = Math.max(norms.modelGradient, flow / width);
    const ofFlow =
      viscosity * steepness * norms.errorGradient +
      (chi + steps / end + steepness / Math.sqrt(volume)) * flow * norms.error +
      dot(force, instant.error.map(Math.abs));
    const ofPressure = (Math.abs(omitted?.omega ?? 0) * norms.ofTruth + norms.rate + norms.convection) * flow;
    const scale = terms.reduce((sum, term) => sum + Math.abs(term), FLOW_SHARE * ofFlow + PRESSURE_SHARE * ofPressure);
    return { noise: SOLVER_NOISE * flow, defect: Math.abs(terms.reduce((sum, term) => sum + term)) / (scale || 1) };
  };
}
