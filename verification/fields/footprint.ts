// Where a level's cells lie and how large they are, for holding levels against one another.
import type { Grid } from '../core/dataset.js';
import { dot } from '../core/sums.js';
import { productOf } from '../formats/files/binary.js';
import type { Field } from './field.js';
import { boxOfCell } from './overlap.js';
import { type Box, boxOf, sizeOfBox } from './sites.js';

export const AXES = [0, 1, 2];

export interface Footprint extends Box {
  /** The mean width of the cells along each axis. It is 0 where they are flat. */
  widths: number[];
  /** The size of the cells at each side of the box, which is how well they place that side. */
  blur: Box;
  /** The geometric means of the shortest and of the longest distance within a cell. The widths of a lattice say all. */
  spans?: number[];
  /** The grid, pressed flat along its thin directions. */
  flat(): Grid;
}

const zeros = (): number[] => [0, 0, 0];

/** It makes no points for a lattice. */
export function positionIn(grid: Grid, point: number): number[] {
  const { lattice, sizes = [] } = grid;
  if (!lattice) return [...grid.points.subarray(3 * point, 3 * point + 3)];
  return AXES.map((axis) => {
    const index = lattice.along.indexOf(axis);
    return lattice.lines[index]?.[Math.floor(point / productOf(sizes.slice(0, index))) % sizes[index]] ?? 0;
  });
}

function flattened(grid: Grid, thin: number[][]): Grid {
  if (thin.length === 0) return grid;
  const points = grid.points.slice();
  for (const direction of thin)
    for (let at = 0; at < points.length; at += 3) {
      const height = dot(direction, points, at);
      for (const axis of AXES) points[at + axis] -= height * direction[axis];
    }
  return { ...grid, points };
}

/** Of a structured grid whose indices run along the axes, from its two far corners alone. */
function ofLattice(grid: Grid, thin: number[][]): Omit<Footprint, 'flat'> | undefined {
  const { sizes } = grid;
  if (!sizes) return undefined;
  const last = productOf(sizes) - 1;
  const at = (point: number): number[] => positionIn(grid, point);
  const step = (from: number, to: number): number[] => AXES.map((axis) => at(to)[axis] - at(from)[axis]);
  const box = boxOf(Float64Array.of(...at(0), ...at(last)));
  const [widths, blur] = [zeros(), { low: zeros(), high: zeros() }];
  const whole = step(0, last);
  for (const [index, size] of sizes.entries()) {
    if (size === 1) continue;
    const stride = productOf(sizes.slice(0, index));
    const ends = [step(0, stride), step(last - stride, last)];
    const edges = [step(0, (size - 1) * stride), step(last - (size - 1) * stride, last)];
    const axis = ends[0].findIndex(Boolean);
    if ([...ends, ...edges].some((edge) => AXES.some((other) => (edge[other] !== 0) !== (other === axis))))
      return undefined;
    widths[axis] = Math.abs(whole[axis]) / (size - 1);
    [blur.low[axis], blur.high[axis]] = (whole[axis] > 0 ? ends : ends.toReversed()).map((end) => Math.abs(end[axis]));
  }
  for (const axis of AXES)
    if (thin.some((direction) => Math.abs(direction[axis]) > 0.999)) widths[axis] = box.low[axis] = box.high[axis] = 0;
  return { ...box, widths, blur };
}

function ofCells(grid: Grid, cells: Int32Array): Omit<Footprint, 'flat'> {
  const { points, connectivity, offsets } = grid;
  const box = boxOf(new Float64Array());
  const noise = 1e-6 * sizeOfBox(boxOf(points));
  const [low, high, widths, blur] = [zeros(), zeros(), zeros(), { low: zeros(), high: zeros() }];
  const logs = [0, 0];
  for (const cell of cells) {
    boxOfCell(grid, cell, low, high);
    const size = Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
    for (let axis = 0; axis < 3; axis++) {
      widths[axis] += (high[axis] - low[axis]) / cells.length;
      if (low[axis] <= box.low[axis]) blur.low[axis] = Math.max(size, low[axis] < box.low[axis] ? 0 : blur.low[axis]);
      if (high[axis] >= box.high[axis])
        blur.high[axis] = Math.max(size, high[axis] > box.high[axis] ? 0 : blur.high[axis]);
      box.low[axis] = Math.min(box.low[axis], low[axis]);
      box.high[axis] = Math.max(box.high[axis], high[axis]);
    }
    const corner = 3 * connectivity[offsets[cell]];
    let [least, most] = [Infinity, 0];
    for (let k = offsets[cell] + 1; k < offsets[cell + 1]; k++) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) square += (points[3 * connectivity[k] + axis] - points[corner + axis]) ** 2;
      if (square > 1e-10 * size * size) [least, most] = [Math.min(least, square), Math.max(most, square)];
    }
    if (most === 0) continue;
    logs[0] += Math.log(least);
    logs[1] += Math.log(most);
  }
  return {
    ...box,
    widths: widths.map((width, axis) => (box.high[axis] - box.low[axis] > noise ? width : 0)),
    blur,
    spans: logs.map((sum) => Math.exp(sum / cells.length / 2)),
  };
}

/** Bare points with the mean spacing h may stop well short of a wall, if they are graded or random. */
function ofPoints({ points }: Grid, h: number): Omit<Footprint, 'flat'> {
  const box = boxOf(points);
  const extents = AXES.map((axis) => box.high[axis] - box.low[axis]);
  const gaps = extents.map((extent) => 2 * h + 0.05 * extent);
  const widths = extents.map((extent) => (extent > 1e-9 * sizeOfBox(box) ? h : 0));
  return { ...box, widths, blur: { low: gaps, high: gaps } };
}

export function footprintOf(field: Field, h: number, thin: number[][]): Footprint {
  const { grid, dim } = field;
  let flatGrid: Grid | undefined;
  const flat = (): Grid => (flatGrid ??= flattened(grid, thin));
  return { ...(dim === 0 ? ofPoints(grid, h) : (ofLattice(grid, thin) ?? ofCells(flat(), field.cells))), flat };
}

/** The bins of a raster have about this number. */
const BINS = 2 ** 15;

type Cells = [grid: Grid, cells: Int32Array];

/** The share of some cells that lie more than a cell away from all of the others, and a corner of one such. */
export function apartFrom([grid, cells]: Cells, others: Cells, box: Box): { share: number; place?: number[] } {
  const spread = AXES.map((axis) => box.high[axis] - box.low[axis] > 1e-6 * sizeOfBox(box));
  const counts = spread.map((is) => (is ? Math.round(BINS ** (1 / Math.max(spread.filter(Boolean).length, 2))) : 1));
  const marks = new Uint8Array(productOf(counts));
  const [low, high, from, to] = [zeros(), zeros(), zeros(), zeros()];
  const binOf = (x: number, axis: number): number => {
    const share = spread[axis] ? (x - box.low[axis]) / (box.high[axis] - box.low[axis]) : 0;
    return Math.max(0, Math.min(counts[axis] - 1, Math.floor(share * counts[axis])));
  };
  function someBin(of: Grid, cell: number, margin: number, visit: (bin: number) => unknown): boolean {
    boxOfCell(of, cell, low, high);
    for (let axis = 0; axis < 3; axis++) {
      const extra = margin * (high[axis] - low[axis]);
      from[axis] = binOf(low[axis] - extra, axis);
      to[axis] = binOf(high[axis] + extra, axis);
    }
    for (let i = from[0]; i <= to[0]; i++)
      for (let j = from[1]; j <= to[1]; j++)
        for (let k = from[2]; k <= to[2]; k++) if (visit((i * counts[1] + j) * counts[2] + k)) return true;
    return false;
  }
  const mark = (bin: number): void => void (marks[bin] = 1);
  const isMarked = (bin: number): number => marks[bin];
  for (const cell of others[1]) someBin(others[0], cell, 1, mark);
  const apart = cells.filter((cell) => !someBin(grid, cell, 0, isMarked));
  if (apart.length === 0) return { share: 0 };
  boxOfCell(grid, apart[apart.length >> 1], low, high);
  return { share: apart.length / cells.length, place: low };
}
