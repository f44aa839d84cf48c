import type { Numbering } from '../linalg/layout.js';
import { range } from '../linalg/vector.js';
import { cellCount, pointCount, type Mesh } from './mesh.js';

/**
 * Numbers the faces, such as edges or facets, that cells share. `local` lists the corners of each face of a cell, and
 * `uses` counts the cells around each face.
 */
export function numberFaces(mesh: Mesh, local: readonly number[][]): Numbering & { uses: number[] } {
  const { dim, cells } = mesh;
  const points = pointCount(mesh);
  const numbers = new Map<number, number>();
  const uses: number[] = [];
  const ofCell = new Int32Array(cellCount(mesh) * local.length);
  for (let base = 0, at = 0; base < cells.length; base += dim + 1) {
    for (const corners of local) {
      // The least, the greatest and the sum name up to three points, in any order.
      let [least, greatest, sum] = [points, 0, 0];
      for (const corner of corners) {
        least = Math.min(least, cells[base + corner]);
        greatest = Math.max(greatest, cells[base + corner]);
        sum += cells[base + corner];
      }
      const key = ((sum - least - greatest) * points + least) * points + greatest;
      const face = numbers.get(key) ?? uses.length;
      if (face === uses.length) {
        numbers.set(key, face);
        uses.push(0);
      }
      uses[face]++;
      ofCell[at++] = face;
    }
  }
  return { count: uses.length, perCell: local.length, ofCell, uses };
}

/** The sides of the cells. Facet k of a cell lies opposite its corner k, and is on the boundary if it has one use. */
export function numberFacets(mesh: Mesh): Numbering & { uses: number[] } {
  const corners = range(mesh.dim + 1);
  return numberFaces(
    mesh,
    corners.map((opposite) => corners.filter((corner) => corner !== opposite)),
  );
}
