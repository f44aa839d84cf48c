// Flows with no slip and a start in Vʰ, which is where the paper's energy estimates apply.
import { loadOf } from '../../../solver/fem/formula-fields.js';
import { Points } from '../../../solver/fem/points.js';
import type { Space } from '../../../solver/fem/space.js';
import { Observation } from '../../../solver/flow/observation.js';
import type { Problem } from '../../../solver/flow/problem.js';
import { projectDivergenceFree } from '../../../solver/flow/projection.js';
import { concatenate } from '../../../solver/linalg/vector.js';
import type { EnergySetting } from '../theorems/energy.js';

/** The L² projection of a discrete velocity onto Vʰ. */
export function solenoidal(space: Space, velocity: Float64Array): Float64Array {
  const points = new Points(space);
  const loads = space.components(velocity).map((part) => space.assemble(points.moments(points.values(part))));
  return projectDivergenceFree(space, concatenate(loads));
}

export type WalledRun = Pick<Problem, 'scheme' | 'chi' | 'time' | 'initial' | 'omitted'> & {
  truthStart?: Float64Array;
};

/** The solver's problem for the data that a ledger measures against. */
export function walledProblem(setting: EnergySetting, { truthStart, ...run }: WalledRun): Problem {
  const { space, viscosity, cells, forcing, observed } = setting;
  const observation = new Observation(space, cells);
  return {
    ...run,
    space,
    viscosity,
    observation,
    forcing: loadOf(space, forcing),
    boundary: () => new Float64Array(space.velocitySize),
    truth:
      observed === 'twin'
        ? { twin: true, initial: truthStart }
        : { observed: loadOf(space, observed.formulas, observation.load), sample: observed.sample },
  };
}
