// What a parallel run adds to its mesh, and which is no part of the result.
import { type Column, type Dataset, type Grid, hasMesh, type Mesh, type Series } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { productOf } from '../formats/files/binary.js';
import { concatenated, latticeCells, latticeGrid } from '../formats/files/grids.js';
import { reordered } from '../core/columns.js';
import { facesOf } from './split.js';

const BOOKKEEPING =
  /^(?:vtk(?:Ghost(?:Type|Levels)|Original(?:Point|Cell)Ids|Global(?:Point|Cell|Node)Ids|ProcessId|CompositeIndex)|procID|cellID|pointID)$/;
/** The bits of vtkGhostType for a copy of another process's cell, for one that finer cells cover, and for a hidden one. */
const NO_CELL = 1 | 8 | 32;
const HIDDEN_POINT = 2;

export const isBookkeeping = ({ name, on }: Column): boolean => on !== undefined && BOOKKEEPING.test(name);

const flagsOn = ({ columns }: Dataset, on: Column['on']): Float64Array | undefined =>
  columns.find((column) => column.on === on && column.name === 'vtkGhostType')?.values;

/** Whether each cell is a ghost or hidden. As in VTK, a hidden point hides its cells. */
export function ghostTest(data: Mesh | Series): ((cell: number) => boolean) | undefined {
  const ofCells = flagsOn(data, 'cells');
  const levels = data.columns.find(({ name, on }) => on === 'cells' && name === 'vtkGhostLevels')?.values;
  const ofPoints = flagsOn(data, 'points');
  const hides = ofPoints?.some((flags) => flags & HIDDEN_POINT) ? ofPoints : undefined;
  if (!ofCells && !levels && !hides) return undefined;
  const { connectivity, offsets } = data.grid;
  return (cell) =>
    Boolean(
      (ofCells?.[cell] ?? 0) & NO_CELL ||
      levels?.[cell] ||
      (hides && connectivity.subarray(offsets[cell], offsets[cell + 1]).some((point) => hides[point] & HIDDEN_POINT)),
    );
}

export function indicesWhere(count: number, holds: (index: number) => unknown): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return found === count ? indices : indices.slice(0, found);
}

/** Only these cells, and these points in their new order. */
export function subgrid(grid: Grid, cells: Int32Array, kept: Int32Array): Grid {
  const renumbered = new Int32Array(grid.points.length / 3);
  kept.forEach((point, k) => (renumbered[point] = k));
  const nodes = concatenated(
    Array.from(cells, (cell) => grid.connectivity.subarray(grid.offsets[cell], grid.offsets[cell + 1])),
  );
  const faceStream = (cell: number): number[] => {
    const faces = facesOf(grid, cell);
    return faces.length === 0
      ? []
      : [faces.length, ...faces.flatMap((face) => [face.length, ...face.map((point) => renumbered[point])])];
  };
  return {
    ...grid,
    sizes: undefined,
    degrees: grid.degrees && reordered({ name: '', values: grid.degrees, components: 3 }, cells).values,
    points: reordered({ name: '', values: grid.points, components: 3 }, kept).values,
    connectivity: nodes.stream.map((point) => renumbered[point]),
    offsets: nodes.offsets,
    types: cells.map((cell) => grid.types[cell]),
    faces: grid.faces && concatenated(Array.from(cells, faceStream)),
  };
}

/** The places of a block of items that lie at least `margins` from its sides. */
function inner(sizes: readonly number[], margins: number[]): Int32Array {
  const kept = sizes.map((size, axis) => size - 2 * margins[axis]);
  return new Int32Array(productOf(kept)).map((_, place) => {
    let [index, stride, rest] = [0, 1, place];
    for (let axis = 0; axis < sizes.length; axis++) {
      index += stride * (margins[axis] + (rest % kept[axis]));
      stride *= sizes[axis];
      rest = Math.floor(rest / kept[axis]);
    }
    return index;
  });
}

/** A structured grid without so many layers on each side. A direction in which it is flat or one cell thick has none. */
export function withoutHalo(mesh: Mesh | Series, layers = 0): Mesh | Series {
  if (layers === 0) return mesh;
  const { grid, source } = mesh;
  const { sizes, single } = grid;
  if (!sizes) throw new InputError(`${source}: is not one structured grid, so it has no layers for --ghosts to drop`);
  const margins = sizes.map((size) => (size > 2 ? layers : 0));
  const kept = sizes.map((size, axis) => size - 2 * margins[axis]);
  if (kept.some((size, axis) => margins[axis] > 0 && size < 2) || margins.every((margin) => margin === 0))
    throw new InputError(`${source}: has ${sizes.join(' × ')} points, so --ghosts ${layers} leaves no cell to judge`);
  const cells = sizes.map((size) => Math.max(size - 1, 1));
  const orders = { points: inner(sizes, margins), cells: inner(cells, margins) };
  const { lines, along } = grid.lattice ?? {};
  const points = (): Float64Array => reordered({ name: '', values: grid.points, components: 3 }, orders.points).values;
  return {
    ...mesh,
    grid: lines
      ? latticeGrid(
          lines.map((line, axis) => line.subarray(margins[axis], line.length - margins[axis])),
          source,
          { along, single },
        )
      : { ...latticeCells(kept, source), points: points(), single },
    columns: mesh.columns.map((column) => reordered(column, column.on && orders[column.on])),
  };
}

/** The mesh without its ghosts, its hidden cells and its bookkeeping arrays, which `skipped` then lists. */
export function withoutGhosts(data: Dataset): Dataset {
  const bookkeeping = [...new Set(data.columns.filter(isBookkeeping).map(({ name }) => name))];
  if (!hasMesh(data) || bookkeeping.length === 0) return data;
  const { grid } = data;
  const isGhost = ghostTest(data) ?? ((): boolean => false);
  const cells = indicesWhere(grid.types.length, (cell) => !isGhost(cell));
  // A point stays if a true cell has it, or if it stands alone and is no ghost.
  const flags = flagsOn(data, 'points');
  const stays = new Uint8Array(grid.points.length / 3).map((_, point) => Number(!flags?.[point]));
  for (const point of grid.connectivity) stays[point] = 0;
  for (const cell of cells)
    for (let k = grid.offsets[cell]; k < grid.offsets[cell + 1]; k++) stays[grid.connectivity[k]] = 1;
  const orders = { cells, points: indicesWhere(stays.length, (point) => stays[point]) };
  const ghosts = grid.types.length - cells.length;
  return {
    ...data,
    grid: { ...subgrid(grid, cells, orders.points), joined: true },
    columns: data.columns
      .filter((column) => !isBookkeeping(column))
      .map((column) => reordered(column, column.on && orders[column.on])),
    skipped: [
      ...(data.skipped ?? []),
      `${bookkeeping.join(', ')} (bookkeeping)`,
      ...(ghosts > 0 ? [`${ghosts} ghost or hidden cells`] : []),
    ],
  };
}
