// Vector calculus on formulas. grad(u)[i][j] = ∂u_i/∂x_j, and div and dot work on that last index.
import { subexpressions } from '../../solver/formula/expr.js';
import {
  add,
  constant,
  COORDINATES,
  divide,
  multiply,
  negate,
  subtract,
  variable,
  type Expr,
} from '../../solver/formula/index.js';
import type { Refuse } from '../../solver/formula/syntax.js';
import { INVERSE_RADIUS, totalDerivative } from './derivative.js';
import { componentsOf, type Tensor } from './manufactured.js';

const MAX_OPERATIONS = 20_000;
const MAX_INVERTED = 6;

export const shapeOf = (a: Tensor): number[] => (Array.isArray(a) ? [a.length, ...shapeOf(a[0])] : []);
export const mapTensor = (a: Tensor, change: (expr: Expr) => Tensor): Tensor =>
  Array.isArray(a) ? a.map((item) => mapTensor(item, change)) : change(a);

export function describeShape(a: Tensor): string {
  const [rows, columns] = shapeOf(a);
  return columns ? `a ${rows}×${columns} matrix` : rows ? `a vector of ${rows}` : 'a scalar';
}

function cofactor(rows: Expr[][], i: number, j: number): Expr {
  const minor = determinant(rows.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)));
  return (i + j) % 2 === 0 ? minor : negate(minor);
}

const determinant = (rows: Expr[][]): Expr =>
  rows.length === 0 ? constant(1) : add(...rows[0].map((entry, j) => multiply(entry, cofactor(rows, 0, j))));

/** An operator's `length` is its number of arguments. */
type Operator = (a: Tensor, b: Tensor) => Tensor;

/** The change of a vector or a matrix as it turns about the y axis. */
function turning(a: Tensor): Tensor {
  if (!Array.isArray(a)) return constant(0);
  const outer = [mapTensor(a[2], negate), mapTensor(a[1], () => constant(0)), a[0]];
  const sum = (p: Tensor, q: Tensor): Tensor =>
    Array.isArray(p) ? p.map((item, k) => sum(item, (q as Tensor[])[k])) : add(p, q as Expr);
  return sum(outer, a.map(turning));
}

export interface Calculus {
  axisymmetric?: boolean;
  /** In place of the derivative at a point. */
  derivative?: typeof totalDerivative;
}

/** An axisymmetric field is a 3D one on the plane z = 0, with x as its radius. Along z it only turns, at the rate 1/x. */
export function operatorsIn(dim: number, refuse: Refuse, calculus: Calculus = {}): Map<string, Operator> {
  const { axisymmetric, derivative = totalDerivative } = calculus;
  const axes = COORDINATES.slice(0, dim);
  const rank = (a: Tensor): number => shapeOf(a).length;
  const unfit = (name: string, needs: string, ...args: Tensor[]): never =>
    refuse(`${name} needs ${needs}, but has ${args.map(describeShape).join(' and ')}`);

  function partial(a: Tensor, name: string): Tensor {
    const size = subexpressions(componentsOf(a).map(([, expr]) => expr)).length;
    if (size > MAX_OPERATIONS) refuse(`the derivatives grow past the limit of ${MAX_OPERATIONS} operations`);
    if (!axisymmetric || name !== 'z') return mapTensor(a, (expr) => derivative(expr, name));
    if (shapeOf(a).some((size) => size !== 3))
      unfit('an axisymmetric derivative', 'a scalar, a vector or a 3×3 matrix', a);
    return mapTensor(turning(a), (expr) => multiply(expr, variable(INVERSE_RADIUS)));
  }

  /** Sums a function of each entry along the last index. */
  const contract = (a: Tensor, term: (expr: Expr, k: number) => Expr): Tensor =>
    rank(a) === 1 ? add(...(a as Expr[]).map(term)) : (a as Tensor[]).map((row) => contract(row, term));

  function grad(a: Tensor): Tensor {
    if (rank(a) > 1) unfit('grad', 'a scalar or a vector', a);
    const columns = axes.map((x) => partial(a, x));
    return rank(a) === 0 ? columns : transpose(columns);
  }

  function div(a: Tensor): Tensor {
    if (shapeOf(a).at(-1) !== dim) unfit(`div in ${dim}D`, `a vector of ${dim} or a matrix`, a);
    const along = axes.map((x) => partial(a, x) as Tensor[]);
    const diagonal = (rows: Tensor[]): Expr => add(...rows.map((row, k) => (row as Expr[])[k]));
    return rank(a) === 1 ? diagonal(along) : (a as Tensor[]).map((_, i) => diagonal(along.map((rows) => rows[i])));
  }

  /** a × b, given the product of a's entry i with b's entry j. In 2D it is the one entry out of the plane. */
  function wedge(size: number, product: (i: number, j: number) => Expr): Tensor {
    const entry = (i: number, j: number): Expr => subtract(product(i, j), product(j, i));
    return size === 2 ? entry(0, 1) : [entry(1, 2), entry(2, 0), entry(0, 1)];
  }

  function curl(a: Tensor): Tensor {
    if (dim === 2 && rank(a) === 0) return [partial(a, 'y'), negate(partial(a, 'x') as Expr)];
    // A scalar is a potential along z, whose curl is a flow in the plane.
    if (axisymmetric && rank(a) === 0) return curl([constant(0), constant(0), a]);
    if (dim === 1 || shapeOf(a).join() !== `${dim}`)
      unfit(`curl in ${dim}D`, 'a vector of that size, or a scalar in 2D', a);
    return wedge(dim, (i, j) => (partial(a, axes[i]) as Expr[])[j]);
  }

  function cross(a: Tensor, b: Tensor): Tensor {
    if (!['2 2', '3 3'].includes(`${shapeOf(a)} ${shapeOf(b)}`)) unfit('cross', 'two vectors of 2 or of 3', a, b);
    return wedge(shapeOf(a)[0], (i, j) => multiply((a as Expr[])[i], (b as Expr[])[j]));
  }

  function transpose(a: Tensor): Tensor {
    if (rank(a) !== 2) unfit('transpose', 'a matrix', a);
    const rows = a as Expr[][];
    return rows[0].map((_, j) => rows.map((row) => row[j]));
  }

  function dot(a: Tensor, b: Tensor): Tensor {
    // Books write convection as dot(u, grad(u)) and UFL as dot(grad(u), u). Both mean the same here.
    if (rank(a) === 1 && rank(b) === 2) return dot(b, a);
    if (rank(a) === 0 || shapeOf(a).at(-1) !== shapeOf(b)[0]) unfit('dot', 'vectors or matrices that fit', a, b);
    if (rank(b) === 2) return transpose((transpose(b) as Tensor[]).map((column) => dot(a, column)));
    return contract(a, (u, k) => multiply(u, (b as Expr[])[k]));
  }

  function outer(a: Tensor, b: Tensor): Tensor {
    if (rank(a) !== 1 || rank(b) !== 1) unfit('outer', 'two vectors', a, b);
    return mapTensor(a, (u) => mapTensor(b, (v) => multiply(u, v)));
  }

  function square(name: string, a: Tensor): Expr[][] {
    const [rows, columns] = shapeOf(a);
    return columns && rows === columns ? (a as Expr[][]) : unfit(name, 'a square matrix', a);
  }

  const tr = (a: Tensor): Tensor => add(...square('tr', a).map((row, k) => row[k]));
  const sym = (a: Tensor): Tensor =>
    square('sym', a).map((row, i, all) => row.map((entry, j) => multiply(constant(0.5), add(entry, all[j][i]))));

  /** Expansion by minors takes n! steps. */
  function small(name: string, a: Tensor): Expr[][] {
    const rows = square(name, a);
    return rows.length <= MAX_INVERTED ? rows : unfit(name, `a matrix of up to ${MAX_INVERTED} rows`, a);
  }

  const det = (a: Tensor): Tensor => determinant(small('det', a));

  function inv(a: Tensor): Tensor {
    const rows = small('inv', a);
    const whole = determinant(rows);
    if (whole.value === 0) refuse('this matrix has no inverse');
    return rows.map((row, i) => row.map((_, j) => divide(cofactor(rows, j, i), whole)));
  }

  function inner(a: Tensor, b: Tensor): Tensor {
    if (shapeOf(a).join() !== shapeOf(b).join()) unfit('inner', 'two of one shape', a, b);
    const others = componentsOf(b);
    return add(...componentsOf(a).map(([, entry], k) => multiply(entry, others[k][1])));
  }

  return new Map<string, Operator>([
    ...['t', ...COORDINATES].map((name): [string, Operator] => [`d${name}`, (a) => partial(a, name)]),
    ...Object.entries({ grad, div, curl, cross, dot, outer, inner, transpose, sym, tr, det, inv }),
    ['laplacian', (a) => (axisymmetric ? div(grad(a)) : mapTensor(a, (u) => div(grad(u))))],
  ]);
}
