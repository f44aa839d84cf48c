import { normH1 } from '../../../solver/fem/norms.js';
import type { AdaptiveChi } from '../../../solver/flow/adaptive.js';
import type { Problem } from '../../../solver/flow/problem.js';
import type { Measurements } from '../../core/check.js';
import { InputError } from '../../core/errors.js';
import type { Case } from './case.js';
import { chiCeiling, convectionRate, diameterCeiling } from '../constants/admissible.js';
import { lipschitzOf } from '../constants/lipschitz.js';
import { resolutionOf } from '../constants/resolution.js';

/** χₙ ≥ (|ω|q₀ + Nₙ)/(1 − α), which is (1.4) with αχ on its right side. */
export function adaptiveRule(problem: Omit<Problem, 'chi'>, { nudging, omitted }: Case): AdaptiveChi {
  const { space, viscosity } = problem;
  const { q0, evidence } = lipschitzOf(problem, omitted?.lipschitz);
  if (q0 === undefined)
    throw new InputError(`nudging.chi: "adaptive" needs the Lipschitz constant q₀ of R. ${evidence}`);
  const ofOmitted = Math.abs(omitted?.omega ?? 0) * q0;
  return {
    interval: nudging.interval,
    required: (state) =>
      (ofOmitted + convectionRate(space.dim, viscosity, normH1(space, space.components(state)))) / (1 - nudging.alpha),
  };
}

/** The largest χ of a run. If that breaks (1.5): the limit that it passes, the present H, and the H under which it would fit. */
export function adaptiveMeasurements({ viscosity, observation }: Problem, rule: AdaptiveChi): Measurements {
  const largestChi = rule.largest ?? 0;
  const resolution = resolutionOf(observation);
  const chiLimit = chiCeiling(viscosity, resolution);
  if (largestChi < chiLimit) return { largestChi };
  return { largestChi, chiLimit, H: resolution.diameter, neededH: diameterCeiling(viscosity, resolution, largestChi) };
}
