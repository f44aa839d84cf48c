// The supremum of a matrix of formulas in the spectral norm, by branch and bound over cells and times.
import { COORDINATES, type Expr } from '../../../solver/formula/index.js';
import { range } from '../../../solver/linalg/vector.js';
import { cellCount, type Mesh } from '../../../solver/mesh/mesh.js';
import { compileEnclosure, type Interval } from './interval.js';
import { boundingBox, cornersOf, offset, type Point } from './coordinates.js';
import { spectralNorm } from './spectral-norm.js';

/** The search stops at this relative gap, or after so many cuts. Either way its upper end is a bound. */
const GAP = 1e-4;
const MOST_CUTS = 3000;

interface Piece {
  corners: Point[];
  times: Interval;
  upper: number;
}

const middle = ([low, high]: Interval): number => (low + high) / 2;
const halfway = (a: Point, b: Point): Point => a.map((x, axis) => (x + b[axis]) / 2);

function normBound(entries: Interval[]): number {
  if (!entries.flat().every(Number.isFinite)) return Infinity;
  const ofMagnitudes = spectralNorm(entries.map(([low, high]) => Math.max(-low, high)));
  const ofRadii = spectralNorm(entries.map(([low, high]) => (high - low) / 2));
  const bound = Math.min(ofMagnitudes, spectralNorm(entries.map(middle)) + ofRadii);
  return Number.isNaN(bound) ? Infinity : bound;
}

/** The distinct projections of the cells onto some axes, each as points whose hull it is. Only those need a search. */
function projectionsOf(mesh: Mesh, axes: number[]): Point[][] {
  const projections = new Map<string, Point[]>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const flat = cornersOf(mesh, cell).map((corner) => corner.map((x, axis) => (axes.includes(axis) ? x : 0)));
    const box = boundingBox(flat);
    const points = axes.length > 1 ? flat : [0, 1].map((end) => box.map((side) => side[end]));
    const distinct = new Map(points.map((point) => [point.join(), point]));
    projections.set([...distinct.keys()].sort().join(';'), [...distinct.values()]);
  }
  return [...projections.values()];
}

/** The norm comes within rounding of `lower` somewhere, and exceeds `upper` nowhere on the mesh for 0 ≤ t ≤ end. */
export function supremumOfNorm(matrix: Expr[], mesh: Mesh, end: number): { lower: number; upper: number } {
  const enclose = compileEnclosure(matrix);
  const used = new Set(matrix.flatMap(({ names }) => names));
  const boundOn = (corners: Point[], t: Interval): number =>
    normBound(
      enclose({ ...Object.fromEntries(boundingBox(corners).map((side, axis) => [COORDINATES[axis], side])), t }),
    );
  const axes = range(mesh.dim).filter((axis) => used.has(COORDINATES[axis]));
  const piece = (corners: Point[], times: Interval): Piece => ({ corners, times, upper: boundOn(corners, times) });

  let lower = 0;
  function sample(points: Point[], times: number[]): void {
    for (const point of points)
      for (const value of times.map((t) => boundOn([point], [t, t])))
        if (value < Infinity) lower = Math.max(lower, value);
  }

  /** Halves the time range or the longest edge, whichever the enclosure owes more of its width to. */
  function cut({ corners, times }: Piece): Piece[] {
    const now = middle(times);
    const length = ([i, j]: number[]): number => Math.hypot(...offset(corners[i], corners[j]));
    const edges = corners.flatMap((_, i) => range(i + 1).map((j) => [i, j]));
    const edge = edges.reduce((longest, other) => (length(other) > length(longest) ? other : longest));
    const centre = halfway(corners[edge[0]], corners[edge[1]]);
    sample([centre], [now]);
    if (used.has('t') && (axes.length === 0 || boundOn(corners, [now, now]) <= boundOn([centre], times)))
      return [piece(corners, [times[0], now]), piece(corners, [now, times[1]])];
    return edge.map((moved) => piece(corners.with(moved, centre), times));
  }

  const highest = (pieces: Piece[]): Piece => pieces.reduce((best, other) => (other.upper > best.upper ? other : best));
  let pieces = projectionsOf(mesh, axes).map((corners) => piece(corners, [0, end]));
  sample(highest(pieces).corners, [0, end]);
  for (let cuts = 0; cuts < MOST_CUTS && used.size > 0 && highest(pieces).upper > (1 + GAP) * lower;) {
    const threshold = (lower + highest(pieces).upper) / 2;
    pieces = pieces.flatMap((own) => (own.upper >= threshold && cuts++ < MOST_CUTS ? cut(own) : [own]));
  }
  return { lower, upper: highest(pieces).upper };
}
