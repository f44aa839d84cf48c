// The VTK cells over which a field can be integrated: their shape functions at the points of a quadrature rule.
import { simplexRule } from '../../solver/fem/quadrature.js';
import { type CellType, isSimplex } from '../core/cell-types.js';

export interface CellRule {
  dim: number;
  weights: number[];
  /** By quadrature point and node. */
  shapes: number[][];
  /** By quadrature point, reference direction and node. */
  derivatives: number[][][];
}

/** The value of each node's shape function at a point of the reference cell. */
type ShapeFunctions = (point: number[]) => number[];

/** The size of the reference simplex is 1 / dim!. */
const FACTORIALS = [1, 1, 2, 6];

function simplexFunctions({ degree, edges = [] }: CellType): ShapeFunctions {
  return (point) => {
    const barycentric = [point.reduce((rest, x) => rest - x, 1), ...point];
    if (degree === 1) return barycentric;
    const ofCorners = barycentric.map((l) => l * (2 * l - 1));
    const ofEdges = edges.map(([a, b]) => 4 * barycentric[a] * barycentric[b]);
    return [...ofCorners, ...ofEdges];
  };
}

function multilinearFunctions({ corners = [] }: CellType): ShapeFunctions {
  return (point) =>
    corners.map((corner) => point.reduce((product, x, axis) => product * (corner[axis] === 1 ? x : 1 - x), 1));
}

function shapeFunctionsOf(type: CellType): ShapeFunctions | undefined {
  if (isSimplex(type) && type.degree <= 2) return simplexFunctions(type);
  const isBox = type.shape === 'quadrilateral' || type.shape === 'hexahedron';
  return isBox && type.degree === 1 ? multilinearFunctions(type) : undefined;
}

/** Exact for the square of an error one degree above the cell's, with a margin. A box is a product of lines. */
function quadrature(type: CellType): { point: number[]; weight: number }[] {
  const { dim, degree } = type;
  const exactness = 2 * degree + 5;
  if (isSimplex(type))
    return simplexRule(dim, exactness).map(({ at, weight }) => ({
      point: at.slice(1),
      weight: weight / FACTORIALS[dim],
    }));
  const line = simplexRule(1, exactness);
  let rule = [{ point: [] as number[], weight: 1 }];
  for (let axis = 0; axis < dim; axis++)
    rule = rule.flatMap(({ point, weight }) =>
      line.map((next) => ({ point: [...point, next.at[1]], weight: weight * next.weight })),
    );
  return rule;
}

export function cellRule(type: CellType): CellRule | undefined {
  const shapesAt = shapeFunctionsOf(type);
  if (!shapesAt) return undefined;
  const rule = quadrature(type);
  // A central difference is exact here, since no shape function is more than quadratic.
  const derivative = (point: number[], axis: number): number[] => {
    const [ahead, behind] = [0.5, -0.5].map((shift) => shapesAt(point.with(axis, point[axis] + shift)));
    return ahead.map((value, node) => value - behind[node]);
  };
  return {
    dim: type.dim,
    weights: rule.map(({ weight }) => weight),
    shapes: rule.map(({ point }) => shapesAt(point)),
    derivatives: rule.map(({ point }) => point.map((_, axis) => derivative(point, axis))),
  };
}
