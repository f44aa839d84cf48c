// The VTK cells over which a field can be integrated: their shape functions at the points of a quadrature rule.
import { simplexRule } from '../../solver/fem/quadrature.js';

export interface CellRule {
  dim: number;
  weights: number[];
  /** By quadrature point and node. */
  shapes: number[][];
  /** By quadrature point, reference direction and node. */
  slopes: number[][][];
}

interface Shape {
  dim: number;
  simplex: boolean;
  degree: number;
  at(point: number[]): number[];
}

/** VTK numbers the mid-edge nodes of a simplex after its corners, in this order. */
const EDGES = ['01', '12', '02', '03', '13', '23'].map((edge) => [...edge].map(Number));

function simplex(dim: number, degree: number): Shape {
  const at = (point: number[]): number[] => {
    const corners = [point.reduce((rest, x) => rest - x, 1), ...point];
    if (degree === 1) return corners;
    const edges = EDGES.slice(0, (dim * (dim + 1)) / 2);
    return [...corners.map((l) => l * (2 * l - 1)), ...edges.map(([a, b]) => 4 * corners[a] * corners[b])];
  };
  return { dim, simplex: true, degree, at };
}

/** Each word is a corner of the unit square or cube. */
function box(corners: string): Shape {
  const nodes = corners.split(' ');
  const at = (point: number[]): number[] =>
    nodes.map((node) => point.reduce((product, x, axis) => product * (node[axis] === '1' ? x : 1 - x), 1));
  return { dim: nodes[0].length, simplex: false, degree: 1, at };
}

/** The first type is the classical one; the second, the Lagrange cell that has the same nodes. */
const SHAPES: [types: number[], nodes: number, Shape][] = [
  [[3, 68], 2, simplex(1, 1)],
  [[21, 68], 3, simplex(1, 2)],
  [[5, 69], 3, simplex(2, 1)],
  [[22, 69], 6, simplex(2, 2)],
  [[10, 71], 4, simplex(3, 1)],
  [[24, 71], 10, simplex(3, 2)],
  [[8], 4, box('00 10 01 11')],
  [[9, 70], 4, box('00 10 11 01')],
  [[11], 8, box('000 100 010 110 001 101 011 111')],
  [[12, 72], 8, box('000 100 110 010 001 101 111 011')],
];

export const OTHER_CELL_NAMES: Record<number, string | undefined> = {
  4: 'polyline',
  6: 'triangle strip',
  7: 'polygon',
  13: 'wedge',
  14: 'pyramid',
  23: 'quadratic quadrilateral',
  25: 'quadratic hexahedron',
  28: 'biquadratic quadrilateral',
  29: 'triquadratic hexahedron',
  42: 'polyhedron',
};

/** Exact for the square of an error one degree above the cell's, with a margin. A box is a product of lines. */
function quadrature({ dim, simplex, degree }: Shape): { point: number[]; weight: number }[] {
  const exactness = 2 * degree + 5;
  if (simplex)
    return simplexRule(dim, exactness).map(({ at, weight }) => ({
      point: at.slice(1),
      weight: weight / [1, 1, 2, 6][dim],
    }));
  const line = simplexRule(1, exactness);
  let rule = [{ point: [] as number[], weight: 1 }];
  for (let axis = 0; axis < dim; axis++)
    rule = rule.flatMap(({ point, weight }) =>
      line.map((next) => ({ point: [...point, next.at[1]], weight: weight * next.weight })),
    );
  return rule;
}

export function cellRule(type: number, nodes: number): CellRule | undefined {
  const shape = SHAPES.find(([types, count]) => types.includes(type) && count === nodes)?.[2];
  if (!shape) return undefined;
  const rule = quadrature(shape);
  // A central difference is exact here, since no shape function is more than quadratic.
  const slope = (point: number[], axis: number): number[] => {
    const [ahead, behind] = [0.5, -0.5].map((shift) => shape.at(point.with(axis, point[axis] + shift)));
    return ahead.map((value, node) => value - behind[node]);
  };
  return {
    dim: shape.dim,
    weights: rule.map(({ weight }) => weight),
    shapes: rule.map(({ point }) => shape.at(point)),
    slopes: rule.map(({ point }) => point.map((_, axis) => slope(point, axis))),
  };
}
