// Points as plain lists of coordinates, for geometry that runs once and need not be fast.
import { range } from '../../../solver/linalg/vector.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import type { Interval } from './interval.js';

export type Point = number[];

export const pointAt = ({ dim, points }: Mesh, index: number): Point => range(dim).map((c) => points[index * dim + c]);

export const cornersOf = (mesh: Mesh, cell: number): Point[] =>
  range(mesh.dim + 1).map((k) => pointAt(mesh, mesh.cells[cell * (mesh.dim + 1) + k]));

export const offset = (to: Point, from: Point): Point => to.map((x, axis) => x - from[axis]);

export function diameterOf(points: Point[]): number {
  let most = 0;
  for (const a of points) for (const b of points) most = Math.max(most, Math.hypot(...offset(a, b)));
  return most;
}

export const boundingBox = (points: Point[]): Interval[] =>
  points[0].map((_, axis) =>
    points.reduce<Interval>(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
