// Walks the quadrature points of a field's cells, and hands them on in blocks, on which formulas are quick to evaluate.
import { type CellType, simplexType } from '../core/cell-types.js';
import { withProgress } from '../core/progress.js';
import { type CellRule, cellRule } from './cell-rules.js';
import { type Field, typeAt } from './field.js';
import { Layouts } from './layout.js';
import type { Point } from './nodes.js';
import { splitCell } from './split.js';

const BLOCK = 4096;

export class Block {
  count = 0;
  readonly x = new Float64Array(BLOCK);
  readonly y = new Float64Array(BLOCK);
  readonly z = new Float64Array(BLOCK);
  readonly weights = new Float64Array(BLOCK);
  /** Places in the field's list of cells. */
  readonly cells = new Int32Array(BLOCK);
  /** By point, `dim` orthonormal directions in its cell, of three numbers each. */
  readonly frames: Float64Array;
  /** By point, the value and then the derivative along each direction, each with all components. */
  readonly values: Float64Array;

  constructor({ dim, components }: Field) {
    this.frames = new Float64Array(3 * dim * BLOCK);
    this.values = new Float64Array((1 + dim) * components * BLOCK);
  }
}

/** For each cell of a type with a reference cell, where its nodes lie in that, if they may lie elsewhere than usual. */
export function nodeFinder(field: Field): (type: CellType, cell: number) => Point[] | undefined {
  const { points, connectivity, offsets, single } = field.grid;
  const finders = new Map<CellType, Layouts>();
  const positionsOf = (cell: number): Point[] =>
    Array.from(connectivity.subarray(offsets[cell], offsets[cell + 1]), (point) => [
      ...points.subarray(3 * point, 3 * point + 3),
    ]);
  const straight = (layouts: Layouts, positions: Point[]): Point[] | undefined => {
    const size = Math.hypot(...positions[0].map((x, axis) => x - positions[1][axis]));
    return layouts.straight(positions, 1e-11 * size + (single ? 4e-7 : 4e-15) * Math.hypot(...positions[0], size));
  };
  return (type, cell) => {
    // A named type of degree 2 has one layout, and only a Lagrange cell may have another.
    if (type.degree === 1 || (type.degree === 2 && type.vtk !== type.vtkLagrange)) return undefined;
    const layouts = finders.get(type) ?? new Layouts(type);
    if (!finders.has(type))
      field.cells.some((other) => typeAt(field.grid, other) === type && straight(layouts, positionsOf(other)));
    finders.set(type, layouts);
    const positions = positionsOf(cell);
    return straight(layouts, positions) ?? layouts.curved(positions);
  };
}

function ruleFinder(field: Field, exactness: (type: CellType) => number): (type: CellType, cell: number) => CellRule {
  const nodesOf = nodeFinder(field);
  const rules = new WeakMap<object, CellRule>();
  return (type, cell) => {
    const nodes = nodesOf(type, cell);
    if (!rules.has(nodes ?? type)) rules.set(nodes ?? type, cellRule(type, exactness(type), nodes));
    return rules.get(nodes ?? type) as CellRule;
  };
}

/** `rows` are tangents, each followed by the field's derivative along it. Gram–Schmidt gives the size that they span. */
export function orthonormalise(rows: Float64Array, dim: number, width: number): number {
  let size = 1;
  for (let row = width; row <= dim * width; row += width) {
    for (let done = width; done < row; done += width) {
      const share = rows[row] * rows[done] + rows[row + 1] * rows[done + 1] + rows[row + 2] * rows[done + 2];
      for (let k = 0; k < width; k++) rows[row + k] -= share * rows[done + k];
    }
    const length = Math.sqrt(rows[row] * rows[row] + rows[row + 1] * rows[row + 1] + rows[row + 2] * rows[row + 2]);
    const scale = length > 0 ? 1 / length : 0;
    for (let k = 0; k < width; k++) rows[row + k] *= scale;
    size *= length;
  }
  return size;
}

export function integrate(field: Field, exactness: (type: CellType) => number, take: (block: Block) => void): void {
  withProgress(`integrating over ${field.source}`, (report) =>
    walk(field, exactness, (block) => {
      report(block.cells[0] / field.cells.length);
      take(block);
    }),
  );
}

function walk(field: Field, exactness: (type: CellType) => number, take: (block: Block) => void): void {
  const { grid, cells, dim, components, values, on } = field;
  const { points, connectivity, offsets } = grid;
  const ruleOf = ruleFinder(field, exactness);
  const block = new Block(field);
  const width = 3 + components;
  /** By node: its position and values, less those of the first node, so that no digits are lost far from the origin. */
  const local = new Float64Array(field.mostNodes * width);
  const first = new Float64Array(width);
  const rows = new Float64Array((1 + dim) * width);

  const gather = (node: number, point: number, cell: number, share: number): void => {
    const at = components * (on === 'points' ? point : cell);
    for (let axis = 0; axis < 3; axis++) local[node * width + axis] += share * points[3 * point + axis];
    for (let c = 0; c < components; c++) local[node * width + 3 + c] += share * values[at + c];
  };

  const sample = ({ nodes, weights, shapes }: CellRule, place: number, sign: number): void => {
    for (let k = 0; k < width; k++) first[k] = local[k];
    for (let node = 1; node < nodes; node++) for (let k = 0; k < width; k++) local[node * width + k] -= first[k];
    for (let q = 0; q < weights.length; q++) {
      for (let row = 0; row <= dim; row++) {
        const start = (q * (1 + dim) + row) * nodes;
        for (let k = 0; k < width; k++) {
          let sum = row === 0 ? first[k] : 0;
          for (let node = 1; node < nodes; node++) sum += shapes[start + node] * local[node * width + k];
          rows[row * width + k] = sum;
        }
      }
      const at = block.count++;
      block.weights[at] = sign * weights[q] * orthonormalise(rows, dim, width);
      block.cells[at] = place;
      block.x[at] = rows[0];
      block.y[at] = rows[1];
      block.z[at] = rows[2];
      for (let row = 0; row <= dim; row++) {
        if (row > 0)
          for (let axis = 0; axis < 3; axis++) block.frames[3 * (at * dim + row - 1) + axis] = rows[row * width + axis];
        for (let c = 0; c < components; c++)
          block.values[(at * (1 + dim) + row) * components + c] = rows[row * width + 3 + c];
      }
      if (block.count < BLOCK) continue;
      take(block);
      block.count = 0;
    }
    for (let k = 0; k < nodes * width; k++) local[k] = 0;
  };

  const simplex = simplexType(dim, dim + 1) as CellType;
  for (let place = 0; place < cells.length; place++) {
    const cell = cells[place];
    const type = typeAt(grid, cell) as CellType;
    if (type.corners) {
      for (let k = offsets[cell]; k < offsets[cell + 1]; k++) gather(k - offsets[cell], connectivity[k], cell, 1);
      sample(ruleOf(type, cell), place, 1);
    } else
      for (const { corners, sign } of splitCell(grid, cell, type)) {
        corners.forEach((mean, node) => mean.forEach((point) => gather(node, point, cell, 1 / mean.length)));
        sample(ruleOf(simplex, cell), place, sign);
      }
  }
  if (block.count > 0) take(block);
}
