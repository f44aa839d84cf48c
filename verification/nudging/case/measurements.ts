import { SolveError } from '../../../solver/errors.js';
import { laplacianAt } from '../../../solver/fem/laplacian.js';
import {
  divergenceNorm,
  normH1,
  normL2,
  pressureError,
  rootOfSquares,
  velocityErrors,
  type Errors,
} from '../../../solver/fem/norms.js';
import { ASSEMBLY_DEGREE } from '../../../solver/fem/tabulation.js';
import { nusseltNumber, temperatureOf } from '../../../solver/flow/cavity.js';
import { observe } from '../../../solver/flow/observed.js';
import { Sensors } from '../../../solver/flow/sensors.js';
import type { Problem, Snapshot, Solution } from '../../../solver/flow/problem.js';
import { constant } from '../../../solver/formula/index.js';
import { combine, difference, pieces, range } from '../../../solver/linalg/vector.js';
import type { Measurements } from '../../core/check.js';
import { adaptiveMeasurements } from './adaptive-rule.js';
import type { CaseProblem } from './problem.js';

/** ‖e‖ and ‖∇e‖, against the discrete truth of a twin or else against the formulas. */
export function errorsAt({ problem: { space }, formulas }: CaseProblem, { model, truth, time }: Snapshot): Errors {
  if (!truth) return velocityErrors(space, model, formulas.velocity, time);
  const error = space.components(difference(truth, model.subarray(0, space.velocitySize)));
  return { errorL2: normL2(space, error), errorH1: normH1(space, error) };
}

/** ‖ωR(v) − δΔv‖: the paper's residual of all that the model omits, which needs no knowledge of the truth. */
export function modelErrorIndicator({ space, omitted, omittedViscosity }: Problem, { model, time }: Snapshot): number {
  if (!omittedViscosity) return omitted ? Math.abs(omitted.omega) * omitted.term.norm(model, time) : 0;
  const termAt = omitted?.term.of(model, time);
  return rootOfSquares(space, ASSEMBLY_DEGREE, (points) => {
    const term = termAt?.(points);
    return space.components(model).map((component, axis) => {
      const laplacian = laplacianAt(points, component);
      return combine([-omittedViscosity, omitted?.omega ?? 0], [laplacian, term?.[axis] ?? laplacian]);
    });
  });
}

export const energyOf = ({ space }: Problem, { model }: Snapshot): number =>
  normL2(space, space.components(model)) ** 2 / 2;

/** What the sensors give at a snapshot's own time, which is not the time of a CNLE step. */
export function readingsAt(problem: Problem, { step, time, truth }: Snapshot): Float64Array | undefined {
  return observe(problem, { step: Math.max(step - 1, 0), theta: 1, from: time, to: time }, truth && [truth]).values;
}

/** The root mean square of |v − data|, over the sensors that are assimilated and over those held out. */
function misfits(problem: Problem, solution: Solution): Measurements {
  const { observation: sensors, space } = problem;
  if (!(sensors instanceof Sensors)) return {};
  const gaps = pieces(
    difference(sensors.read(solution.model), readingsAt(problem, solution) as Float64Array),
    sensors.points.length,
  );
  const squares = sensors.points.map((_, j) => range(space.dim).reduce((sum, axis) => sum + gaps[axis][j] ** 2, 0));
  const entries = ['misfit', 'misfitHeldOut'].flatMap((name, isHeld) => {
    const own = squares.filter((square, j) => Number(sensors.heldOut[j]) === isHeld && !Number.isNaN(square));
    return own.length > 0 ? [[name, Math.sqrt(own.reduce((a, b) => a + b) / own.length)]] : [];
  });
  return Object.fromEntries(entries);
}

/** What `nudgecheck run` prints. */
export function measure(run: CaseProblem, solution: Solution): Measurements {
  const { space, heat, chi, fixedNodes, time: span } = run.problem;
  const isOpen = fixedNodes !== undefined;
  const { model, truth, pressure, truthPressure, pressureTime, change } = solution;
  const errors = (): Measurements => ({
    ...errorsAt(run, solution),
    errorPressure: truthPressure
      ? pressureError(space, difference(pressure, truthPressure), constant(0), 0, isOpen)
      : pressureError(space, pressure, run.formulas.pressure, pressureTime, isOpen),
  });
  const measurements: Measurements = {
    dofs: space.dofs,
    ...(run.hasTruth !== false && errors()),
    divergenceL2: divergenceNorm(space, model),
    modelErrorIndicator: modelErrorIndicator(run.problem, solution),
    energy: energyOf(run.problem, solution),
    ...run.gauges?.(solution),
    ...misfits(run.problem, solution),
  };
  if (truth && run.formulas.velocity.length > 0)
    measurements.truthErrorL2 = velocityErrors(space, truth, run.formulas.velocity, solution.time).errorL2;
  if (run.problem.method === 'iterative') measurements.iterations = Math.max(...solution.iterations);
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
