import { cached } from '../cached.js';
import { range } from '../linalg/vector.js';
import { barycentric } from './geometry.js';
import { cellCount, type Mesh } from './mesh.js';

export interface Location {
  cell: number;
  /** Barycentric coordinates. One is negative if the point lies outside the mesh, and this cell is the nearest. */
  weights: number[];
}

/** Points on a shared side go to the first of its cells, however rounding falls. */
const ON_SIDE = 1e-12;

/** Finds the cell that holds a point, through a grid of buckets. */
export const locatorOf = cached((mesh: Mesh): ((point: ArrayLike<number>) => Location) => {
  const { dim, points, cells } = mesh;
  const count = cellCount(mesh);
  const side = Math.ceil((count / dim) ** (1 / dim));
  const slots = range(dim).map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < points.length; i += dim) {
      low = Math.min(low, points[i]);
      high = Math.max(high, points[i]);
    }
    return (x: number): number => Math.max(0, Math.min(side - 1, Math.floor(((x - low) / (high - low)) * side)));
  });
  const buckets = range(side ** dim).map((): number[] => []);
  function addToBuckets(cell: number, axis: number, bucket: number): void {
    if (axis === dim) {
      buckets[bucket].push(cell);
      return;
    }
    let [from, to] = [side, 0];
    for (let k = 0; k <= dim; k++) {
      const slot = slots[axis](points[cells[cell * (dim + 1) + k] * dim + axis]);
      from = Math.min(from, slot);
      to = Math.max(to, slot);
    }
    for (let slot = from; slot <= to; slot++) addToBuckets(cell, axis + 1, bucket * side + slot);
  }
  for (let cell = 0; cell < count; cell++) addToBuckets(cell, 0, 0);

  return (point) => {
    let best: Location = { cell: 0, weights: [] };
    let depth = -Infinity;
    const near = buckets[slots.reduce((bucket, slot, axis) => bucket * side + slot(point[axis]), 0)];
    for (const cell of near.length > 0 ? near : range(count)) {
      const weights = barycentric(mesh, cell, point);
      const least = Math.min(...weights);
      if (least >= -ON_SIDE) return { cell, weights };
      if (least > depth) {
        best = { cell, weights };
        depth = least;
      }
    }
    return best;
  };
});
