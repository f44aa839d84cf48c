// Norms by quadrature. None of them uses the solver's matrices, so a wrong form cannot hide behind its own norm.
import { compileBatch, COORDINATES, differentiate, type Expr } from '../formula/index.js';
import { addScaled, range } from '../linalg/vector.js';
import { Points } from './points.js';
import type { Space } from './space.js';
import { NORM_DEGREE } from './tabulation.js';

/** Products of two quadratics, which is all that a norm of a discrete field needs. */
const DISCRETE_DEGREE = 4;

/** The root of the summed integrals of the squares of whatever `integrands` gives on each batch of points. */
export function rootOfSquares(space: Space, degree: number, integrands: (points: Points) => Float64Array[]): number {
  let sum = 0;
  for (const points of Points.batches(space, degree)) for (const f of integrands(points)) sum += points.integral(f, f);
  return Math.sqrt(sum);
}

const gradients = (points: Points, fields: Float64Array[]): Float64Array[] =>
  fields.flatMap((field) => range(points.space.dim).map((axis) => points.derivative(field, axis)));

/** ‖v‖ of scalar fields taken together, such as `space.components(velocity)`. */
export function normL2(space: Space, fields: Float64Array[]): number {
  return rootOfSquares(space, DISCRETE_DEGREE, (points) => fields.map((field) => points.values(field)));
}

/** ‖∇v‖ */
export function normH1(space: Space, fields: Float64Array[]): number {
  return rootOfSquares(space, 2, (points) => gradients(points, fields));
}

/** ‖∇·v‖ */
export function divergenceNorm(space: Space, velocity: Float64Array): number {
  return rootOfSquares(space, 2, (points) => [
    space
      .components(velocity)
      .map((component, axis) => points.derivative(component, axis))
      .reduce((sum, term) => addScaled(sum, 1, term)),
  ]);
}

export interface Errors {
  errorL2: number;
  errorH1: number;
}

/** ‖u − v‖ and ‖∇(u − v)‖ for the formulas u at time t. */
export function velocityErrors(space: Space, velocity: Float64Array, exact: Expr[], t: number): Errors {
  const derivatives = exact.flatMap((u) => range(space.dim).map((axis) => differentiate(u, COORDINATES[axis])));
  const truth = compileBatch([...exact, ...derivatives], {});
  const fields = space.components(velocity);
  const squares = { l2: 0, h1: 0 };
  for (const points of Points.batches(space, NORM_DEGREE)) {
    const wanted = truth({ ...points.coordinates(), t });
    const computed = [...fields.map((field) => points.values(field)), ...gradients(points, fields)];
    computed.forEach((values, k) => {
      addScaled(values, -1, wanted[k]);
      squares[k < exact.length ? 'l2' : 'h1'] += points.integral(values, values);
    });
  }
  return { errorL2: Math.sqrt(squares.l2), errorH1: Math.sqrt(squares.h1) };
}

/** ‖p − λ‖ for the formula p at time t, up to a constant unless the boundary is open. */
export function pressureError(space: Space, pressure: Float64Array, exact: Expr, t: number, isOpen = false): number {
  const truth = compileBatch([exact], {});
  // Two passes over the stored differences, since subtracting the mean's square afterwards would cancel.
  const batches = Points.batches(space, NORM_DEGREE).map((points) => ({
    points,
    gap: addScaled(points.pressureValues(pressure), -1, truth({ ...points.coordinates(), t })[0]),
  }));
  const mean = batches.reduce((sum, { points, gap }) => sum + points.integral(gap), 0) / space.geometry.volume;
  const ones = batches[0].gap.slice().fill(1);
  for (const { gap } of batches) addScaled(gap, isOpen ? 0 : -mean, ones.subarray(0, gap.length));
  return Math.sqrt(batches.reduce((sum, { points, gap }) => sum + points.integral(gap, gap), 0));
}
