import { SolveError } from '../../solver/errors.js';
import { divergenceNorm, normH1, normL2, pressureError, velocityErrors, type Errors } from '../../solver/fem/norms.js';
import { nusseltNumber, temperatureOf } from '../../solver/flow/cavity.js';
import type { Problem, Snapshot, Solution } from '../../solver/flow/problem.js';
import { constant } from '../../solver/formula/index.js';
import { difference } from '../../solver/linalg/vector.js';
import type { Measurements } from '../core/check.js';
import { adaptiveMeasurements } from './adaptive-rule.js';
import type { CaseProblem } from './problem.js';

/** ‖e‖ and ‖∇e‖, against the discrete truth of a twin or else against the formulas. */
export function errorsAt({ problem: { space }, formulas }: CaseProblem, { model, truth, time }: Snapshot): Errors {
  if (!truth) return velocityErrors(space, model, formulas.velocity, time);
  const error = space.components(difference(truth, model.subarray(0, space.velocitySize)));
  return { errorL2: normL2(space, error), errorH1: normH1(space, error) };
}

/** ‖ωR(v)‖: the paper's estimate of the model error, which needs no knowledge of the truth. */
export function modelErrorIndicator({ omitted }: Problem, { model, time }: Snapshot): number {
  return omitted ? Math.abs(omitted.omega) * omitted.term.norm(model, time) : 0;
}

/** What `nudgecheck run` prints. */
export function measure(run: CaseProblem, solution: Solution): Measurements {
  const { space, heat, chi, time: span } = run.problem;
  const { model, truth, pressure, truthPressure, pressureTime, change } = solution;
  const measurements: Measurements = {
    dofs: space.dofs,
    ...errorsAt(run, solution),
    errorPressure: truthPressure
      ? pressureError(space, difference(pressure, truthPressure), constant(0), 0)
      : pressureError(space, pressure, run.formulas.pressure, pressureTime),
    divergenceL2: divergenceNorm(space, model),
    modelErrorIndicator: modelErrorIndicator(run.problem, solution),
  };
  if (truth && !heat)
    measurements.truthErrorL2 = velocityErrors(space, truth, run.formulas.velocity, solution.time).errorL2;
  if (heat && truth) {
    measurements.nusselt = nusseltNumber(space, model);
    measurements.truthNusselt = nusseltNumber(space, truth);
    measurements.temperatureErrorL2 = normL2(space, [
      difference(temperatureOf(space, truth), temperatureOf(space, model)),
    ]);
  }
  if (typeof chi !== 'number')
    Object.assign(measurements, { chi: solution.chi }, adaptiveMeasurements(run.problem, chi));
  if (span && change !== undefined) Object.assign(measurements, { time: solution.time, steadyChange: change });
  for (const [name, value] of Object.entries(measurements)) {
    if (!Number.isFinite(value)) throw new SolveError(`${name} is ${value} at t = ${solution.time}`);
  }
  return measurements;
}
