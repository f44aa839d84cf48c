import { range } from '../linalg/vector.js';
import { barycentric } from '../mesh/geometry.js';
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

/** Points this near a side, in barycentric coordinates, lie on it. */
const TOUCHING = 1e-9;

/** Reads the pressure at one point. Where it jumps, that is the mean over the split cells that touch the point. */
export function pressureProbeAt(
  { mesh, cells, element, pressure }: Space,
  point: readonly number[],
): (values: Float64Array) => number {
  const nearest = locatorOf(mesh)(point);
  const reach = TOUCHING + Math.max(0, -Math.min(...nearest.weights));
  const touching = range(cells).flatMap((cell) => {
    const at = barycentric(mesh, cell, point);
    if (Math.min(...at) < -reach) return [];
    return element.pieces.flatMap(({ fromCell, pressures }) => {
      const shares = at.map((_, k) => at.reduce((sum, share, v) => sum + fromCell[k * at.length + v] * share, 0));
      const unknowns = pressures.map((k) => pressure.ofCell[cell * pressure.perCell + k]);
      return Math.min(...shares) < -at.length * reach ? [] : { shares, unknowns };
    });
  });
  return (values) =>
    touching.reduce(
      (sum, { shares, unknowns }) => shares.reduce((own, share, k) => own + share * values[unknowns[k]], sum),
      0,
    ) / touching.length;
}
