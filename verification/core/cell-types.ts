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
  /** Absent where each cell has its own number of nodes. */
  nodes?: number;
  /** Where the corners lie in the reference cell. They are a cell's first nodes. */
  corners?: readonly (readonly number[])[];
  /** Pairs of corners. At degree 2, the nodes after the corners lie on these edges, in this order. */
  edges?: readonly Edge[];
}

type ReferenceCell = Pick<CellType, 'dim' | 'shape' | 'corners' | 'edges'>;

// prettier-ignore
const REFERENCE = {
  line: {
    dim: 1, shape: 'line',
    corners: [[0], [1]],
    edges: [[0, 1]],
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
  },
  hexahedron: {
    dim: 3, shape: 'hexahedron',
    corners: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
  },
  voxel: {
    dim: 3, shape: 'hexahedron',
    corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]],
    edges: [[0, 1], [1, 3], [3, 2], [2, 0], [4, 5], [5, 7], [7, 6], [6, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
  },
  wedge: {
    dim: 3, shape: 'wedge',
    corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
    edges: [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
  },
  pyramid: {
    dim: 3, shape: 'pyramid',
    corners: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4]],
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
  quadraticHexahedron: { vtk: 25, name: 'quadratic hexahedron', dim: 3, shape: 'hexahedron', degree: 2, nodes: 20 },
  biquadraticQuadrilateral: { vtk: 28, vtkLagrange: 70, name: 'biquadratic quadrilateral', ...quadrilateral, degree: 2, nodes: 9 },
  triquadraticHexahedron: { vtk: 29, name: 'triquadratic hexahedron', dim: 3, shape: 'hexahedron', degree: 2, nodes: 27 },
  polyhedron: { vtk: 42, name: 'polyhedron', dim: 3, shape: 'polyhedron', degree: 1 },
} satisfies Record<string, CellType>;

const ALL: CellType[] = Object.values(CELL_TYPES);
const BY_NUMBER = new Map(ALL.map((type) => [type.vtk, type]));

export const cellTypeNumbered = (vtk: number): CellType | undefined => BY_NUMBER.get(vtk);

/** The type of a cell in a file. There is none if its number is unknown, or does not go with that many nodes. */
export function cellTypeOf(vtk: number, nodes: number): CellType | undefined {
  const type = ALL.find((other) => other.vtkLagrange === vtk && other.nodes === nodes) ?? BY_NUMBER.get(vtk);
  return (type?.nodes ?? nodes) === nodes ? type : undefined;
}

export const isSimplex = ({ dim, corners }: CellType): boolean => corners?.length === dim + 1;

export const simplexType = (dim: number, nodes: number): CellType | undefined =>
  ALL.find((type) => isSimplex(type) && type.dim === dim && type.nodes === nodes);
