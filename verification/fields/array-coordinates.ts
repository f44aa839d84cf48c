// What a file states about its coordinates: the faces of cells, and the order of the axes.
import type { ArrayAxis, Column } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { picked, productOf } from '../formats/files/binary.js';

/** The faces that CF's bounds give, which are a pair for each cell, in the direction of the centres. */
export function statedFaces(
  { name, values, axes = [], single }: Column,
  centres: Float64Array,
  source: string,
): Float64Array {
  if (values.length !== 2 * centres.length || axes.at(-1)?.size !== 2)
    throw new InputError(`${source}: "${name}" needs two bounds for each of ${centres.length} cells`);
  const [first, last] = centres[1] > centres[0] ? [Math.min, Math.max] : [Math.max, Math.min];
  const faces = new Float64Array(centres.length + 1);
  for (let cell = 0; cell < centres.length; cell++) {
    const pair = values.subarray(2 * cell, 2 * cell + 2);
    const [start, end] = [first(...pair), last(...pair)];
    // Neighbours may each have rounded the face that they share.
    const slack = (single ? 2 ** -21 : 2 ** -40) * Math.max(Math.abs(start), Math.abs(end));
    if (cell === 0) faces[0] = start;
    else if (!(Math.abs(start - faces[cell]) <= slack))
      throw new InputError(`${source}: by "${name}", one cell ends at ${faces[cell]} and the next starts at ${start}`);
    faces[cell + 1] = end;
  }
  return faces;
}

/** The values of an array of coordinates, in the order of the axes `wanted`. Only names can show that it has another. */
export function laidOutAs(wanted: ArrayAxis[], coordinates: Column, source: string): Float64Array {
  const [to, from] = [wanted, coordinates.axes ?? []].map((axes) => axes.filter(({ size }) => size > 1));
  if (from.length < 2) return coordinates.values;
  const byName = to.map(({ name }) => from.findIndex((axis) => name !== undefined && axis.name === name));
  const order = new Set([-1, ...byName]).size > from.length ? byName : [...to.keys()];
  if (to.some(({ size }, k) => from[order[k]]?.size !== size)) {
    const [has, needs] = [from, to].map((axes) => axes.map(({ size }) => size).join(' × '));
    throw new InputError(`${source}: "${coordinates.name}" has the shape ${has}, but the points need ${needs}`);
  }
  if (order.every((axis, k) => axis === k)) return coordinates.values;
  const strides = order.map((axis) => productOf(from.slice(axis + 1).map(({ size }) => size)));
  return picked(coordinates, coordinates.values.length, (place) => {
    let index = 0;
    for (let axis = to.length - 1; axis >= 0; place = Math.floor(place / to[axis--].size))
      index += (place % to[axis].size) * strides[axis];
    return index;
  }).values;
}
