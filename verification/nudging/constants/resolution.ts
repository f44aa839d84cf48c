// A1: an upper bound of C₁H in ‖φ − I_H φ‖ ≤ C₁H‖∇φ‖, for every φ that vanishes on the boundary.
import { cached } from '../../../solver/cached.js';
import { Observation, type ObservationOperator } from '../../../solver/flow/observation.js';
import { largest, range } from '../../../solver/linalg/vector.js';
import { brief } from '../../core/format-number.js';
import type { Interval } from './interval.js';
import { shapesOf, type Shape } from './observation-cells.js';
import { boundingBox, diameterOf, offset, type Point } from './coordinates.js';
import { spectralNorm } from './spectral-norm.js';

export interface Resolution {
  c1h: number;
  /** H, the largest diameter of a cell. */
  diameter: number;
  /** The C₁ that cells of these shapes keep as they shrink. */
  c1: number;
  evidence: string;
}

const widthOf = ([low, high]: Interval): number => high - low;

function* permutations(points: Point[]): Generator<Point[]> {
  if (points.length === 0) yield [];
  for (const first of points)
    for (const rest of permutations(points.filter((other) => other !== first))) yield [first, ...rest];
}

/**
 * A convex cell has the constant diameter/π (Payne and Weinberger). The simplex 1 ≥ x ≥ y ≥ z ≥ 0 has 1/π, because its
 * mirror images fill the unit cube; and any simplex is its image under the matrix of three edges that form a path. The
 * same holds in 2D. The search for the best path ends at a constant that is small `enough`.
 */
function convexConstant(corners: Point[], enough: number): number {
  let length = diameterOf(corners);
  if (corners.length === corners[0].length + 1) {
    for (const path of permutations(corners)) {
      if (length / Math.PI <= enough) break;
      length = Math.min(length, spectralNorm(path.slice(1).flatMap((corner, k) => offset(corner, path[k]))));
    }
  }
  return length / Math.PI;
}

/**
 * Extended by zero, φ differs from its mean on any cell by at most (longest side/π)·‖∇φ‖ over a box around that cell.
 * This returns the largest sum of those squared constants over boxes that overlap, found on a grid that they cover
 * outwards.
 */
function overlappingBoxes(shapes: Shape[], domain: Interval[]): number {
  const size = domain.length === 2 ? 512 : 96;
  const sums = new Float64Array(size ** domain.length);
  for (const { points } of shapes) {
    const box = boundingBox(points);
    const weight = (largest(box.map(widthOf)) / Math.PI) ** 2;
    const cover = (axis: number, base: number): void => {
      const [from, to] = box[axis].map((x) => (size * (x - domain[axis][0])) / widthOf(domain[axis]));
      for (let i = Math.floor(from); i < Math.min(size, to); i++) {
        if (axis === 0) sums[base * size + i] += weight;
        else cover(axis - 1, base * size + i);
      }
    };
    cover(domain.length - 1, 0);
  }
  return sums.reduce((most, sum) => Math.max(most, sum));
}

export const resolutionOf = cached((observation: ObservationOperator): Resolution => {
  if (!(observation instanceof Observation))
    return {
      c1h: Infinity,
      diameter: Infinity,
      c1: Infinity,
      evidence: 'Point values are not bounded in H¹, so no C₁H exists for sensors.',
    };
  const { space, groups } = observation;
  if (!groups) return { c1h: 0, diameter: 0, c1: 0, evidence: 'I_H is the identity, so C₁H = 0.' };
  const shapes = shapesOf(space.mesh, groups);
  const diameter = largest(shapes.map(({ points }) => diameterOf(points)));
  const domain = boundingBox(shapes.flatMap(({ points }) => points));
  const nonConvex = shapes.filter(({ convex }) => !convex);
  const ofConvex = shapes.reduce(
    (most, { points, convex }) => Math.max(most, convex ? convexConstant(points, most) : 0),
    0,
  );
  const routes: [number, string][] = [
    [
      1 / (Math.PI * Math.hypot(...range(space.dim).map((axis) => 1 / widthOf(domain[axis])))),
      "by Friedrichs' inequality on the whole domain",
    ],
  ];
  if (nonConvex.length === 0)
    routes.push([ofConvex, `by Poincaré's inequality on each of ${shapes.length} convex cells`]);
  else {
    const square = Math.min(ofConvex ** 2 + overlappingBoxes(nonConvex, domain), overlappingBoxes(shapes, domain));
    const cause = `${nonConvex.length} of ${shapes.length} cells are not convex; nested meshes give a smaller constant`;
    routes.push([Math.sqrt(square), `by Poincaré's inequality on overlapping boxes (${cause})`]);
  }
  const [c1h, route] = routes.reduce((best, other) => (other[0] < best[0] ? other : best));
  return {
    c1h,
    diameter,
    c1: routes[1][0] / diameter,
    evidence: `C₁H ≤ ${brief(c1h)} with H = ${brief(diameter)}, ${route}.`,
  };
});
