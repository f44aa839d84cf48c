// Cells that are stored twice count once, and cells that lie over others are named.
import { cellTypeOf, isSimplex } from '../core/cell-types.js';
import type { Column, Grid } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import { rounding } from '../core/round-off.js';
import { boxOf, SiteTable } from './sites.js';

/** So many cells are tried for lying in another. */
const PROBES = 512;

/** The mean of each cell's nodes. */
function middlesOf({ points, connectivity, offsets }: Grid, cells: Int32Array): Float64Array {
  const middles = new Float64Array(3 * cells.length);
  for (let place = 0; place < cells.length; place++) {
    const [first, end] = [offsets[cells[place]], offsets[cells[place] + 1]];
    for (let k = first; k < end; k++)
      for (let axis = 0; axis < 3; axis++)
        middles[3 * place + axis] += points[3 * connectivity[k] + axis] / (end - first);
  }
  return middles;
}

/** Writes the box of a cell into `low` and `high`. */
export function boxOfCell({ points, connectivity, offsets }: Grid, cell: number, low: number[], high: number[]): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      const x = points[3 * connectivity[k] + axis];
      if (x < least) least = x;
      if (x > most) most = x;
    }
    low[axis] = least;
    high[axis] = most;
  }
}

/** Padded with the identity to three rows. */
const determinant = ([a, b = [0, 1, 0], c = [0, 0, 1]]: number[][]): number =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);

/** Whether a point in a cell's box is surely in the cell. That is known of simplices and of boxes along the axes. */
function holds(grid: Grid, cell: number, point: number[], axes: number[], low: number[], high: number[]): boolean {
  const nodes = [...grid.connectivity.subarray(grid.offsets[cell], grid.offsets[cell + 1])];
  const type = cellTypeOf(grid.types[cell], nodes.length);
  const corners = nodes
    .slice(0, type?.corners?.length ?? 0)
    .map((node) => [...grid.points.subarray(3 * node, 3 * node + 3)]);
  if (!type || !isSimplex(type)) {
    const isBoxCorner = (corner: number[]): boolean => axes.every((a) => corner[a] === low[a] || corner[a] === high[a]);
    return corners.every(isBoxCorner) && new Set(corners.map(String)).size === 2 ** axes.length;
  }
  const volume = ([origin, ...others]: number[][]): number =>
    determinant(
      others.map((corner) => [0, 1, 2].map((k) => (k < axes.length ? corner[axes[k]] - origin[axes[k]] : 0))),
    );
  // A curved side may bend inwards.
  const margin = type.degree > 1 ? 0.15 : 1e-3;
  return corners.length > 0 && corners.every((_, k) => volume(corners.with(k, point)) / volume(corners) > margin);
}

/** The middle of a cell that lies inside another, if one of the probes does. */
function overlapIn(grid: Grid, cells: Int32Array, dim: number): number[] | undefined {
  const box = boxOf(grid.points);
  const axes = [0, 1, 2].filter((axis) => box.high[axis] > box.low[axis]);
  if (axes.length !== dim) return undefined;
  const count = Math.min(cells.length, PROBES);
  // The golden ratio keeps the probes out of step with the rows of a mesh.
  const probed = new Int32Array(count).map(
    (_, k) => cells[count < PROBES ? k : Math.floor(((k * 0.618034) % 1) * cells.length)],
  );
  const middles = middlesOf(grid, probed);
  const [lead] = axes;
  const probes = Array.from(probed, (cell, k) => ({ cell, at: [...middles.subarray(3 * k, 3 * k + 3)] })).sort(
    (a, b) => a.at[lead] - b.at[lead],
  );
  const [low, high] = [box.low.slice(), box.high.slice()];
  const sorted = Float64Array.from(probes.flatMap(({ at }) => at));
  const isInBox = (probe: number): boolean => {
    for (let k = dim - 1; k >= 0; k--) {
      const x = sorted[3 * probe + axes[k]];
      if (!(x > low[axes[k]] && x < high[axes[k]])) return false;
    }
    return true;
  };
  for (let place = 0; place < cells.length; place++) {
    const cell = cells[place];
    boxOfCell(grid, cell, low, high);
    let first = 0;
    for (let step = PROBES; step > 0; step >>= 1)
      if (first + step <= count && sorted[3 * (first + step - 1) + lead] <= low[lead]) first += step;
    for (let k = first; k < count && sorted[3 * k + lead] < high[lead]; k++) {
      if (!isInBox(k)) continue;
      const { at } = probes[k];
      if (probes[k].cell !== cell && holds(grid, cell, at, axes, low, high)) return at;
    }
  }
  return undefined;
}

/** The cells without the copies, such as two processes write of those that they share. A copy has the same values. */
export function countedOnce(
  grid: Grid,
  judged: { cells: Int32Array; dim: number },
  { values, on, components = 1 }: Column,
): { cells?: Int32Array; notes: string[]; warnings: string[] } {
  if (grid.sizes || judged.dim === 0 || (!grid.joined && !overlapIn(grid, judged.cells, judged.dim)))
    return { notes: [], warnings: [] };
  const { cells: all, dim } = judged;
  const { connectivity, offsets, points, single } = grid;
  const middles = middlesOf(grid, all);
  const { sites } = new SiteTable(middles, (single ? 2 : 1000) * rounding({ values: points, single }));
  const valuesOf = (cell: number): string =>
    (on === 'cells' ? [cell] : [...connectivity.subarray(offsets[cell], offsets[cell + 1])])
      .map((item) => values.subarray(components * item, components * (item + 1)).join())
      .sort()
      .join();
  const isCopy = (cell: number, k: number): boolean => sites[k] !== k && valuesOf(cell) === valuesOf(all[sites[k]]);
  const cells = all.filter((cell, k) => !isCopy(cell, k));
  const rival = sites.findIndex((site, k) => site !== k && !isCopy(all[k], k));
  const place = rival < 0 ? overlapIn(grid, cells, dim) : [...middles.subarray(3 * rival, 3 * rival + 3)];
  const at = place?.map((x) => brief(x, 4)).join(', ');
  return {
    cells,
    notes: cells.length < all.length ? [`${all.length - cells.length} cells are stored again, and count once`] : [],
    warnings: at ? [`has cells that overlap, as at (${at}), with no vtkGhostType to hide either, so both count`] : [],
  };
}
