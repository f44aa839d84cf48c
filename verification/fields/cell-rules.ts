// The shape functions of a cell at the points of a quadrature rule, for any type of cell and any placing of its nodes.
import { createRequire } from 'node:module';
import { type QuadraturePoint, simplexRule } from '../../solver/fem/quadrature.js';
import { CELL_TYPES, type CellType, isSimplex } from '../core/cell-types.js';
import { total } from '../core/sums.js';
import { type Point, referenceNodes } from './nodes.js';

export interface CellRule {
  dim: number;
  nodes: number;
  weights: Float64Array;
  /** By quadrature point, then the value and each reference derivative, then node. */
  shapes: Float64Array;
}

/** By node, its shape function's value and then its derivatives. */
export type ShapeFunctions = (point: Point) => number[][];

/** The size of the reference simplex is 1 / dim!. */
export const FACTORIALS = [1, 1, 2, 6];

/** The degrees along each axis of the polynomials that a cell holds. */
function degreesOf(type: CellType): number[][] {
  const { dim, degree, shape, nodes = 0 } = type;
  let all: number[][] = [[]];
  for (let axis = 0; axis < dim; axis++)
    all = all.flatMap((each) => Array.from({ length: (type.degrees?.[axis] ?? degree) + 1 }, (_, k) => [...each, k]));
  const full = all.filter(
    (each) => total(isSimplex(type) ? each : shape === 'wedge' ? each.slice(0, 2) : []) <= degree,
  );
  if (full.length === nodes) return full;
  // A serendipity cell is quadratic in one direction at a time.
  return full.filter((each) => (shape === 'wedge' ? total(each) < 4 : each.filter((k) => k === 2).length < 2));
}

/** Each polynomial as a sum of terms. Up to a quadratic, the bubble xy(1 − x − y) of a triangle is x²y + xy². */
function basisOf(type: CellType): number[][][] {
  if (type !== CELL_TYPES.biquadraticTriangle) return degreesOf(type).map((term) => [term]);
  // prettier-ignore
  return [...basisOf(CELL_TYPES.quadraticTriangle), [[2, 1], [1, 2]]];
}

/** Chebyshev's polynomials on [0, 1] and their derivatives, which keep the Vandermonde matrix well conditioned. */
function chebyshev(x: number, degree: number): number[][] {
  const s = 2 * x - 1;
  const [values, slopes] = [
    [1, s],
    [0, 2],
  ];
  for (let k = 2; k <= degree; k++) {
    values[k] = 2 * s * values[k - 1] - values[k - 2];
    slopes[k] = 4 * values[k - 1] + 2 * s * slopes[k - 1] - slopes[k - 2];
  }
  return [values, slopes];
}

/** A pyramid is a hexahedron whose four upper corners have met. */
function pyramidFunctions(): ShapeFunctions {
  const ofBox = shapeFunctions(CELL_TYPES.hexahedron);
  return (point) => {
    const box = ofBox(point);
    return [...box.slice(0, 4), box[4].map((_, k) => box[4][k] + box[5][k] + box[6][k] + box[7][k])];
  };
}

export function shapeFunctions(type: CellType, nodes: Point[] = referenceNodes(type)): ShapeFunctions {
  if (type.shape === 'pyramid') return pyramidFunctions();
  const { inverse } = createRequire(import.meta.url)('ml-matrix') as typeof import('ml-matrix');
  const basis = basisOf(type);
  /** By derivative (none, then each axis) and polynomial. */
  const polynomials = (point: Point): number[][] => {
    const factors = point.map((x) => chebyshev(x, type.degree));
    const valueOf = (term: number[], along: number): number =>
      term.reduce((product, k, axis) => product * factors[axis][Number(axis === along)][k], 1);
    return [-1, ...point.keys()].map((along) =>
      basis.map((terms) => terms.reduce((sum, term) => sum + valueOf(term, along), 0)),
    );
  };
  const coefficients = inverse(nodes.map((node) => polynomials(node)[0]))
    .transpose()
    .to2DArray();
  return (point) => {
    const rows = polynomials(point);
    return coefficients.map((own) => rows.map((row) => row.reduce((sum, value, k) => sum + value * own[k], 0)));
  };
}

/** Gatermann's rule of degree 7 on a triangle: two barycentric coordinates and a weight, each in its three rotations. */
const TWELVE_POINTS = [
  [0.0623822650944021, 0.0675178670739161, 0.0530340563148726],
  [0.0552254566569266, 0.3215024938519818, 0.0877628174288922],
  [0.0343243029450971, 0.660949196186736, 0.0575500855699632],
  [0.5158423343535917, 0.2777161669763918, 0.1349863740196056],
].flatMap(([a, b, weight]) =>
  [0, 1, 2].map((turn) => ({ at: [0, 1, 2].map((k) => [a, b, 1 - a - b][(k + turn) % 3]), weight })),
);

/** The errors on linear triangles need degree 7, for which a conical product takes 16 points. */
export const leanRule = (dim: number, exactness: number): QuadraturePoint[] =>
  dim === 2 && exactness === 7 ? TWELVE_POINTS : simplexRule(dim, exactness);

/** A box is a product of lines, and a wedge of a triangle and a line. */
function quadrature(type: CellType, exactness: number): { point: Point; weight: number }[] {
  const factors = isSimplex(type) ? [type.dim] : type.shape === 'wedge' ? [2, 1] : Array(type.dim).fill(1);
  let rule = [{ point: [] as Point, weight: 1 }];
  for (const dim of factors)
    rule = rule.flatMap(({ point, weight }) =>
      leanRule(dim, exactness).map((next) => ({
        point: [...point, ...next.at.slice(1)],
        weight: (weight * next.weight) / FACTORIALS[dim],
      })),
    );
  return rule;
}

export function cellRule(type: CellType, exactness: number, nodes?: Point[]): CellRule {
  const shapesAt = shapeFunctions(type, nodes);
  const rule = quadrature(type, exactness);
  const shapes = rule.flatMap(({ point }) => {
    const byNode = shapesAt(point);
    return byNode[0].flatMap((_, derivative) => byNode.map((own) => own[derivative]));
  });
  return {
    dim: type.dim,
    nodes: type.nodes ?? 0,
    weights: Float64Array.from(rule, ({ weight }) => weight),
    shapes: Float64Array.from(shapes),
  };
}
