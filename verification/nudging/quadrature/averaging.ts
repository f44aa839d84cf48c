// I_H from its definition, as a second opinion on the solver's Observation.
import type { Points } from '../../../solver/fem/points.js';
import { range } from '../../../solver/linalg/vector.js';
import { locatorOf } from '../../../solver/mesh/locate.js';
import { cellCount, type Mesh } from '../../../solver/mesh/mesh.js';
import { cornersOf } from '../constants/coordinates.js';
import type { Samples } from './quadrature.js';

/** A centroid this close to a face, in barycentric coordinates, belongs to either side. */
const ON_FACE = 1e-9;

/** d! times the signed volume of a simplex. */
export function determinant([origin, ...others]: number[][]): number {
  const [a, b, c = [0, 0, 1]] = others.map((corner) => [0, 1, 2].map((i) => (corner[i] ?? 0) - (origin[i] ?? 0)));
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

function holds(corners: number[][], point: number[]): boolean {
  const whole = determinant(corners);
  return corners.every((_, k) => determinant(corners.map((own, j) => (j === k ? point : own))) / whole >= -ON_FACE);
}

/**
 * The coarse cell that holds each fine cell's centroid. The solver's locator is believed only when signed volumes
 * confirm it, or when no cell holds the centroid, so it settles no more than what the definition leaves open.
 */
function coarseCellsOf(fine: Mesh, coarse: Mesh): number[] {
  const candidates = range(cellCount(coarse)).map((cell) => cornersOf(coarse, cell));
  return range(cellCount(fine)).map((cell) => {
    const corners = cornersOf(fine, cell);
    const centroid = range(fine.dim).map((axis) => corners.reduce((sum, at) => sum + at[axis], 0) / corners.length);
    const proposed = locatorOf(coarse)(Float64Array.from(centroid)).cell;
    if (holds(candidates[proposed], centroid)) return proposed;
    const found = candidates.findIndex((candidate) => holds(candidate, centroid));
    return found < 0 ? proposed : found;
  });
}

/** I_H on values at the points of a whole mesh. */
export function averaging({ space, table: { weights } }: Points, coarse: Mesh | 'full'): (field: Samples) => Samples {
  if (coarse === 'full') return (field) => field;
  const owners = coarseCellsOf(space.mesh, coarse);
  const volumes = owners.map((_, cell) => Math.abs(determinant(cornersOf(space.mesh, cell))));
  const totals = new Float64Array(cellCount(coarse));
  owners.forEach((owner, cell) => (totals[owner] += volumes[cell]));
  return (field) =>
    field.map((values) => {
      const means = new Float64Array(totals.length);
      owners.forEach((owner, cell) => {
        let mean = 0;
        for (let q = 0; q < weights.length; q++) mean += weights[q] * values[cell * weights.length + q];
        means[owner] += (mean * volumes[cell]) / totals[owner];
      });
      const averaged = new Float64Array(values.length);
      owners.forEach((owner, cell) => averaged.fill(means[owner], cell * weights.length, (cell + 1) * weights.length));
      return averaged;
    });
}

/** Every fine cell lies within one coarse cell. Only then does I_H average over the coarse cells themselves. */
export const isNested = (fine: Mesh, coarse: Mesh): boolean =>
  coarseCellsOf(fine, coarse).every((owner, cell) =>
    cornersOf(fine, cell).every((corner) => holds(cornersOf(coarse, owner), corner)),
  );
