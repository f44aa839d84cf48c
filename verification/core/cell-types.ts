// The kinds of cell that a mesh may hold, with VTK's numbers and VTK's order of nodes.

export type CellShape =
  | 'vertex'
  | 'line'
  | 'triangle'
  | 'quadrilateral'
  | 'polygon'
  | 'tetrahedron'
  | 'hexahedron'
  | 'wedge'
  | 'pyramid'
  | 'polyhedron';

export type Edge = readonly [from: number, to: number];

export interface CellType {
  vtk: number;
  /** The number of VTK's Lagrange cell that, given as many nodes, is this same cell. */
  vtkLagrange?: number;
  name: string;
  dim: number;
  shape: CellShape;
  degree: number;
  /** Of a box whose degree differs between its axes. `degree` is then the highest. */
  degrees?: readonly number[];
  /** Absent where each cell has its own number of nodes. */
  nodes?: number;
  /** Where the corners lie in the reference cell. They are a cell's first nodes. */
  corners?: readonly (readonly number[])[];
  /** Pairs of corners. At degree 2, the nodes after the corners lie on these edges, in this order. */
  edges?: readonly Edge[];
  /** The corners of each side: the ends of a line, or the faces of a solid. Those of a plane cell are its edges. */
  sides?: readonly (readonly number[])[];
}

type ReferenceCell = Pick<CellType, 'dim' | 'shape' | 'corners' | 'edges' | 'sides'>;

// prettier-ignore
const REFERENCE = {
  line: {
    dim: 1, shape: 'line',
    corners: [[0], [1]],
    edges: [[0, 1]],
    sides: [[0], [1]],
  },
  triangle: {
    dim: 2, shape: 'triangle',
    corners: [[0, 0], [1, 0], [0, 1]],
    edges: [[0, 1], [1, 2], [2, 0]],
  },
  quadrilateral: {
    dim: 2, shape: 'quadrilateral',
    corners: [[0, 0], [1, 0], [1, 1], [0, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0]],
  },
  pixel: {
    dim: 2, shape: 'quadrilateral',
    corners: [[0, 0], [1, 0], [0, 1], [1, 1]],
    edges: [[0, 1], [1, 3], [3, 2], [2, 0]],
  },
  tetrahedron: {
    dim: 3, shape: 'tetrahedron',
    corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
    edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
    sides: [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]],
  },
  hexahedron: {
    dim: 3, shape: 'hexahedron',
    corners: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
    sides: [[0, 3, 7, 4], [1, 2, 6, 5], [0, 1, 5, 4], [3, 2, 6, 7], [0, 1, 2, 3], [4, 5, 6, 7]],
  },
  voxel: {
    dim: 3, shape: 'hexahedron',
    corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]],
    edges: [[0, 1], [1, 3], [3, 2], [2, 0], [4, 5], [5, 7], [7, 6], [6, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
    sides: [[0, 2, 6, 4], [1, 3, 7, 5], [0, 1, 5, 4], [2, 3, 7, 6], [0, 1, 3, 2], [4, 5, 7, 6]],
  },
  wedge: {
    dim: 3, shape: 'wedge',
    corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
    edges: [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
    sides: [[0, 1, 2], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  },
  pyramid: {
    dim: 3, shape: 'pyramid',
    corners: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4]],
    sides: [[0, 1, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  },
} satisfies Record<string, ReferenceCell>;

const { line, triangle, quadrilateral, pixel, tetrahedron, hexahedron, voxel, wedge, pyramid } = REFERENCE;

// prettier-ignore
export const CELL_TYPES = {
  vertex: { vtk: 1, name: 'vertex', dim: 0, shape: 'vertex', degree: 0, nodes: 1 },
  polyVertex: { vtk: 2, name: 'set of vertices', dim: 0, shape: 'vertex', degree: 0 },
  line: { vtk: 3, vtkLagrange: 68, name: 'line', ...line, degree: 1, nodes: 2 },
  polyline: { vtk: 4, name: 'polyline', dim: 1, shape: 'line', degree: 1 },
  triangle: { vtk: 5, vtkLagrange: 69, name: 'triangle', ...triangle, degree: 1, nodes: 3 },
  triangleStrip: { vtk: 6, name: 'triangle strip', dim: 2, shape: 'triangle', degree: 1 },
  polygon: { vtk: 7, name: 'polygon', dim: 2, shape: 'polygon', degree: 1 },
  pixel: { vtk: 8, name: 'pixel', ...pixel, degree: 1, nodes: 4 },
  quadrilateral: { vtk: 9, vtkLagrange: 70, name: 'quadrilateral', ...quadrilateral, degree: 1, nodes: 4 },
  tetrahedron: { vtk: 10, vtkLagrange: 71, name: 'tetrahedron', ...tetrahedron, degree: 1, nodes: 4 },
  voxel: { vtk: 11, name: 'voxel', ...voxel, degree: 1, nodes: 8 },
  hexahedron: { vtk: 12, vtkLagrange: 72, name: 'hexahedron', ...hexahedron, degree: 1, nodes: 8 },
  wedge: { vtk: 13, vtkLagrange: 73, name: 'wedge', ...wedge, degree: 1, nodes: 6 },
  pyramid: { vtk: 14, name: 'pyramid', ...pyramid, degree: 1, nodes: 5 },
  quadraticLine: { vtk: 21, vtkLagrange: 68, name: 'quadratic line', ...line, degree: 2, nodes: 3 },
  quadraticTriangle: { vtk: 22, vtkLagrange: 69, name: 'quadratic triangle', ...triangle, degree: 2, nodes: 6 },
  quadraticQuadrilateral: { vtk: 23, name: 'quadratic quadrilateral', ...quadrilateral, degree: 2, nodes: 8 },
  quadraticTetrahedron: { vtk: 24, vtkLagrange: 71, name: 'quadratic tetrahedron', ...tetrahedron, degree: 2, nodes: 10 },
  quadraticHexahedron: { vtk: 25, name: 'quadratic hexahedron', ...hexahedron, degree: 2, nodes: 20 },
  quadraticWedge: { vtk: 26, name: 'quadratic wedge', ...wedge, degree: 2, nodes: 15 },
  biquadraticQuadrilateral: { vtk: 28, vtkLagrange: 70, name: 'biquadratic quadrilateral', ...quadrilateral, degree: 2, nodes: 9 },
  triquadraticHexahedron: { vtk: 29, name: 'triquadratic hexahedron', ...hexahedron, degree: 2, nodes: 27 },
  biquadraticWedge: { vtk: 32, vtkLagrange: 73, name: 'biquadratic wedge', ...wedge, degree: 2, nodes: 18 },
  biquadraticTriangle: { vtk: 34, vtkLagrange: 69, name: 'biquadratic triangle', ...triangle, degree: 2, nodes: 7 },
  cubicLine: { vtk: 35, vtkLagrange: 68, name: 'cubic line', ...line, degree: 3, nodes: 4 },
  polyhedron: { vtk: 42, name: 'polyhedron', dim: 3, shape: 'polyhedron', degree: 1 },
} satisfies Record<string, CellType>;

const ALL: CellType[] = Object.values(CELL_TYPES);
const BY_NUMBER = new Map(ALL.map((type) => [type.vtk, type]));

export const cellTypeNumbered = (vtk: number): CellType | undefined => BY_NUMBER.get(vtk);

export const isSimplex = ({ dim, corners }: CellType): boolean => corners?.length === dim + 1;

const MAX_DEGREE = 8;

/** The Lagrange cells of one shape, from degree 2 up. */
function lagrangeFamily(linear: CellType): CellType[] {
  const { dim, vtkLagrange: vtk = 0 } = linear;
  return Array.from({ length: MAX_DEGREE - 1 }, (_, k) => {
    const degree = k + 2;
    let nodes = 1;
    for (let axis = 1; axis <= dim; axis++)
      nodes = isSimplex(linear) ? (nodes * (degree + axis)) / axis : nodes * (degree + 1);
    return { ...linear, vtk, degree, nodes, name: `Lagrange ${linear.name} of degree ${degree}` };
  });
}

const WITH_LAGRANGE = [
  ...ALL,
  ...ALL.filter(({ vtkLagrange, degree, shape }) => vtkLagrange && degree === 1 && shape !== 'wedge').flatMap(
    lagrangeFamily,
  ),
];

/** The type of a cell in a file. There is none if its number is unknown, or does not go with that many nodes. */
export function cellTypeOf(vtk: number, nodes: number): CellType | undefined {
  const type = BY_NUMBER.get(vtk) ?? WITH_LAGRANGE.find((other) => other.vtkLagrange === vtk && other.nodes === nodes);
  return (type?.nodes ?? nodes) === nodes ? type : undefined;
}

const UNEVEN = new Map<string, CellType>();

/** The type of a cell whose file states its degree along each axis, which the number of nodes alone cannot tell. */
export function cellTypeWithDegrees(vtk: number, nodes: number, stated: ArrayLike<number>): CellType | undefined {
  const linear = ALL.find((type) => type.vtkLagrange === vtk && type.degree === 1);
  const degrees = Array.from(stated).slice(0, linear?.dim);
  // VTK leaves zeros for a cell that needs none.
  if (!linear || isSimplex(linear) || degrees.every((degree) => degree === degrees[0])) return cellTypeOf(vtk, nodes);
  const fits =
    linear.shape !== 'wedge' &&
    degrees.every((degree) => Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE) &&
    degrees.reduce((product, degree) => product * (degree + 1), 1) === nodes;
  if (!fits) return undefined;
  const name = `Lagrange ${linear.name} of degrees ${degrees.join(' × ')}`;
  if (!UNEVEN.has(name)) UNEVEN.set(name, { ...linear, vtk, name, nodes, degrees, degree: Math.max(...degrees) });
  return UNEVEN.get(name);
}

export const cellTypeShaped = (shape: CellShape, nodes: number): CellType | undefined =>
  ALL.find(
    (type) => type.shape === shape && type.nodes === nodes && type !== CELL_TYPES.pixel && type !== CELL_TYPES.voxel,
  );

export const simplexType = (dim: number, nodes: number): CellType | undefined =>
  ALL.find((type) => isSimplex(type) && type.dim === dim && type.nodes === nodes);
