import { cached } from '../cached.js';
import { product, transposeBlocks } from '../linalg/product.js';
import { concatenate, range } from '../linalg/vector.js';
import type { Element, Shapes } from './element.js';
import { simplexRule } from './quadrature.js';

/** Exact for the convection form (degree 5), and fine enough for forcing and observations. */
export const ASSEMBLY_DEGREE = 7;
/** Finer, so that an error norm does not share the assembly's blind spots. */
export const NORM_DEGREE = 9;

/** Functions at the quadrature points of the reference cell. Each table is indexed [function][point]. */
export interface Tabulation {
  weights: Float64Array;
  barycentric: Float64Array;
  value: Float64Array;
  /** [a][node][point] = ∂φ/∂ξₐ */
  derivative: Float64Array;
  pressure: Float64Array;
}

const tabulations = cached<Element, Map<number, Tabulation>>(() => new Map());

export function tabulate(element: Element, degree = ASSEMBLY_DEGREE): Tabulation {
  const known = tabulations(element).get(degree);
  if (known) return known;
  const { dim, pieces, nodes } = element;
  const rule = simplexRule(dim, degree);
  const points = pieces.flatMap((piece) =>
    rule.map(({ at }) =>
      range(dim + 1).map((v) => at.reduce((sum, share, k) => sum + share * nodes[piece.nodes[k]][v], 0)),
    ),
  );
  const shapes = points.map((at) => element.shapesAt(at));
  const table = (rows: Float64Array[]): Float64Array => transposeBlocks(concatenate(rows), rows.length, rows[0].length);
  const pick = (part: (shapes: Shapes) => Float64Array): Float64Array => table(shapes.map(part));
  const tabulation = {
    weights: new Float64Array(pieces.flatMap(() => rule.map(({ weight }) => weight / pieces.length))),
    barycentric: table(points.map((at) => new Float64Array(at))),
    value: pick(({ value }) => value),
    derivative: pick(({ derivative }) => concatenate(derivative)),
    pressure: pick(({ pressure }) => pressure),
  };
  tabulations(element).set(degree, tabulation);
  return tabulation;
}

/** All products f_i g_j …, as one table whose first factor's index varies slowest. */
export function outer(points: number, ...tables: Float64Array[]): Float64Array {
  return tables.reduce((left, right) => {
    const both = new Float64Array((left.length * right.length) / points);
    for (let i = 0, at = 0; i < left.length; i += points) {
      for (let j = 0; j < right.length; j += points)
        for (let q = 0; q < points; q++) both[at++] = left[i + q] * right[j + q];
    }
    return both;
  });
}

/** The mean over the reference cell of all products f_i g_j …; the last index varies fastest. */
export function meanOfProducts({ weights }: Tabulation, ...tables: Float64Array[]): Float64Array {
  const points = weights.length;
  const last = tables[tables.length - 1];
  return product(
    outer(points, weights, ...tables.slice(0, -1)),
    transposeBlocks(last, last.length / points, points),
    points,
  );
}
