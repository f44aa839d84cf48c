/** A conforming mesh of triangles or tetrahedra. Cells may have either orientation; every point belongs to a cell. */
export interface Mesh {
  readonly dim: 2 | 3;
  /** `dim` coordinates for each point. */
  readonly points: Float64Array;
  /** `dim + 1` point numbers for each cell. */
  readonly cells: Int32Array;
  /** Groups of facets, each with the names that it goes by. A facet is its `dim` points. */
  readonly groups?: { names: string[]; facets: number[][] }[];
}

export const pointCount = (mesh: Mesh): number => mesh.points.length / mesh.dim;
export const cellCount = (mesh: Mesh): number => mesh.cells.length / (mesh.dim + 1);
