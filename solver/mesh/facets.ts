// The facets on the boundary of a mesh.
import { cached } from '../cached.js';
import { range } from '../linalg/vector.js';
import { geometryOf } from './geometry.js';
import type { Mesh } from './mesh.js';
import { numberFacets } from './topology.js';

export interface Facet {
  cell: number;
  /** The corner of the cell that is not on it. */
  opposite: number;
  points: number[];
  /** It points outwards, and is as long as the facet is large. */
  normal: number[];
}

export const boundaryFacets = cached((mesh: Mesh): Facet[] => {
  const { dim, cells } = mesh;
  const { volumes, inverses } = geometryOf(mesh);
  const { ofCell, uses } = numberFacets(mesh);
  return range(ofCell.length)
    .filter((place) => uses[ofCell[place]] === 1)
    .map((place) => {
      const cell = Math.floor(place / (dim + 1));
      const opposite = place % (dim + 1);
      // |F| n = −d |K| ∇λ, for the barycentric coordinate λ of the opposite corner.
      const normal = range(dim).map((axis) => {
        const gradients = range(dim).map((a) => inverses[(cell * dim + a) * dim + axis]);
        const gradient = opposite > 0 ? gradients[opposite - 1] : -gradients.reduce((a, b) => a + b);
        return -dim * volumes[cell] * gradient;
      });
      const points = [...cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1))].toSpliced(opposite, 1);
      return { cell, opposite, points, normal };
    });
});
