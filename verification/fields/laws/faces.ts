// The faces that two cells share, with their sizes.
import { InputError } from '../../core/errors.js';
import { dot } from '../../core/sums.js';
import { sidesOfCell } from '../boundary.js';
import { placeText } from '../error-table.js';
import type { Field } from '../field.js';
import { sitesOf } from '../samples.js';

type Vector = number[];

export interface Face {
  cells: [number, number];
  size: number;
}

const minus = (a: Vector, b: Vector): Vector => a.map((x, k) => x - b[k]);
const cross = (a: Vector, b: Vector): Vector =>
  a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const meanOf = (corners: Vector[]): Vector =>
  [0, 1, 2].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);

/** Twice the area of a polygon, along its normal. */
const areaVector = ([first, ...others]: Vector[]): Vector =>
  others
    .slice(1)
    .map((corner, k) => cross(minus(others[k], first), minus(corner, first)))
    .reduce((sum, own) => sum.map((x, axis) => x + own[axis]));

function sizeOf(corners: Vector[]): number {
  if (corners.length === 1) return 1;
  return corners.length === 2 ? Math.hypot(...minus(corners[0], corners[1])) : Math.hypot(...areaVector(corners)) / 2;
}

/** The unit vector across a side that points away from `inside`. */
function outward(corners: Vector[], inside: Vector): Vector {
  const away = minus(meanOf(corners), inside);
  const edge = minus(corners[corners.length - 1], corners[0]);
  const across =
    corners.length === 1 ? away : corners.length === 2 ? cross(cross(edge, away), edge) : areaVector(corners);
  const scale = Math.sign(dot(across, away)) / Math.hypot(...across);
  return across.map((x) => x * scale);
}

export function innerFaces(field: Field): Face[] {
  const { points, connectivity, offsets, single } = field.grid;
  const sites = sitesOf(points, single);
  const at = (point: number): Vector => [...points.subarray(3 * point, 3 * point + 3)];
  const open = new Map<string, { cell: number; side: number[] }>();
  const faces: Face[] = [];
  for (const cell of field.cells)
    for (const side of sidesOfCell(field, cell)) {
      const key = Int32Array.from(side, (point) => sites[point])
        .sort()
        .join();
      const other = open.get(key);
      if (other) faces.push({ cells: [other.cell, cell], size: sizeOf(side.map(at)) });
      if (!open.delete(key)) open.set(key, { cell, side });
    }
  // Two sides without a partner that face each other at a corner have a jump between them, which would be missed.
  const normals = new Map<number, Vector[]>();
  for (const { cell, side } of open.values()) {
    const normal = outward(
      side.map(at),
      meanOf(Array.from(connectivity.subarray(offsets[cell], offsets[cell + 1]), at)),
    );
    const corners = side.map((point) => sites[point]);
    const middle = meanOf(side.map(at));
    for (const site of corners) {
      const along = minus(middle, at(site));
      const known = normals.get(site) ?? [];
      if (known.some((other) => dot(normal, other) < -0.999 && dot(along, other, 3) > 0))
        throw new InputError(
          `${field.source}: its cells do not meet face to face at ${placeText(at(site))}, so their jumps cannot be summed`,
        );
      normals.set(site, [...known, [...normal, ...along]]);
    }
  }
  return faces;
}
