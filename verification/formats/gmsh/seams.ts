// Sides that belong to one cell only, and so count as a wall, although the mesh goes on behind them.
import { cached } from '../../../solver/cached.js';
import { range } from '../../../solver/linalg/vector.js';
import { barycentric } from '../../../solver/mesh/geometry.js';
import { locatorOf } from '../../../solver/mesh/locate.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { numberFacets } from '../../../solver/mesh/topology.js';
import { brief } from '../../core/format-number.js';

/** The position of one side of each kind, as text. */
export interface Seams {
  /** The cell behind it has the same side on other nodes. That is a slit, meant or not. */
  doubled?: string;
  /** The cell behind it does not: there is a hanging node, or an overlap. */
  unmatched?: string;
}

/** A gap under this share of a cell's height is none. It is far above the rounding of a file's coordinates. */
const GAP = 1e-4;

export const seamsOf = cached((mesh: Mesh): Seams => {
  const { dim, points, cells } = mesh;
  const { ofCell, uses } = numberFacets(mesh);
  const locate = locatorOf(mesh);
  const seams: Seams = {};
  for (let at = 0; at < ofCell.length && !seams.unmatched; at++) {
    if (uses[ofCell[at]] > 1) continue;
    const opposite = at % (dim + 1);
    const side = range(dim + 1).map((k) => {
      const point = cells[at - opposite + k];
      return points.subarray(point * dim, (point + 1) * dim);
    });
    const [apex] = side.splice(opposite, 1);
    const centre = range(dim).map((axis) => side.reduce((sum, corner) => sum + corner[axis], 0) / dim);
    const { cell, weights } = locate(centre.map((x, axis) => x + GAP * (x - apex[axis])));
    if (!weights.every((weight) => weight > -GAP / 1000)) continue;
    const shared = side.every((corner) =>
      barycentric(mesh, cell, corner).every((weight) => Math.min(Math.abs(weight), Math.abs(weight - 1)) < 100 * GAP),
    );
    seams[shared ? 'doubled' : 'unmatched'] ??= `(${centre.map((x) => brief(x, 6)).join(', ')})`;
  }
  return seams;
});
