// Tells a cell whose points are listed from another corner, or mirrored, from one that is twisted.
import { CELL_TYPES, type CellType, cellTypeOf, type Edge, isSimplex } from '../core/cell-types.js';

function edgesOf({ shape, edges = [] }: CellType, nodes: number): readonly Edge[] {
  if (shape !== 'polygon') return edges;
  return Array.from({ length: nodes }, (_, node) => [node, (node + 1) % nodes]);
}

/** The edges of a cell as text that does not depend on their order or direction. */
function edgeKey(type: CellType, points: Int32Array): string {
  const keys = edgesOf(type, points.length).map(([from, to], edge) => {
    const ends = [Math.min(points[from], points[to]), Math.max(points[from], points[to])];
    // Writers differ in the order of a Lagrange hexahedron's edges.
    const middle =
      type.degree === 2 && type.corners && type.vtk !== CELL_TYPES.hexahedron.vtkLagrange
        ? [points[type.corners.length + edge]]
        : [];
    return [...ends, ...middle].join();
  });
  return keys.sort().join(' ');
}

/** Whether two lists of the same points join them alike. A type whose edges are not listed passes. */
export function sameEdges(vtk: number, first: Int32Array, second: Int32Array): boolean {
  if (first.every((point, k) => point === second[k])) return true;
  const type = cellTypeOf(vtk, first.length);
  // A linear simplex is the same in any order of its points.
  if (!type || (isSimplex(type) && type.degree === 1)) return true;
  return edgeKey(type, first) === edgeKey(type, second);
}
