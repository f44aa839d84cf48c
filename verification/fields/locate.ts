// Finds the cell of a field that holds a place, or is nearest to it, and what its nodes weigh there.
import { type CellType, isSimplex, simplexType } from '../core/cell-types.js';
import { shapeFunctions, type ShapeFunctions } from './cell-rules.js';
import { type Field, typeAt } from './field.js';
import { nodeFinder } from './integrate.js';
import { stepsAlong } from './layout.js';
import type { Point } from './nodes.js';
import { PointTree } from './point-tree.js';
import { splitCell } from './split.js';

/** A value is Σ weights[k] · values[items[k]]. */
export interface Stencil {
  items: ArrayLike<number>;
  weights: ArrayLike<number>;
}

export interface Located {
  /** In the field's list of cells. */
  place: number;
  /** The longest side of its box. */
  size: number;
  /** Over the points of the grid. Outside the cell it extrapolates. */
  stencilAt(target: Point): Stencil;
}

/** A cell, or a simplex of one that has no reference cell. Each node is the mean of some points. */
interface Piece {
  type: CellType;
  shapes: ShapeFunctions;
  nodes: number[][];
  positions: Point[];
}

/** In closed form, which is much quicker than through a Vandermonde matrix. */
function linearShapes(type: CellType): ShapeFunctions | undefined {
  const { corners = [], degree, dim } = type;
  if (degree > 1) return undefined;
  if (isSimplex(type))
    return (at) => [
      [at.reduce((rest, x) => rest - x, 1), ...at.map(() => -1)],
      ...at.map((x, axis) => [x, ...corners[axis + 1]]),
    ];
  if (corners.length !== 2 ** dim) return undefined;
  return (at) =>
    corners.map((corner) => {
      const own = [1, 1, 1, 1];
      for (let axis = 0; axis < dim; axis++)
        for (let row = 0; row <= dim; row++)
          own[row] *= row === axis + 1 ? 2 * corner[axis] - 1 : corner[axis] ? at[axis] : 1 - at[axis];
      return own;
    });
}

/** The position at reference coordinates, or with `row` > 0 a tangent. */
function mapped({ positions }: Piece, shapes: number[][], row: number): Point {
  const sum = [0, 0, 0];
  for (let node = 0; node < positions.length; node++)
    for (let axis = 0; axis < 3; axis++) sum[axis] += shapes[node][row] * positions[node][axis];
  return sum;
}

/** By Gauss–Newton, so a cell may be a curve or a surface in space. */
function referenceOf(piece: Piece, target: Point): Point {
  const { type } = piece;
  let at: Point = Array(type.dim).fill(0.3);
  for (let step = 0; step < 12; step++) {
    const shapes = piece.shapes(at);
    const gap = mapped(piece, shapes, 0).map((x, axis) => target[axis] - x);
    const tangents = at.map((_, axis) => mapped(piece, shapes, axis + 1));
    const steps = stepsAlong(tangents, gap);
    if (!steps.every(Number.isFinite)) break;
    at = at.map((x, axis) => x + steps[axis]);
    if ((type.degree === 1 && isSimplex(type)) || steps.every((length) => Math.abs(length) < 1e-8)) break;
  }
  return at;
}

/** From a target to a point of the piece that is about the nearest. */
function distanceTo(piece: Piece, target: Point): number {
  const { type } = piece;
  const at = referenceOf(piece, target).map((x) => Math.min(Math.max(x, 0), 1));
  const barycentric = isSimplex(type) ? type.dim : type.shape === 'wedge' ? 2 : 0;
  const sum = at.slice(0, barycentric).reduce((a, b) => a + b, 0);
  const inside = at.map((x, axis) => (axis < barycentric ? x / Math.max(sum, 1) : x));
  const [x, y, z] = mapped(piece, piece.shapes(inside), 0);
  return Math.max(Math.abs(x - target[0]), Math.abs(y - target[1]), Math.abs(z - target[2]));
}

function stencilIn(piece: Piece, target: Point): Stencil {
  const shapes = piece.shapes(referenceOf(piece, target));
  const [items, weights]: number[][] = [[], []];
  piece.nodes.forEach((mean, node) => {
    for (const point of mean) {
      items.push(point);
      weights.push(shapes[node][0] / mean.length);
    }
  });
  return { items, weights };
}

function pieceFinder(field: Field): (cell: number) => Piece[] {
  const { grid, dim } = field;
  const nodesOf = nodeFinder(field);
  const known = new Map<object, ShapeFunctions>();
  const pieceOf = (type: CellType, nodes: number[][], layout?: Point[]): Piece => {
    const shapes = known.get(layout ?? type) ?? linearShapes(type) ?? shapeFunctions(type, layout);
    known.set(layout ?? type, shapes);
    const positions = nodes.map((mean) =>
      [0, 1, 2].map((axis) => mean.reduce((sum, point) => sum + grid.points[3 * point + axis], 0) / mean.length),
    );
    return { type, shapes, nodes, positions };
  };
  return (cell) => {
    const type = typeAt(grid, cell) as CellType;
    if (!type.corners)
      return splitCell(grid, cell, type).map(({ corners }) => pieceOf(simplexType(dim, dim + 1) as CellType, corners));
    const nodes: number[][] = [];
    for (let k = grid.offsets[cell]; k < grid.offsets[cell + 1]; k++) nodes.push([grid.connectivity[k]]);
    return [pieceOf(type, nodes, nodesOf(type, cell))];
  };
}

/** By cell, its three least coordinates and then its three greatest. */
function boxesOf({ grid: { points, connectivity, offsets }, cells }: Field): Float64Array {
  const boxes = new Float64Array(6 * cells.length).map((_, k) => (k % 6 < 3 ? Infinity : -Infinity));
  cells.forEach((cell, place) => {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++)
      for (let axis = 0, at = 6 * place; axis < 3; axis++, at++) {
        boxes[at] = Math.min(boxes[at], points[3 * connectivity[k] + axis]);
        boxes[at + 3] = Math.max(boxes[at + 3], points[3 * connectivity[k] + axis]);
      }
  });
  return boxes;
}

function gapTo(boxes: Float64Array, box: number, target: Point): number {
  let gap = 0;
  for (let axis = 0; axis < 3; axis++)
    gap = Math.max(gap, boxes[6 * box + axis] - target[axis], target[axis] - boxes[6 * box + 3 + axis]);
  return gap;
}

/** It finds nothing for a target that is farther from the nearest cell than `slack`, and than that cell is long. */
export function locator(field: Field, slack: number): (target: Point) => Located | undefined {
  const { cells } = field;
  const piecesOf = pieceFinder(field);
  const boxes = boxesOf(field);
  const sizeOf = (place: number): number =>
    Math.max(...[0, 1, 2].map((axis) => boxes[6 * place + 3 + axis] - boxes[6 * place + axis]));
  const centres = new Float64Array(3 * cells.length).map((_, k) => boxes[2 * k - (k % 3)] + boxes[2 * k - (k % 3) + 3]);
  // The k-d tree orders the cells, and each of its nodes gets the box of all beneath it.
  const { order } = new PointTree(
    centres,
    cells.map((_, place) => place),
  );
  const hulls = new Float64Array(boxes.length);
  const enclose = (start: number, end: number): number => {
    const middle = (start + end) >> 1;
    hulls.set(boxes.subarray(6 * order[middle], 6 * order[middle] + 6), 6 * middle);
    for (const child of [start < middle && enclose(start, middle), middle + 1 < end && enclose(middle + 1, end)])
      for (let k = 0; child !== false && k < 6; k++)
        hulls[6 * middle + k] = (k < 3 ? Math.min : Math.max)(hulls[6 * middle + k], hulls[6 * child + k]);
    return middle;
  };
  enclose(0, cells.length);

  /** The cells whose boxes hold the target. */
  const holding = (target: Point, start: number, end: number, found: number[]): number[] => {
    const middle = (start + end) >> 1;
    if (start >= end || gapTo(hulls, middle, target) > 0) return found;
    if (gapTo(boxes, order[middle], target) === 0) found.push(order[middle]);
    return holding(target, middle + 1, end, holding(target, start, middle, found));
  };

  return (target) => {
    const [only, second] = holding(target, 0, cells.length, []);
    if (only !== undefined && second === undefined && typeAt(field.grid, cells[only])?.corners)
      return { place: only, size: sizeOf(only), stencilAt: (at) => stencilIn(piecesOf(cells[only])[0], at) };
    let best: { place: number; piece: Piece } | undefined;
    let distance = Infinity;
    const gapOf = (start: number, end: number): number =>
      start < end ? gapTo(hulls, (start + end) >> 1, target) : Infinity;
    const descend = (start: number, end: number): void => {
      const middle = (start + end) >> 1;
      const [left, right] = [gapOf(start, middle), gapOf(middle + 1, end)];
      if (left <= right && left < distance) descend(start, middle);
      if (right < distance) descend(middle + 1, end);
      if (left > right && left < distance) descend(start, middle);
      const place = order[middle];
      if (gapTo(boxes, place, target) >= distance) return;
      for (const piece of piecesOf(cells[place])) {
        const own = distanceTo(piece, target);
        if (own < distance) [best, distance] = [{ place, piece }, own < 1e-9 * sizeOf(place) ? 0 : own];
      }
    };
    descend(0, cells.length);
    if (!best) return undefined;
    const { place, piece } = best;
    const size = sizeOf(place);
    return distance > Math.max(slack, size) ? undefined : { place, size, stencilAt: (at) => stencilIn(piece, at) };
  };
}
