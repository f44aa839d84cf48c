// How far a place is from the boundary of a field's domain.
import type { CellType } from '../core/cell-types.js';
import { type Field, typeAt } from './field.js';
import { indicesWhere } from './ghosts.js';
import { PointTree } from './point-tree.js';
import { type Samples, sitesOf } from './samples.js';
import { boxOf, mix, sizeOfBox } from './sites.js';
import { facesOf, splitCell } from './split.js';

/** The sides of a cell, as places in its list of points. */
const sidesOf = (type: CellType): CellType['sides'] => type.sides ?? type.edges;

function irregularSides({ grid }: Field, cell: number, type: CellType): number[][] {
  if (type.dim === 3) return facesOf(grid, cell);
  const simplices = splitCell(grid, cell, type).map(({ corners }) =>
    corners.filter(({ length }) => length === 1).flat(),
  );
  return type.shape === 'polygon'
    ? simplices
    : simplices.flatMap((points) => points.map((_, k) => points.toSpliced(k, 1)));
}

/** The corners of each side of a cell. */
export function sidesOfCell(field: Field, cell: number): number[][] {
  const { connectivity, offsets } = field.grid;
  const type = typeAt(field.grid, cell) as CellType;
  const sides = sidesOf(type)?.map((corners) => corners.map((corner) => connectivity[offsets[cell] + corner]));
  return sides ?? irregularSides(field, cell, type);
}

/**
 * The points on the boundary. Each side marks its points with its hash, and the two marks of an inner side cancel. The
 * broad faces of a mesh that is one cell thick leave no mark.
 */
function boundaryPoints(field: Field, { thin }: Samples): Int32Array {
  const { points, connectivity, offsets, single } = field.grid;
  const sites = sitesOf(points, single);
  const marks = new Int32Array(sites.length);
  const spansThin = (side: number[]): boolean =>
    thin.every((direction) => {
      const heights = side.map((point) => direction.reduce((sum, x, axis) => sum + x * points[3 * point + axis], 0));
      const middle = direction.reduce((sum, x, axis) => sum + x * centre[axis], 0);
      return Math.min(...heights) < middle && Math.max(...heights) > middle;
    });
  const { low, high } = boxOf(points);
  const centre = low.map((x, axis) => (x + high[axis]) / 2);
  const side: number[] = [];
  const mark = (ends: number[]): void => {
    if (thin.length > 0 && !spansThin(ends)) return;
    let hash = 0;
    for (const point of ends) hash = (hash + mix(mix(1, sites[point]), 7)) | 0;
    for (const point of ends) marks[sites[point]] ^= mix(hash, 1);
  };
  for (const cell of field.cells) {
    const type = typeAt(field.grid, cell) as CellType;
    const local = sidesOf(type);
    if (!local) irregularSides(field, cell, type).forEach(mark);
    for (const corners of local ?? []) {
      if (side.length !== corners.length) side.length = corners.length;
      for (let k = 0; k < corners.length; k++) side[k] = connectivity[offsets[cell] + corners[k]];
      mark(side);
    }
  }
  return indicesWhere(marks.length, (point) => marks[point]);
}

/** The distance of point `index` of `positions` from the boundary. */
export type Depth = (positions: Float64Array, index: number) => number;

/** Distances are the largest along any axis, after each is divided by its scale. Bare points are bounded by their box. */
export function depthIn(field: Field, samples: Samples, scales: number[] = [1, 1, 1]): Depth {
  const box = boxOf(samples.positions);
  const counts = [0, 1, 2].map(
    (axis) =>
      box.high[axis] - box.low[axis] > 1e-9 * sizeOfBox(box) &&
      !samples.thin.some((direction) => Math.abs(direction[axis]) > 0.999),
  );
  const boundary = field.dim > 0 ? boundaryPoints(field, samples) : new Int32Array(0);
  if (boundary.length === 0)
    return (positions, index) =>
      Math.min(
        ...[0, 1, 2].map((axis) =>
          counts[axis]
            ? Math.min(positions[3 * index + axis] - box.low[axis], box.high[axis] - positions[3 * index + axis]) /
              scales[axis]
            : Infinity,
        ),
      );
  const scaled = (positions: Float64Array, index: number): number[] =>
    counts.map((counted, axis) => (counted ? positions[3 * index + axis] / scales[axis] : 0));
  const { outside = new Float64Array(0) } = samples;
  const ends = [
    ...Array.from(boundary, (point) => scaled(field.grid.points, point)),
    ...Array.from({ length: outside.length / 3 }, (_, k) => scaled(outside, k)),
  ];
  const tree = new PointTree(Float64Array.from(ends.flat()), Int32Array.from(ends.keys()));
  return (positions, index) => {
    let nearest = Infinity;
    tree.search(
      Float64Array.from(scaled(positions, index)),
      0,
      Infinity,
      (_, distance) => (nearest = distance * (1 - 1e-12)),
    );
    return nearest;
  };
}

/** About so many of the indices, spread evenly over them, and in step with no lattice. */
export function drawn(count: number, wanted: number): Int32Array {
  const limit = 2 ** 32 * (wanted / count);
  return indicesWhere(count, (index) => mix(mix(3, index), 5) >>> 0 < limit);
}
