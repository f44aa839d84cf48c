// Cuts the cells that have no reference cell into simplices. A new corner has the mean position and value of some points.
import { CELL_TYPES, type CellType } from '../core/cell-types.js';
import type { Grid } from '../core/dataset.js';

export interface Simplex {
  /** For each corner, the points of which it is the mean. */
  corners: number[][];
  /** −1 where a cell that is not convex covers a part twice. */
  sign: number;
}

const ringEdges = (ring: number[]): number[][] => ring.map((point, k) => [point, ring[(k + 1) % ring.length]]);

export function facesOf({ faces }: Grid, cell: number): number[][] {
  const stream = faces?.stream.subarray(faces.offsets[cell], faces.offsets[cell + 1]) ?? new Int32Array(0);
  const all: number[][] = [];
  for (let at = 1; at < stream.length; at += stream[at] + 1)
    all.push([...stream.subarray(at + 1, at + 1 + stream[at])]);
  return all;
}

/** Neighbours that are turned alike run along their common edge in opposite directions. */
function turnedAlike(faces: number[][]): number[][] {
  const directed = new Set<string>();
  const waiting = [...faces];
  const done: number[][] = [];
  const runsAlong = (face: number[]): boolean => ringEdges(face).some((edge) => directed.has(edge.join()));
  while (waiting.length > 0) {
    const next = waiting.findIndex((face) => runsAlong(face) || runsAlong(face.toReversed()));
    const [face] = waiting.splice(Math.max(next, 0), 1);
    done.push(runsAlong(face) ? face.toReversed() : face);
    for (const edge of ringEdges(done[done.length - 1])) directed.add(edge.join());
  }
  return done;
}

/** The normal of a triangle, or the determinant of a tetrahedron. */
function orientation({ points }: Grid, corners: number[][]): number[] {
  const [origin, ...others] = corners.map((mean) =>
    [0, 1, 2].map((axis) => mean.reduce((sum, point) => sum + points[3 * point + axis], 0) / mean.length),
  );
  const [a, b, c] = others.map((corner) => corner.map((x, axis) => x - origin[axis]));
  const normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  return c ? [normal[0] * c[0] + normal[1] * c[1] + normal[2] * c[2]] : normal;
}

export function splitCell(grid: Grid, cell: number, type: CellType): Simplex[] {
  const points = [...grid.connectivity.subarray(grid.offsets[cell], grid.offsets[cell + 1])];
  if (type === CELL_TYPES.polyline || type === CELL_TYPES.triangleStrip)
    return points
      .slice(type.dim)
      .map((_, k) => ({ corners: points.slice(k, k + type.dim + 1).map((point) => [point]), sign: 1 }));
  const fan = (ring: number[]): number[][][] => ringEdges(ring).map(([from, to]) => [ring, [from], [to]]);
  const pieces =
    type.dim === 2
      ? fan(points)
      : turnedAlike(facesOf(grid, cell))
          .flatMap(fan)
          .map((triangle) => [points, ...triangle]);
  const each = pieces.map((corners) => orientation(grid, corners));
  const whole = each.reduce((sum, own) => own.map((x, k) => x + (sum[k] ?? 0)), []);
  return pieces.map((corners, k) => ({
    corners,
    sign: Math.sign(each[k].reduce((sum, x, axis) => sum + x * whole[axis], 0)),
  }));
}
