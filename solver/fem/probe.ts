import { locatorOf } from '../mesh/locate.js';
import type { Space } from './space.js';

/** Reads scalar fields at one point. */
export interface Probe {
  value(field: Float64Array): number;
  derivative(field: Float64Array, axis: number): number;
}

export function probeAt(space: Space, point: readonly number[]): Probe {
  const { dim, nodes, geometry } = space;
  const { cell, weights } = locatorOf(space.mesh)(point);
  const { value, derivative } = space.element.shapesAt(weights);
  const sum = (shapes: Float64Array, field: Float64Array): number =>
    shapes.reduce((total, shape, k) => total + shape * field[nodes.ofCell[cell * nodes.perCell + k]], 0);
  return {
    value: (field) => sum(value, field),
    derivative: (field, axis) =>
      derivative.reduce(
        (total, along, a) => total + geometry.inverses[(cell * dim + a) * dim + axis] * sum(along, field),
        0,
      ),
  };
}
