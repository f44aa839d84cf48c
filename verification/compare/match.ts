// Matches the points and cells of two meshes by position.
import { CELL_TYPES } from '../core/cell-types.js';
import type { Column, Dataset, Grid, Mesh, Series } from '../core/dataset.js';
import { sameEdges } from './cell-edges.js';
import { rounding } from '../core/round-off.js';
import type { Matching } from './columns.js';
import { brief } from '../core/format-number.js';
import { isSameGrid } from '../formats/files/grids.js';
import { type Keys, pairUp, type Unpaired } from './pairing.js';
import { PointTree } from '../fields/point-tree.js';
import { SiteTable } from '../fields/sites.js';

type MeshData = Mesh | Series;

/** Each point's site: the number of one golden point that stands for all those at its position. −1 if there is none. */
type Sites = [actual: Int32Array, golden: Int32Array];

function range(length: number): Int32Array {
  const indices = new Int32Array(length);
  for (let index = 0; index < length; index++) indices[index] = index;
  return indices;
}

export function positionOf({ points, connectivity, offsets }: Grid, on: 'points' | 'cells', index: number): string {
  const nodes = on === 'points' ? [index] : [...connectivity.subarray(offsets[index], offsets[index + 1])];
  const centre = [0, 1, 2].map((axis) => nodes.reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length);
  return `${on === 'points' ? 'point' : 'cell'} ${index} at (${centre.map((x) => brief(x, 6)).join(', ')})`;
}

/** Enough for a mesh that was only renumbered. */
function unmovedSites(actual: Grid, golden: Grid, coincident: number): Sites {
  const table = new SiteTable(golden.points, coincident);
  const found = new Int32Array(actual.points.length / 3);
  for (let point = 0; point < found.length; point++) found[point] = table.find(actual.points, point);
  return [found, table.sites];
}

function nearestSites(actual: Grid, golden: Grid, coincident: number, reach: number): Sites {
  const count = golden.points.length / 3;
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
  const nearest = new Int32Array(actual.points.length / 3).fill(-1);
  for (let point = 0; point < nearest.length; point++)
    tree.search(actual.points, point, reach + coincident, (site, distance) => {
      nearest[point] = site;
      return distance;
    });
  return [nearest, sites];
}

const fieldsOn = ({ columns }: Dataset, on: Column['on']): Column[] =>
  columns.filter((column) => column.on === on).sort((a, b) => (a.name < b.name ? -1 : 1));

/** By insertion where the run is short, which is quicker than a call of sort. */
function sortRun(values: Int32Array, start: number, end: number): void {
  if (end - start > 32) values.subarray(start, end).sort();
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let at = next;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** A cell is its sites, in rising order, and its type. */
function cellKeys(data: MeshData, sites: Int32Array): Keys {
  const { connectivity, types } = data.grid;
  const offsets = new Int32Array(types.length + 1);
  const values = new Int32Array(connectivity.length + types.length);
  // In a loop of its own, the processor can wait for many of these reads at once.
  for (let k = 0; k < connectivity.length; k++) values[k + types.length] = sites[connectivity[k]];
  for (let cell = 0; cell < types.length; cell++) {
    const start = offsets[cell];
    const last = data.grid.offsets[cell + 1] + cell;
    for (let k = start; k < last; k++) values[k] = values[k - cell + types.length];
    sortRun(values, start, last);
    values[last] = types[cell];
    offsets[cell + 1] = last + 1;
  }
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

/** The actual cell that joins its points by other edges than its golden partner, if there is one. */
function twistedCell(both: MeshData[], sites: Sites, cells: Int32Array): number | undefined {
  const nodes = (side: number, cell: number): Int32Array => {
    const { connectivity, offsets } = both[side].grid;
    return connectivity.subarray(offsets[cell], offsets[cell + 1]).map((point) => sites[side][point]);
  };
  const { types } = both[1].grid;
  const { triangle, tetrahedron } = CELL_TYPES;
  return cells.find(
    (cell, k) =>
      types[k] !== triangle.vtk && types[k] !== tetrahedron.vtk && !sameEdges(types[k], nodes(0, cell), nodes(1, k)),
  );
}

/** Where no two points coincide, the sites are the pairing. */
function inverseOf([mine, theirs]: Sites): Int32Array | undefined {
  const points = new Int32Array(theirs.length).fill(-1);
  for (let point = 0; point < mine.length; point++) points[mine[point]] = point;
  return points.includes(-1) ? undefined : points;
}

/** Pieces repeat the points that they share. Each copy is held against the point of the same cell in the other mesh. */
function pointsThroughCells([actual, golden]: MeshData[], sites: Sites, cells: Int32Array): Matching | Unpaired {
  const count = sites[1].length;
  const first = new Int32Array(count).fill(-1);
  const further = new Set<number>();
  const used = new Uint8Array(sites[0].length);
  cells.forEach((partner, cell) => {
    const mine = actual.grid.connectivity.subarray(actual.grid.offsets[partner], actual.grid.offsets[partner + 1]);
    golden.grid.connectivity
      .subarray(golden.grid.offsets[cell], golden.grid.offsets[cell + 1])
      .forEach((theirs, node) => {
        const isThere = (point: number): boolean => sites[0][point] === sites[1][theirs];
        const point = isThere(mine[node]) ? mine[node] : (mine.find(isThere) as number);
        used[point] = 1;
        if (first[theirs] < 0) first[theirs] = point;
        else if (first[theirs] !== point) further.add(point * count + theirs);
      });
  });
  // A point of no cell goes by its position alone.
  const atSite = new Int32Array(count).fill(-1);
  sites[0].forEach((site, point) => (atSite[site] = point));
  first.forEach((point, theirs) => point < 0 && (used[(first[theirs] = atSite[sites[1][theirs]])] = 1));
  if (first.includes(-1)) return { side: 1, index: first.indexOf(-1) };
  used.forEach((isUsed, point) => isUsed || further.add(point * count + sites[0][point]));
  const pairs = [...further];
  const points = Int32Array.from([...first, ...pairs.map((pair) => Math.floor(pair / count))]);
  const goldenPoints =
    pairs.length > 0 ? Int32Array.from([...first.keys(), ...pairs.map((pair) => pair % count)]) : undefined;
  return { points, cells, goldenPoints };
}

function matchAt(both: MeshData[], sites: Sites, reach: number): Matching | string {
  const [actual, golden] = both;
  const unmatched = (on: 'points' | 'cells', { side, index }: Unpaired): string =>
    `${positionOf(both[side].grid, on, index)} of ${both[side].source} has no counterpart in ${both[1 - side].source}`;
  if (sites[0].includes(-1))
    return `${unmatched('points', { side: 0, index: sites[0].indexOf(-1) })} within ${brief(reach)}`;
  const cells = pairUp(cellKeys(actual, sites[0]), cellKeys(golden, sites[1]));
  if ('side' in cells) return unmatched('cells', cells);
  const twisted = twistedCell(both, sites, cells);
  if (twisted !== undefined)
    return `${positionOf(actual.grid, 'cells', twisted)} of ${actual.source} joins its points by other edges`;
  if (actual.grid.joined || golden.grid.joined) {
    const matching = pointsThroughCells(both, sites, cells);
    return 'side' in matching ? unmatched('points', matching) : matching;
  }
  const points =
    inverseOf(sites) ?? pairUp(pointKeys(actual, sites[0], cells), pointKeys(golden, sites[1], range(cells.length)));
  return 'side' in points ? unmatched('points', points) : { points, cells };
}

/** Points may lie up to `reach` from their golden position. If the meshes differ, it returns a sentence that says how. */
export function matchMeshes(actual: MeshData, golden: MeshData, reach: number): Matching | string {
  const both = [actual, golden];
  const pointCounts = both.map(({ grid }) => grid.points.length / 3);
  const cellCounts = both.map(({ grid }) => grid.types.length);
  const repeatsPoints = actual.grid.joined || golden.grid.joined;
  if ((pointCounts[0] !== pointCounts[1] && !repeatsPoints) || cellCounts[0] !== cellCounts[1])
    return both
      .map(({ source }, k) => `${source} has ${pointCounts[k]} points and ${cellCounts[k]} cells`)
      .join(', but ');
  const invalid = both.find(({ grid }) => [NaN, Infinity, -Infinity].some((value) => grid.points.includes(value)));
  if (invalid) return `${invalid.source} has a coordinate that is NaN or infinite`;
  const roundOff = rounding({ ...golden.grid, values: golden.grid.points });
  if (isSameGrid(actual.grid, golden.grid, Math.min(reach, 4 * roundOff))) return {};
  const coincident = Math.min(reach, (golden.grid.single ? 2 : 1000) * roundOff);
  const quick = matchAt(both, unmovedSites(actual.grid, golden.grid, coincident), reach);
  return typeof quick === 'object'
    ? quick
    : matchAt(both, nearestSites(actual.grid, golden.grid, coincident, reach), reach);
}
