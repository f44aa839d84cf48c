// Builds grids, and checks what files say of them.
import { CELL_TYPES } from '../../core/cell-types.js';
import type { Grid, Lattice } from '../../core/dataset.js';
import { withLazy } from '../../core/lazy.js';
import { productOf, type Refuse } from './binary.js';
import { enforceLimit } from './limits.js';

export type Cells = Pick<Grid, 'connectivity' | 'offsets' | 'types' | 'faces' | 'sizes'>;

/** Point numbers as a file gives them, counted from `base`. */
export function pointNumbers(given: ArrayLike<number>, points: number, refuse: Refuse, base = 0): Int32Array {
  const numbers = given instanceof Int32Array && base === 0 ? given : new Int32Array(given.length);
  for (let k = 0; k < given.length; k++) {
    const number = given[k] - base;
    numbers[k] = number;
    if (numbers[k] !== number || number < 0 || number >= points)
      refuse(`has a cell with point ${given[k]}, but its points are ${base} to ${points - 1 + base}`);
  }
  return numbers;
}

/** From where each cell ends. */
export function offsetsOf(ends: Float64Array | Int32Array, refuse: Refuse): Int32Array {
  const offsets = new Int32Array(ends.length + 1);
  offsets.set(ends, 1);
  for (let cell = 0; cell < ends.length; cell++)
    if (offsets[cell + 1] !== ends[cell] || ends[cell] < offsets[cell]) refuse('has offsets that do not rise');
  return offsets;
}

/** Cells that are all of one type. */
export function likeCells(vtk: number, nodes: number, connectivity: Int32Array): Cells {
  const count = connectivity.length / nodes;
  const offsets = new Int32Array(count + 1).map((_, cell) => cell * nodes);
  return { connectivity, offsets, types: new Int32Array(count).fill(vtk) };
}

export interface ListedCell {
  vtk: number;
  points: ArrayLike<number>;
  /** Of a polyhedron, as in `Grid.faces`. */
  faces?: ArrayLike<number>;
}

/** Lists end to end, and where each begins. */
export function concatenated(lists: ArrayLike<number>[]): { stream: Int32Array; offsets: Int32Array } {
  const offsets = new Int32Array(lists.length + 1);
  lists.forEach((list, k) => (offsets[k + 1] = offsets[k] + list.length));
  const stream = new Int32Array(offsets[lists.length]);
  lists.forEach((list, k) => stream.set(list, offsets[k]));
  return { stream, offsets };
}

export function listedCells(cells: ListedCell[]): Cells {
  const { stream, offsets } = concatenated(cells.map(({ points }) => points));
  const faces = cells.some((cell) => cell.faces) && concatenated(cells.map((cell) => cell.faces ?? []));
  return { connectivity: stream, offsets, types: Int32Array.from(cells, ({ vtk }) => vtk), ...(faces && { faces }) };
}

/** The polyhedron whose face stream begins at `start`. */
export function polyhedronAt(
  stream: Float64Array | Int32Array,
  start: number,
  pointCount: number,
  refuse: Refuse,
): Required<ListedCell> {
  const points = new Set<number>();
  let at = start + 1;
  for (let face = 0; face < stream[start]; face++) {
    const end = at + 1 + stream[at];
    if (!(stream[at] >= 3 && Number.isInteger(end) && end <= stream.length))
      refuse('has a polyhedron with a broken face');
    for (const point of pointNumbers(stream.subarray(at + 1, end), pointCount, refuse)) points.add(point);
    at = end;
  }
  if (points.size < 4) refuse('has a polyhedron without faces');
  return { vtk: CELL_TYPES.polyhedron.vtk, points: [...points], faces: stream.subarray(start, at) };
}

const BOXES = [CELL_TYPES.vertex, CELL_TYPES.line, CELL_TYPES.quadrilateral, CELL_TYPES.hexahedron];

/** The cells of a lattice with so many points along each axis, the fastest first. */
export function latticeCells(sizes: readonly number[], source: string): Cells {
  const axes = sizes
    .map((size, axis) => ({ cells: size - 1, stride: productOf(sizes.slice(0, axis)) }))
    .filter(({ cells }) => cells > 0);
  const box = BOXES[axes.length];
  const corners = 'corners' in box ? box.corners : [[]];
  const shifts = corners.map((corner) => axes.reduce((sum, { stride }, axis) => sum + corner[axis] * stride, 0));
  enforceLimit(source, 'values to hold at once', 4 * productOf(sizes));
  const count = sizes.includes(0) ? 0 : productOf(axes.map(({ cells }) => cells));
  const connectivity = new Int32Array(count * shifts.length);
  for (let cell = 0; cell < count; cell++) {
    let rest = cell;
    let first = 0;
    for (const { cells, stride } of axes) {
      first += (rest % cells) * stride;
      rest = Math.floor(rest / cells);
    }
    for (let k = 0; k < shifts.length; k++) connectivity[cell * shifts.length + k] = first + shifts[k];
  }
  return { ...likeCells(box.vtk, shifts.length, connectivity), sizes };
}

export function latticePoints({ lines, along }: Lattice): Float64Array {
  const sizes = lines.map(({ length }) => length);
  const points = new Float64Array(3 * productOf(sizes));
  lines.forEach((line, k) => {
    const stride = productOf(sizes.slice(0, k));
    for (let point = 0; 3 * point < points.length; point++)
      points[3 * point + along[k]] = line[Math.floor(point / stride) % line.length];
  });
  return points;
}

export const isMonotonic = (line: Float64Array): boolean =>
  line.every((x, k) => k === 0 || (x - line[k - 1]) * (line[1] - line[0]) > 0);

/** The product of some lines of coordinates, the fastest first. Line k lies along the axis `along[k]`. */
export function latticeGrid(
  given: ArrayLike<number>[],
  source: string,
  { along = [0, 1, 2], single }: { along?: readonly number[]; single?: boolean } = {},
): Grid {
  const lattice = { lines: given.map((line) => Float64Array.from(line)), along };
  const sizes = given.map(({ length }) => length);
  enforceLimit(source, 'values to hold at once', productOf(sizes));
  let made: Cells | undefined;
  const cells = (): Cells => (made ??= latticeCells(sizes, source));
  const grid = withLazy(
    { sizes, ...(single !== undefined && { single }) },
    {
      connectivity: () => cells().connectivity,
      offsets: () => cells().offsets,
      types: () => cells().types,
      points: () => {
        enforceLimit(source, 'values to hold at once', 4 * productOf(sizes));
        return latticePoints(lattice);
      },
    },
  );
  const isSound =
    productOf(sizes) > 1 && lattice.lines.every((line) => line.every(Number.isFinite) && isMonotonic(line));
  return isSound ? Object.defineProperty(grid, 'lattice', { value: lattice }) : grid;
}

export function evenlySpaced(first: number, step: number, count: number, source: string): Float64Array {
  enforceLimit(source, 'values', count);
  return Float64Array.from({ length: count }, (_, k) => first + k * step);
}

/** x, y and z of each point, from one array for each axis that the file has. */
export function interleaved(axes: ArrayLike<number>[]): Float64Array {
  const points = new Float64Array(3 * axes[0].length);
  axes.forEach((values, axis) => {
    for (let point = 0; point < values.length; point++) points[3 * point + axis] = values[point];
  });
  return points;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer => Buffer.from(buffer, byteOffset, byteLength);

export function isSameGrid(a: Grid, b: Grid, slack = 0): boolean {
  if (a.points.length !== b.points.length) return false;
  for (let k = 0; k < a.points.length; k++)
    // The points of an array without coordinates are NaN.
    if (!(Math.abs(a.points[k] - b.points[k]) <= slack) && !Object.is(a.points[k], b.points[k])) return false;
  return (['types', 'offsets', 'connectivity'] as const).every((part) => bytesOf(a[part]).equals(bytesOf(b[part])));
}
