// The search for the point of the unit cube with the least slack. It holds no randomness, and runs nothing itself.

export type Point = number[];

export interface Sample {
  point: Point;
  /** Infinite where there is nothing to judge. */
  slack: number;
}

export interface Landscape {
  /** The points of one call may be evaluated together. */
  slacksAt(points: Point[]): Promise<number[]>;
  /** A constraint that costs next to nothing to ask about. */
  admits(point: Point): boolean;
  spent(): boolean;
}

const MOST_AXES_FOR_ALL_CORNERS = 6;
/** A descent ends when its slacks differ by this share of both the way left to zero and the way it has come. */
const SETTLED = 0.02;
const SMALLEST_SIMPLEX = 2e-5;
/** Points that were evaluated before cost no budget, so the budget alone might never end a descent. */
const MOST_MOVES_PER_AXIS = 200;
const BISECTIONS = 17;
const MOST_STARTS = 200;

/** Faults like the ends of a range, which even draws never hit. Many axes get only the lowest and the highest corner. */
export function corners(axes: number): Point[] {
  const patterns = axes <= MOST_AXES_FOR_ALL_CORNERS ? Array.from({ length: 2 ** axes }, (_, k) => k) : [0, -1];
  return patterns.map((pattern) => Array.from({ length: axes }, (_, k) => (pattern >> k) & 1));
}

export const bySlack = (a: { slack: number }, b: { slack: number }): number =>
  a.slack === b.slack ? 0 : a.slack - b.slack;

const along = (from: Point, to: Point, share: number): Point => from.map((x, k) => x + share * (to[k] - x));
const distance = (a: Point, b: Point): number => Math.hypot(...a.map((x, k) => x - b[k]));
const centreOf = (samples: Sample[]): Point =>
  samples[0].point.map((_, k) => samples.reduce((sum, { point }) => sum + point[k], 0) / samples.length);

/** The best samples, led by those with no better one nearby, since each of these may lie in a basin of its own. */
export function startsAmong(samples: Sample[]): Sample[] {
  const best = samples.toSorted(bySlack).slice(0, MOST_STARTS);
  const axes = best[0].point.length;
  const nearby = Math.sqrt(axes) * samples.length ** (-1 / axes);
  const leads = best.filter(({ point }, k) => best.slice(0, k).every((other) => distance(point, other.point) > nearby));
  return [...new Set([...leads, ...best])];
}

/** Brings a point back to the edge of what is admitted, where the worst case usually lies. */
function retracted(point: Point, anchor: Point, admits: Landscape['admits']): Point {
  let outside = point.map((x) => Math.min(1, Math.max(0, x)));
  if (admits(outside)) return outside;
  let inside = anchor;
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = along(inside, outside, 0.5);
    if (admits(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** Nelder–Mead from `start`, with a first simplex of these `steps`. `typical` is the slack of an ordinary point. */
export async function descend(start: Sample, steps: number[], typical: number, landscape: Landscape): Promise<void> {
  const { slacksAt, admits, spent } = landscape;
  const sample = async (points: Point[]): Promise<Sample[]> =>
    (await slacksAt(points)).map((slack, k) => ({ point: points[k], slack }));
  const neighbours = steps.map((step, k) => {
    const [up, down] = [step, -step].map((move) =>
      retracted(start.point.with(k, start.point[k] + move), start.point, admits),
    );
    return distance(up, start.point) >= distance(down, start.point) ? up : down;
  });
  let simplex = [start, ...(await sample(neighbours))];

  for (let move = 0; move < MOST_MOVES_PER_AXIS * steps.length && !spent(); move++) {
    simplex.sort(bySlack);
    const kept = simplex.slice(0, -1);
    const [best, runnerUp, last] = [kept[0], kept[kept.length - 1], simplex[kept.length]];
    if (last.slack - best.slack <= SETTLED * Math.min(Math.abs(best.slack), Math.abs(typical - best.slack))) return;
    if (simplex.every(({ point }) => distance(point, best.point) < SMALLEST_SIMPLEX)) return;

    const centre = centreOf(kept);
    const anchor = admits(centre) ? centre : best.point;
    const towardsLast = async (share: number): Promise<Sample> =>
      (await sample([retracted(along(centre, last.point, share), anchor, admits)]))[0];
    const reflected = await towardsLast(-1);
    if (reflected.slack < best.slack) {
      const expanded = await towardsLast(-2);
      simplex = [...kept, expanded.slack < reflected.slack ? expanded : reflected];
    } else if (reflected.slack < runnerUp.slack && distance(reflected.point, centre) > SMALLEST_SIMPLEX) {
      simplex = [...kept, reflected];
    } else {
      const contracted = await towardsLast(0.5);
      const halved = (): Point[] =>
        simplex.slice(1).map(({ point }) => retracted(along(best.point, point, 0.5), best.point, admits));
      simplex = contracted.slack < last.slack ? [...kept, contracted] : [best, ...(await sample(halved()))];
    }
  }
}

/** Moves a failing point towards the origin while it still `fails`: first whole axes, then each by bisection. */
export async function shrink(start: Point, fails: (point: Point) => Promise<boolean>): Promise<Point> {
  let point = start;
  const tryAt = async (axis: number, x: number): Promise<boolean> => {
    const failed = await fails(point.with(axis, x));
    if (failed) point = point.with(axis, x);
    return failed;
  };
  for (const axis of start.keys()) await tryAt(axis, 0);
  for (const axis of start.keys()) {
    if (await tryAt(axis, 0)) continue;
    for (let [k, holds] = [0, 0]; k < BISECTIONS; k++) {
      const middle = (holds + point[axis]) / 2;
      if (!(await tryAt(axis, middle))) holds = middle;
    }
  }
  return point;
}
