// Second-order schemes in space: linear elements with lumped mass, finite differences and finite volumes.
import { inverse } from 'ml-matrix';
import { simplexType } from '../../../verification/core/cell-types.js';
import type { Grid } from '../../../verification/core/dataset.js';
import { latticeGrid, likeCells } from '../../../verification/formats/files/grids.js';
import { type Drawn, generator } from './draw.js';

export type Point = number[];

export interface Coefficients {
  diffusion(at: Point): number;
  wind(at: Point): number[];
  /** Added to the diffusion along each axis, as a share of |wind|·h/2. */
  upwind: number;
}

/** mass·du/dt + matrix·u = mass·f + what the boundary gives. */
export interface Discrete {
  grid: Grid;
  on: 'points' | 'cells';
  places: Point[];
  mass: number[];
  matrix: Map<number, number>[];
  /** The side of an unknown whose value is given. A hole is side −1. */
  fixed: Map<number, number>;
  /** Boundary data that enter an equation: a value, or the outward flux of k·grad u. */
  loads: { row: number; side: number; at: Point; weight: number; isFlux: boolean }[];
}

const add = (row: Map<number, number>, column: number, value: number): unknown =>
  row.set(column, (row.get(column) ?? 0) + value);
const indicesOf = (index: number, size: number, dim: number): number[] =>
  Array.from({ length: dim }, (_, axis) => Math.floor(index / size ** axis) % size);
const padded = (point: Point): Point => [0, 1, 2].map((axis) => point[axis] ?? 0);
const orders = (items: number[]): number[][] =>
  items.length < 2 ? [items] : items.flatMap((item, k) => orders(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));

function elements(
  { dim, lengths, jitter, hasHole, fluxSide }: Drawn,
  n: number,
  { diffusion, wind, upwind }: Coefficients,
): Discrete {
  const random = generator(n);
  const indices = Array.from({ length: (n + 1) ** dim }, (_, point) => indicesOf(point, n + 1, dim));
  const inHole = (index: number[], margin: number): boolean =>
    hasHole && index.every((i) => i >= n / 4 + margin && i <= n / 2 - margin);
  const places = indices.map((index) =>
    padded(
      index.map(
        (i, axis) => ((i + (i % n === 0 || inHole(index, 0) ? 0 : jitter * (2 * random() - 1))) * lengths[axis]) / n,
      ),
    ),
  );
  const cells = indices.flatMap((index, first) =>
    index.includes(n) ||
    inHole(
      index.map((i) => i + 0.5),
      0,
    )
      ? []
      : orders([...index.keys()]).map((order) =>
          order.reduce((path, axis) => [...path, path[path.length - 1] + (n + 1) ** axis], [first]),
        ),
  );
  const found: Discrete = {
    grid: {
      points: Float64Array.from(places.flat()),
      ...likeCells(simplexType(dim, dim + 1)?.vtk ?? 0, dim + 1, Int32Array.from(cells.flat())),
    },
    on: 'points',
    places,
    mass: places.map(() => 0),
    matrix: places.map(() => new Map()),
    fixed: new Map(),
    loads: [],
  };
  const isOn = (point: number, side: number): boolean => indices[point][side >> 1] === (side % 2) * n;
  for (const cell of cells) {
    const edges = cell.slice(1).map((point) => lengths.map((_, axis) => places[point][axis] - places[cell[0]][axis]));
    const inner = inverse(edges).transpose().to2DArray();
    const gradients = [lengths.map((_, axis) => -inner.reduce((sum, row) => sum + row[axis], 0)), ...inner];
    const [a, b = [0, 1], c = [0, 0, 1]] = edges.map(padded);
    const volume =
      Math.abs(
        (a[0] * b[1] - a[1] * b[0]) * c[2] +
          (dim === 3 ? (a[1] * b[2] - a[2] * b[1]) * c[0] + (a[2] * b[0] - a[0] * b[2]) * c[1] : 0),
      ) / [1, 2, 6][dim - 1];
    const centre = [0, 1, 2].map((axis) => cell.reduce((sum, point) => sum + places[point][axis], 0) / cell.length);
    const [k, velocity] = [diffusion(centre), wind(centre)];
    cell.forEach((row, i) => {
      found.mass[row] += volume / cell.length;
      cell.forEach((column, j) => {
        const along = (axis: number): number =>
          ((k + (upwind * Math.abs(velocity[axis]) * lengths[axis]) / (2 * n)) * gradients[i][axis] +
            velocity[axis] / cell.length) *
          gradients[j][axis];
        add(found.matrix[row], column, volume * lengths.reduce((sum, _, axis) => sum + along(axis), 0));
      });
      const facet = cell.toSpliced(i, 1);
      // The size of the facet opposite a corner is dim · volume · |gradient|.
      if (fluxSide !== undefined && facet.every((point) => isOn(point, fluxSide)))
        for (const point of facet)
          found.loads.push({
            row: point,
            side: fluxSide,
            at: places[point],
            weight: volume * Math.hypot(...gradients[i]),
            isFlux: true,
          });
    });
  }
  indices.forEach((index, point) => {
    if (inHole(index, 0)) found.fixed.set(point, -1);
    for (let side = 0; side < 2 * dim; side++) if (side !== fluxSide && isOn(point, side)) found.fixed.set(point, side);
  });
  return found;
}

/** Both take the same three-point stencil along each axis, on a smoothly stretched lattice. */
function lattice(
  { dim, lengths, jitter, method, fluxSide }: Drawn,
  n: number,
  { diffusion, wind, upwind }: Coefficients,
): Discrete {
  const ofCells = method === 'volumes';
  const size = ofCells ? n : n + 1;
  const lines = lengths.map((length) =>
    Array.from({ length: n + 1 }, (_, i) => length * (i / n + (jitter * Math.sin((Math.PI * i) / n)) / 2)),
  );
  const nodes = lines.map((line) => (ofCells ? line.slice(1).map((x, i) => (x + line[i]) / 2) : line));
  const indices = Array.from({ length: size ** dim }, (_, row) => indicesOf(row, size, dim));
  const places = indices.map((index) => padded(index.map((i, axis) => nodes[axis][i])));
  const found: Discrete = {
    grid: latticeGrid(lines, 'lattice'),
    on: ofCells ? 'cells' : 'points',
    places,
    mass: places.map(() => 1),
    matrix: places.map(() => new Map()),
    fixed: new Map(),
    loads: [],
  };
  indices.forEach((index, row) =>
    index.forEach((i, axis) => {
      if (!ofCells && i % n === 0) return found.fixed.set(row, 2 * axis + i / n);
      const here = nodes[axis][i];
      const faces = ofCells
        ? [lines[axis][i], lines[axis][i + 1]]
        : [-1, 1].map((step) => (here + nodes[axis][i + step]) / 2);
      const width = faces[1] - faces[0];
      const velocity = wind(places[row])[axis];
      return [-1, 1].forEach((step, end) => {
        const at = places[row].with(axis, faces[end]);
        const there = nodes[axis][i + step] ?? faces[end];
        const gap = Math.abs(there - here);
        // The flux through this face, for each unit by which the value there exceeds the one here.
        const conductance = (diffusion(at) + (upwind * Math.abs(velocity) * width) / 2) / gap;
        const weight = (conductance - (step * velocity * Math.abs(faces[end] - here)) / gap) / width;
        const side = 2 * axis + end;
        const isOuter = i + step < 0 || i + step >= size;
        if (isOuter && side === fluxSide)
          return found.loads.push({ row, side, at, weight: weight / conductance, isFlux: true });
        add(found.matrix[row], row, weight);
        return isOuter
          ? found.loads.push({ row, side, at, weight, isFlux: false })
          : add(found.matrix[row], row + step * size ** axis, -weight);
      });
    }),
  );
  return found;
}

export const discretise = (drawn: Drawn, n: number, coefficients: Coefficients): Discrete =>
  (drawn.method === 'elements' ? elements : lattice)(drawn, n, coefficients);
