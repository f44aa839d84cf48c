// The scenario's mesh as quadratic simplices with plain quadrature. From the solver it takes only where each unknown is stored.
import { inverse } from 'ml-matrix';
import type { Space } from '../../../solver/fem/space.js';
import type { PlainMesh, Scenario } from './scenario.js';

export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
};
export const mean = (points: number[][]): number[] =>
  points[0].map((_, axis) => sum(points.map((point) => point[axis])) / points.length);
const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
export const keyOf = (point: number[]): string => point.map((x) => Math.round(1e7 * x + 0.123)).join();

const compositions = (total: number, parts: number): number[][] =>
  parts === 1
    ? [[total]]
    : Array.from({ length: total + 1 }, (_, first) =>
        compositions(total - first, parts - 1).map((rest) => [first, ...rest]),
      ).flat();

/** Grundmann and Möller's rule of degree 7, in barycentric coordinates. Its weights add up to one. */
export function ruleIn(dim: number): { at: number[]; weight: number }[] {
  return [0, 1, 2, 3].flatMap((i) => {
    const denominator = 7 + dim - 2 * i;
    const weight = ((-1) ** i * denominator ** 7 * factorial(dim)) / (64 * factorial(i) * factorial(7 + dim - i));
    return compositions(3 - i, dim + 1).map((parts) => ({
      at: parts.map((part) => (2 * part + 1) / denominator),
      weight,
    }));
  });
}

export class Simplex {
  /** Of the barycentric coordinates. */
  readonly gradients: number[][];
  readonly volume: number;

  constructor(readonly corners: number[][]) {
    const edges = corners.slice(1).map((corner) => corner.map((x, axis) => x - corners[0][axis]));
    const rows = inverse(edges).transpose().to2DArray();
    this.gradients = [rows[0].map((_, axis) => -sum(rows.map((row) => row[axis]))), ...rows];
    const [a, b, c = [0, 0, 1]] = edges.map(([x, y, z = 0]) => [x, y, z]);
    this.volume =
      Math.abs(dot(c, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])) /
      factorial(edges.length);
  }

  barycentric = (x: number[]): number[] =>
    this.gradients.map((gradient, k) => Number(k === 0) + dot(gradient, x) - dot(gradient, this.corners[0]));
  position = (at: number[]): number[] =>
    this.corners[0].map((_, axis) => sum(at.map((share, k) => share * this.corners[k][axis])));
  holds = (x: number[]): boolean => Math.min(...this.barycentric(x)) > -1e-9;
}

/** The shape functions of one piece at one point. */
export interface Spot {
  x: number[];
  weight: number;
  /** The solver's number of the unsplit cell. */
  cell: number;
  nodes: number[];
  values: number[];
  /** By axis and node. */
  slopes: number[][];
  laplacians: number[];
  pressures: number[];
  linear: number[];
}

export class Piece extends Simplex {
  private readonly pairs: number[][];

  constructor(
    corners: number[][],
    readonly cell: number,
    private readonly nodeAt: (point: number[]) => number,
    readonly pressures: number[],
  ) {
    super(corners);
    this.pairs = corners.flatMap((_, j) => corners.slice(0, j + 1).map((_, i) => [i, j]));
  }

  private nodes?: number[];
  private laplacians?: number[];

  spot(at: number[], weight = 0): Spot {
    const { pairs, gradients, cell, pressures, corners } = this;
    const nodes = (this.nodes ??= pairs.map(([i, j]) => this.nodeAt(mean([corners[i], corners[j]]))));
    const values = pairs.map(([i, j]) => (i === j ? at[i] * (2 * at[i] - 1) : 4 * at[i] * at[j]));
    const slopes = corners[0].map((_, axis) =>
      pairs.map(([i, j]) =>
        i === j ? (4 * at[i] - 1) * gradients[i][axis] : 4 * (at[i] * gradients[j][axis] + at[j] * gradients[i][axis]),
      ),
    );
    const laplacians = (this.laplacians ??= pairs.map(([i, j]) => (i === j ? 4 : 8) * dot(gradients[i], gradients[j])));
    return { x: this.position(at), weight, cell, nodes, values, slopes, laplacians, pressures, linear: at };
  }
}

export const simplicesOf = ({ points, cells }: PlainMesh): Simplex[] =>
  cells.map((cell) => new Simplex(cell.map((point) => points[point])));

/** It throws where the solver's mesh is not the scenario's. */
export function piecesOf({ mesh, element }: Scenario, space: Space): { pieces: Piece[]; places: number[][] } {
  const stored = Array.from(space.coordinates[0], (_, node) => space.coordinates.map((along) => along[node]));
  const numbers = new Map(stored.map((point, node) => [keyOf(point), node]));
  const places: number[][] = [];
  const lacking = (what: string, point: number[]): never => {
    throw new Error(`The solver has no ${what} at (${point.join(', ')}).`);
  };
  const nodeAt = (point: number[]): number => {
    const node = numbers.get(keyOf(point)) ?? lacking('node', point);
    places[node] = point;
    return node;
  };
  const ofSolver = new Map<string, { cell: number; pressureAt: Map<number, number> }>();
  for (let cell = 0; cell < space.cells; cell++)
    for (const { nodes, pressures } of space.element.pieces) {
      const corners = pressures.map((_, k) => space.nodes.ofCell[cell * space.nodes.perCell + nodes[k]]);
      const pressureAt = new Map(
        corners.map((node, k) => [node, space.pressure.ofCell[cell * space.pressure.perCell + pressures[k]]]),
      );
      ofSolver.set(keyOf(mean(corners.map((node) => stored[node]))), { cell, pressureAt });
    }
  const pieces = simplicesOf(mesh)
    .flatMap(({ corners }) =>
      element === 'taylor-hood' ? [corners] : corners.map((_, k) => corners.with(k, mean(corners))),
    )
    .map((corners) => {
      const { cell, pressureAt } = ofSolver.get(keyOf(mean(corners))) ?? lacking('cell', mean(corners));
      return new Piece(
        corners,
        cell,
        nodeAt,
        corners.map((corner) => pressureAt.get(nodeAt(corner)) ?? lacking('pressure', corner)),
      );
    });
  if (pieces.length !== ofSolver.size)
    throw new Error(`The solver has ${ofSolver.size} cells, and the case ${pieces.length}.`);
  return { pieces: pieces.sort((a, b) => a.cell - b.cell), places };
}
