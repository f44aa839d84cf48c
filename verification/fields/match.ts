// Matches the points and cells of two meshes by position, in n log n.
import type { Column, Dataset, Grid } from '../core/dataset.js';
import { sameEdges } from './cell-edges.js';
import { rounding } from '../judge/compare-tolerance.js';
import type { Matching } from '../judge/compare.js';
import { brief } from '../core/format-number.js';
import { PointTree } from './point-tree.js';

type MeshData = Dataset & { grid: Grid };

const range = (length: number): Int32Array => new Int32Array(length).map((_, index) => index);

export function positionOf({ points, connectivity, offsets }: Grid, on: 'points' | 'cells', index: number): string {
  const nodes = on === 'points' ? [index] : [...connectivity.subarray(offsets[index], offsets[index + 1])];
  const centre = [0, 1, 2].map((axis) => nodes.reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length);
  return `${on === 'points' ? 'point' : 'cell'} ${index} at (${centre.map((x) => brief(x, 6)).join(', ')})`;
}

/** Each point's site: the number of one golden point that stands for all those at its position. −1 if there is none. */
function findSites(actual: Grid, golden: Grid, reach: number): [actual: Int32Array, golden: Int32Array] {
  const count = golden.points.length / 3;
  const coincident = Math.min(reach, (golden.single ? 2 : 1000) * rounding({ ...golden, values: golden.points }));
  let tree = new PointTree(golden.points, range(count));
  const sites = new Int32Array(count).fill(-1);
  for (let point = 0; point < count; point++) {
    if (sites[point] >= 0) continue;
    tree.search(golden.points, point, coincident, (other) => {
      if (sites[other] < 0) sites[other] = point;
      return coincident;
    });
  }
  const distinct = sites.filter((site, point) => site === point);
  if (distinct.length < count) tree = new PointTree(golden.points, distinct);
  const nearest = new Int32Array(count).fill(-1);
  for (let point = 0; point < count; point++)
    tree.search(actual.points, point, reach + coincident, (site, distance) => {
      nearest[point] = site;
      return distance;
    });
  return [nearest, sites];
}

/** Rows of integers that identify the points or cells of one mesh, and the fields that order equal rows. */
interface Keys {
  values: Int32Array;
  offsets: Int32Array;
  fields: Column[];
}

function compareKeys(a: Keys, i: number, b: Keys, j: number): number {
  const length = a.offsets[i + 1] - a.offsets[i];
  let difference = length - (b.offsets[j + 1] - b.offsets[j]);
  for (let k = 0; k < length && difference === 0; k++)
    difference = a.values[a.offsets[i] + k] - b.values[b.offsets[j] + k];
  return difference;
}

/** Pairs equal keys by sorting both sides. Without a full pairing, it gives an item that has no partner. */
function pairUp(actual: Keys, golden: Keys): Int32Array | { side: 0 | 1; index: number } {
  const [mine, theirs] = [actual, golden].map((keys) => {
    const byFields = (i: number, j: number): number => {
      for (const { values, components = 1 } of keys.fields)
        for (let k = 0; k < components; k++) {
          const difference = values[i * components + k] - values[j * components + k];
          if (difference) return difference;
        }
      return 0;
    };
    return Array.from(range(keys.offsets.length - 1)).sort((i, j) => compareKeys(keys, i, keys, j) || byFields(i, j));
  });
  const partners = new Int32Array(theirs.length);
  for (let rank = 0; rank < theirs.length; rank++) {
    const order = compareKeys(actual, mine[rank], golden, theirs[rank]);
    if (order !== 0) return order < 0 ? { side: 0, index: mine[rank] } : { side: 1, index: theirs[rank] };
    partners[theirs[rank]] = mine[rank];
  }
  return partners;
}

const fieldsOn = ({ columns }: Dataset, on: Column['on']): Column[] =>
  columns.filter((column) => column.on === on).sort((a, b) => (a.name < b.name ? -1 : 1));

/** A cell is its sites, in rising order, and its type. */
function cellKeys(data: MeshData, sites: Int32Array): Keys {
  const { connectivity, types } = data.grid;
  const offsets = data.grid.offsets.map((offset, cell) => offset + cell);
  const values = new Int32Array(connectivity.length + types.length);
  types.forEach((type, cell) => {
    const [start, last] = [offsets[cell], offsets[cell + 1] - 1];
    for (let k = start; k < last; k++) values[k] = sites[connectivity[k - cell]];
    values.subarray(start, last).sort();
    values[last] = type;
  });
  return { values, offsets, fields: fieldsOn(data, 'cells') };
}

/** A point is its site and the cells around it, which tell coincident points apart: their first, and their sum. */
function pointKeys(data: MeshData, sites: Int32Array, cellOrder: Int32Array): Keys {
  const { connectivity, offsets } = data.grid;
  const values = new Int32Array(3 * sites.length);
  sites.forEach((site, point) => (values[3 * point] = site));
  cellOrder.forEach((cell, rank) => {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      values[3 * connectivity[k] + 1] ||= rank + 1;
      values[3 * connectivity[k] + 2] += rank;
    }
  });
  return { values, offsets: range(sites.length + 1).map((point) => 3 * point), fields: fieldsOn(data, 'points') };
}

/** Points may lie up to `reach` from their golden position. If the meshes differ, it returns a sentence that says how. */
export function matchMeshes(actual: MeshData, golden: MeshData, reach: number): Matching | string {
  const both = [actual, golden];
  const pointCounts = both.map(({ grid }) => grid.points.length / 3);
  const cellCounts = both.map(({ grid }) => grid.types.length);
  if (pointCounts[0] !== pointCounts[1] || cellCounts[0] !== cellCounts[1])
    return both
      .map(({ source }, k) => `${source} has ${pointCounts[k]} points and ${cellCounts[k]} cells`)
      .join(', but ');
  const invalid = both.find(({ grid }) => !grid.points.every(Number.isFinite));
  if (invalid) return `${invalid.source} has a coordinate that is NaN or infinite`;
  const same = (part: 'points' | 'connectivity' | 'offsets' | 'types', slack = 0): boolean =>
    actual.grid[part].every((value: number, k: number) => Math.abs(value - golden.grid[part][k]) <= slack);
  const unmoved = Math.min(reach, 4 * rounding({ ...golden.grid, values: golden.grid.points }));
  if (same('types') && same('offsets') && same('connectivity') && same('points', unmoved))
    return { points: range(pointCounts[0]), cells: range(cellCounts[0]) };

  const unmatched = (on: 'points' | 'cells', { side, index }: { side: number; index: number }): string =>
    `${positionOf(both[side].grid, on, index)} of ${both[side].source} has no counterpart in ${both[1 - side].source}`;
  const sites = findSites(actual.grid, golden.grid, reach);
  if (sites[0].includes(-1))
    return `${unmatched('points', { side: 0, index: sites[0].indexOf(-1) })} within ${brief(reach)}`;
  const cells = pairUp(cellKeys(actual, sites[0]), cellKeys(golden, sites[1]));
  if ('side' in cells) return unmatched('cells', cells);
  const joined = both.map(({ grid }, side) => grid.connectivity.map((point) => sites[side][point]));
  const nodes = (side: number, cell: number): Int32Array =>
    joined[side].subarray(both[side].grid.offsets[cell], both[side].grid.offsets[cell + 1]);
  const { types } = golden.grid;
  const twisted = cells.find((cell, k) => !sameEdges(types[k], nodes(0, cell), nodes(1, k)));
  if (twisted !== undefined)
    return `${positionOf(actual.grid, 'cells', twisted)} of ${actual.source} joins its points by other edges`;
  const points = pairUp(pointKeys(actual, sites[0], cells), pointKeys(golden, sites[1], range(cells.length)));
  return 'side' in points ? unmatched('points', points) : { points, cells };
}
