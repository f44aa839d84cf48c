// Second-order schemes in space, in one form: linear elements with lumped mass, finite differences and finite volumes.
import { simplexType } from '../../../verification/core/cell-types.js';
import type { Grid } from '../../../verification/core/dataset.js';
import { latticeGrid, likeCells } from '../../../verification/formats/files/grids.js';
import type { Drawn, Point } from './draw.js';
import { SparseBuilder } from './linear.js';
import { randomOf } from './random.js';

/** Where a flux is evaluated: in an element or on a face. Both lists hold a vector for each node. */
export interface Sample {
  at: Point;
  nodes: number[];
  /** The gradient is Σ trial·u, and a node's equation gets test·flux. */
  trial: number[][];
  test: number[][];
}

export interface Discrete {
  /** With all coordinates moved by so many cells. */
  grid(shift: number): Grid;
  on: 'points' | 'cells';
  /** The nodes that are written. */
  saved: number[];
  places: Point[];
  mass: number[];
  samples: Sample[];
  /** For each axis, the mass times the derivative at each node. */
  slopes: SparseBuilder[];
  /** For each node, its share of the area of each side that it lies on. A hole is side −1. */
  areas: Map<number, number>[];
}

const indicesOf = (size: number, dim: number): number[][] =>
  Array.from({ length: size ** dim }, (_, node) =>
    [0, 1, 2].slice(0, dim).map((axis) => Math.floor(node / size ** axis) % size),
  );
const orders = (items: number[]): number[][] =>
  items.length < 2 ? [items] : items.flatMap((item, k) => orders(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));
const cross = (a: number[], b: number[]): number[] => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

function elements({ dim, lengths, distortion, hasHole }: Drawn, n: number): Discrete {
  const { between } = randomOf(n);
  const indices = indicesOf(n + 1, dim);
  const inHole = (index: number[], margin = 0): boolean =>
    hasHole && index.every((i) => i >= n / 4 && i <= n / 2 - margin);
  const places = indices.map((index) =>
    index.map(
      (i, axis) => ((i + (i % n === 0 || inHole(index) ? 0 : distortion * between(-1, 1))) * lengths[axis]) / n,
    ),
  );
  const paths = orders([...lengths.keys()]).map((order) =>
    order.reduce((path, axis, k) => [...path, path[k] + (n + 1) ** axis], [0]),
  );
  const cells = indices.flatMap((index, first) =>
    index.includes(n) || inHole(index, 1) ? [] : paths.map((path) => path.map((step) => first + step)),
  );
  const mass = places.map(() => 0);
  const slopes = lengths.map(() => new SparseBuilder(places.length));
  const areas = indices.map((index) => new Map<number, number>(inHole(index) ? [[-1, 0]] : []));
  const samples = cells.map((nodes): Sample => {
    const [a, b = [0, 1, 0], c = [0, 0, 1]] = nodes
      .slice(1)
      .map((node) => [0, 1, 2].map((axis) => (axis < dim ? places[node][axis] - places[nodes[0]][axis] : 0)));
    const normals = [cross(b, c), cross(c, a), cross(a, b)].slice(0, dim);
    const determinant = a[0] * normals[0][0] + a[1] * normals[0][1] + a[2] * normals[0][2];
    const inner = normals.map((normal) => normal.map((value) => value / determinant));
    const trial = [[0, 1, 2].map((axis) => -inner.reduce((sum, row) => sum + row[axis], 0)), ...inner];
    const volume = Math.abs(determinant) / [1, 2, 6][dim - 1];
    nodes.forEach((row, i) => {
      mass[row] += volume / (dim + 1);
      for (let axis = 0; axis < dim; axis++) {
        for (let j = 0; j <= dim; j++) slopes[axis].add(row, nodes[j], (volume / (dim + 1)) * trial[j][axis]);
        const level = indices[nodes[(i + 1) % (dim + 1)]][axis];
        if (level % n > 0 || nodes.some((node) => node !== row && indices[node][axis] !== level)) continue;
        // The size of the facet opposite a corner is dim · volume · |gradient|.
        const side = 2 * axis + level / n;
        for (const node of nodes.toSpliced(i, 1))
          areas[node].set(side, (areas[node].get(side) ?? 0) + volume * Math.hypot(...trial[i]));
      }
    });
    const at = lengths.map((_, axis) => nodes.reduce((sum, node) => sum + places[node][axis], 0) / (dim + 1));
    return { at, nodes, trial, test: trial.map((gradient) => gradient.map((value) => value * volume)) };
  });
  const grid = (shift: number): Grid => ({
    points: Float64Array.from(
      places.flatMap((at) => [0, 1, 2].map((axis) => (axis < dim ? at[axis] + (shift * lengths[axis]) / n : 0))),
    ),
    ...likeCells(simplexType(dim, dim + 1)?.vtk ?? 0, dim + 1, Int32Array.from(cells.flat())),
  });
  return { grid, on: 'points', saved: [...places.keys()], places, mass, samples, slopes, areas };
}

/** Differences have half cells at the boundary, as a ghost point gives. Volumes have a node without mass on each outer face. */
function lattice({ dim, lengths, distortion, method }: Drawn, n: number): Discrete {
  const ofCells = method === 'volumes';
  const line = Array.from({ length: n + 1 }, (_, i) => i / n + (distortion * Math.sin((Math.PI * i) / n)) / 2).with(
    n,
    1,
  );
  const middles = [0, ...line.slice(1).map((x, i) => (x + line[i]) / 2), 1];
  const [ticks, faces] = ofCells ? [middles, [0, ...line, 1]] : [line, middles];
  const last = ticks.length - 1;
  const indices = indicesOf(last + 1, dim);
  const places = indices.map((index) => index.map((i, axis) => ticks[i] * lengths[axis]));
  const sizeOf = (index: number[], without = -1): number =>
    index.reduce((size, i, axis) => (axis === without ? size : size * (faces[i + 1] - faces[i]) * lengths[axis]), 1);
  const mass = indices.map((index) => sizeOf(index));
  const slopes = lengths.map(() => new SparseBuilder(places.length));
  const areas = places.map(() => new Map<number, number>());
  const samples: Sample[] = [];
  const along = (axis: number, value: number): number[] => [0, 0, 0].with(axis, value);
  /** The two nodes of a central difference, one-sided at the boundary, and one over their distance. */
  const around = (node: number, axis: number): number[] => {
    const i = indices[node][axis];
    const [low, high] = [Math.max(i - 1, 0), Math.min(i + 1, last)].map((j) => node + (j - i) * (last + 1) ** axis);
    return [low, high, 1 / (places[high][axis] - places[low][axis])];
  };
  indices.forEach((index, node) =>
    index.forEach((i, axis) => {
      const area = sizeOf(index, axis);
      if (i % last === 0) areas[node].set(2 * axis + i / last, area);
      if (i === last || area === 0) return;
      const next = node + (last + 1) ** axis;
      const at = places[node].with(axis, faces[i + 1] * lengths[axis]);
      const gap = places[next][axis] - places[node][axis];
      // The value on the face is interpolated, and each node takes its difference from that.
      const share = (at[axis] - places[node][axis]) / gap;
      for (const [row, weight] of [
        [node, share],
        [next, 1 - share],
      ]) {
        slopes[axis].add(row, next, area * weight);
        slopes[axis].add(row, node, -area * weight);
      }
      const sample = {
        at,
        nodes: [node, next],
        trial: [along(axis, -1 / gap), along(axis, 1 / gap)],
        test: [along(axis, -area), along(axis, area)],
      };
      for (let other = 0; other < dim && !ofCells; other++)
        for (const [low, high, scale] of other === axis ? [] : [around(node, other), around(next, other)]) {
          sample.nodes.push(low, high);
          sample.trial.push(along(other, -scale / 2), along(other, scale / 2));
        }
      samples.push(sample);
    }),
  );
  const grid = (shift: number): Grid =>
    latticeGrid(
      lengths.map((length) => line.map((x) => (x + shift / n) * length)),
      'lattice',
    );
  const saved = [...places.keys()].filter((node) => mass[node] > 0);
  return { grid, on: ofCells ? 'cells' : 'points', saved, places, mass, samples, slopes, areas };
}

export const discretise = (drawn: Drawn, n: number): Discrete =>
  (drawn.method === 'elements' ? elements : lattice)(drawn, n);
