// A field where its values are stored, at its points or at the centroids of its cells, and the size of those cells.
import { isSimplex, simplexType } from '../core/cell-types.js';
import { InputError } from '../core/errors.js';
import { rounding } from '../core/round-off.js';
import { reordered } from '../core/columns.js';
import { dot, total } from '../core/sums.js';
import { FACTORIALS } from './cell-rules.js';
import type { Field } from './field.js';
import { indicesWhere } from './ghosts.js';
import { integrate, orthonormalise } from './integrate.js';
import { isWhole, latticeSamples, linesOf } from './lattice.js';
import { boxOf, SiteTable, sizeOfBox } from './sites.js';

export interface Samples {
  /** x, y and z of each. */
  positions: Float64Array;
  /** With the components of each together. */
  values: Float64Array;
  /** The volume of a cell. Points at one place share a weight of 1. */
  weights: Float64Array;
  /** The point or cell of each. */
  items: Int32Array;
  /** The mean size of a cell. */
  h: number;
  /** Unit vectors along which the mesh is one cell thick. */
  thin: number[][];
  /** The positions of those that were left out, where only a part of the domain is judged. */
  outside?: Float64Array;
}

const at = (data: Float64Array, width: number, items: Int32Array): Float64Array =>
  reordered({ name: '', values: data, components: width }, items).values;

export function samplesAmong({ positions, values, weights, items, h, thin }: Samples, places: Int32Array): Samples {
  return {
    positions: at(positions, 3, places),
    values: at(values, values.length / items.length, places),
    weights: at(weights, 1, places),
    items: places.map((place) => items[place]),
    h,
    thin,
  };
}

/** Whether every cell is a simplex of degree 1. */
export function isLinear({ grid: { offsets, types }, cells, dim }: Field): boolean {
  const vtk = simplexType(dim, dim + 1)?.vtk;
  for (let place = 0; place < cells.length; place++)
    if (types[cells[place]] !== vtk || offsets[cells[place] + 1] - offsets[cells[place]] !== dim + 1) return false;
  return true;
}

function simplexVolumes({ grid: { points, connectivity, offsets }, cells, dim }: Field): Float64Array {
  const volumes = new Float64Array(cells.length);
  const edges = new Float64Array(3 * (1 + dim));
  for (let place = 0; place < cells.length; place++) {
    const start = offsets[cells[place]];
    for (let node = 1; node <= dim; node++)
      for (let axis = 0; axis < 3; axis++)
        edges[3 * node + axis] = points[3 * connectivity[start + node] + axis] - points[3 * connectivity[start] + axis];
    volumes[place] = orthonormalise(edges, dim, 3) / FACTORIALS[dim];
  }
  return volumes;
}

export function volumesAndCentroids(field: Field): { volumes: Float64Array; centroids: Float64Array } {
  if (field.on === 'points' && isLinear(field))
    return { volumes: simplexVolumes(field), centroids: new Float64Array(0) };
  const volumes = new Float64Array(field.cells.length);
  const centroids = new Float64Array(field.on === 'cells' ? 3 * volumes.length : 0);
  integrate(
    field,
    // Exact for the first moments.
    (type) => (isSimplex(type) ? type.dim * (type.degree - 1) + type.degree : (type.dim + 1) * type.degree - 1),
    ({ count, cells, weights, x, y, z }) => {
      for (let k = 0; k < count; k++) {
        volumes[cells[k]] += weights[k];
        if (centroids.length === 0) continue;
        centroids[3 * cells[k]] += weights[k] * x[k];
        centroids[3 * cells[k] + 1] += weights[k] * y[k];
        centroids[3 * cells[k] + 2] += weights[k] * z[k];
      }
    },
  );
  return { volumes, centroids: centroids.map((moment, k) => moment / volumes[Math.floor(k / 3)]) };
}

/**
 * Each cell's thickness along a direction, if one plane across it cuts every cell in the middle. That is so in a slab,
 * however it is turned, and in the wedge of an axisymmetric run.
 */
function thicknesses({ grid, cells, degree }: Field, direction: number[]): Float64Array | undefined {
  const { points, connectivity, offsets } = grid;
  const widths = new Float64Array(cells.length);
  let middle = NaN;
  for (let place = 0; place < cells.length; place++) {
    const heights = Array.from(connectivity.subarray(offsets[cells[place]], offsets[cells[place] + 1]), (point) =>
      dot(direction, points, 3 * point),
    );
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    if (place === 0) middle = (low + high) / 2;
    if (!(Math.abs((low + high) / 2 - middle) < 0.01 * (high - low))) return undefined;
    const off = heights
      .map((height) => 2 * Math.abs(height - middle))
      .filter((distance) => degree === 1 || distance > 0.9 * (high - low));
    widths[place] = off.reduce((sum, distance) => sum + distance) / off.length;
  }
  return widths;
}

/** The coordinate axes, and the directions from a corner of the first cell. */
function candidateDirections({ grid, cells }: Field): number[][] {
  const { points, connectivity, offsets } = grid;
  const [corner, ...others] = connectivity.subarray(offsets[cells[0]], offsets[cells[0] + 1]);
  const edges = others
    .slice(0, 8)
    .map((point) => [0, 1, 2].map((axis) => points[3 * point + axis] - points[3 * corner + axis]));
  return [[0, 0, 1], [0, 1, 0], [1, 0, 0], ...edges.map((edge) => edge.map((x) => x / Math.hypot(...edge)))];
}

function meanSize(field: Field, volumes: Float64Array): Pick<Samples, 'h' | 'thin'> {
  const thin: number[][] = [];
  let sizes = volumes;
  for (const direction of candidateDirections(field)) {
    const widths = thin.every((other) => Math.abs(dot(other, direction)) < 1e-3) && thicknesses(field, direction);
    if (!widths) continue;
    thin.push(direction);
    sizes = sizes.map((size, place) => size / widths[place]);
  }
  const mean = (of: Float64Array): number => total(of) / of.length;
  // A mesh that is one cell thick in every direction is only coarse.
  if (thin.length >= field.dim || volumes.length === 1) return { h: mean(volumes) ** (1 / field.dim), thin: [] };
  return { h: mean(sizes) ** (1 / (field.dim - thin.length)), thin };
}

/** Bare points have the spacing of a lattice of as many in their box. */
function spacingOf(positions: Float64Array): number {
  const box = boxOf(positions);
  const extents = box.high.map((end, axis) => end - box.low[axis]).filter((extent) => extent > 1e-9 * sizeOfBox(box));
  const along = (positions.length / 3) ** (1 / extents.length);
  return extents.reduce((product, extent) => product * extent, 1) ** (1 / extents.length) / (along - 1);
}

/** For each point, the first at its place. */
export function sitesOf(points: Float64Array, single?: boolean): Int32Array {
  return new SiteTable(points, (single ? 2 : 1000) * rounding({ values: points, single })).sites;
}

export function samplesOf(field: Field): Samples {
  const lines = linesOf(field);
  if (lines && isWhole(field)) return latticeSamples(field, lines);
  const { grid, cells, on, values, components, dim, source } = field;
  const { volumes, centroids } = dim > 0 ? volumesAndCentroids(field) : { volumes: undefined, centroids: undefined };
  if (volumes?.every((volume) => volume === 0))
    throw new InputError(`${source}: its cells have no size, so every error would be zero`);
  if (on === 'cells') {
    if (!volumes) throw new InputError(`${source}: has no cells to integrate over`);
    const places = indicesWhere(cells.length, (place) => volumes[place] !== 0);
    const items = places.map((place) => cells[place]);
    return {
      positions: at(centroids, 3, places),
      values: at(values, components, items),
      weights: at(volumes, 1, places),
      items,
      ...meanSize(field, volumes),
    };
  }
  const used = new Uint8Array(grid.points.length / 3).fill(Number(grid.types.length === 0));
  const { offsets, connectivity } = grid;
  for (let place = 0; place < cells.length; place++)
    for (let k = offsets[cells[place]]; k < offsets[cells[place] + 1]; k++) used[connectivity[k]] = 1;
  const items = indicesWhere(used.length, (point) => used[point]);
  if (items.length === 0) throw new InputError(`${source}: has no points`);
  const positions = at(grid.points, 3, items);
  const sites = sitesOf(positions, grid.single);
  const copies = new Int32Array(items.length);
  const weights = new Float64Array(items.length);
  for (let k = 0; k < sites.length; k++) copies[sites[k]]++;
  for (let k = 0; k < sites.length; k++) weights[k] = 1 / copies[sites[k]];
  const size = volumes ? meanSize(field, volumes) : { h: spacingOf(positions), thin: [] };
  return { positions, values: at(values, components, items), weights, items, ...size };
}
