// What the first times of a series show of how the run began.
import { norm } from '../core/sums.js';
import { lengthsOf } from '../fields/errors.js';
import { combined } from './balance.js';
import { type Evidence, FALLING, ordersOf } from './evidence.js';
import { fit } from './factors.js';
import { type History, sizeOfError, type Snapshot } from './history.js';
import { ORDER_SLACK } from './interior.js';
import { isWave } from './problem.js';

/** An error with under this share of its peak at the boundary was not made there. */
const NOT_FROM_BOUNDARY = 0.5;
/** An error that is fed from inside or from the boundary grows as t^1.5 or faster. A wrong velocity makes it grow as t. */
const LINEAR_GROWTH = 1.2;
/** The first interval is short if the error still grows at this power of t over the second. Later, any error swings. */
const STILL_GROWING = 0.7;
/** An error at the start counts if it is at least this share of the last one. A stable problem magnifies it little. */
const COUNTS = 0.1;
/** An error decays if its rate times the length of the run is over this. Less is the noise of one that stands. */
const DECAYS = 0.15;
/** A start is right if its error is under this share of the next one. */
const STARTS_RIGHT = 0.1;
/** A smooth error fills over this share of the domain: a sine fills 0.8 in 1D and 0.53 in 3D, and a layer its width. */
const SPREAD = 0.35;

/** Of the size of some snapshot, between the two finest levels. NaN if one lacks it. */
function orderOfSnapshots({ histories, ladder }: Evidence, of: (history: History) => Snapshot | undefined): number {
  const sizes = histories
    .slice(-2)
    .map(of)
    .map((snapshot) => (snapshot ? sizeOfError(snapshot) : NaN));
  return ordersOf(sizes, ladder.steps)[0] ?? NaN;
}

/** The residual inside is too small to have made the error, or falls at the full order where the error does not. */
export function isRightInside(evidence: Evidence): boolean {
  const { interior, ladder } = evidence;
  if (!interior || interior.isStill) return false;
  return interior.holds || (interior.falls ?? 0) > ladder.expect - ORDER_SLACK || evidence.spots?.cancels === true;
}

/** Neither the interior nor the boundary made the error, which leaves the start. */
export const isFromStart = (evidence: Evidence): boolean =>
  isRightInside(evidence) && (evidence.rim?.near ?? 1) < NOT_FROM_BOUNDARY && !evidence.spots?.region;

/** The first unknown whose error at the first time is large, and does not fall as it should. */
export function wrongAtStart(evidence: Evidence): number | undefined {
  const { finest, problem, ladder } = evidence;
  const [first] = finest.times;
  // At a later time any mistake has made an error, so there the other sources must be ruled out.
  if (finest.times.length < 2 || (first !== 0 && !isFromStart(evidence))) return undefined;
  return [...problem.unknowns.keys()].find((k) => {
    const { errors, floor } = finest.level.measured[k];
    const evolves = problem.jets.some((jet) => jet.unknown === problem.unknowns[k] && jet.axes.includes('t'));
    const isLarge = evolves && sizeOfError(finest.at(k, first)) > Math.max(COUNTS * errors.errorNodal, floor);
    const order = orderOfSnapshots(evidence, (history) =>
      history.times[0] === first ? history.at(k, first) : undefined,
    );
    return isLarge && !(order > (first === 0 ? ladder.expect - 2 * ORDER_SLACK : FALLING));
  });
}

/** With one time: the share of the residual that ∂ₜe = −λe leaves, if λ is clearly positive. */
export function decayOf({ interior, finest }: Evidence): number | undefined {
  if (!interior?.probes.lacksRates || interior.isStill) return undefined;
  const { probes, readings } = interior;
  const { errors } = readings[readings.length - 1];
  const residual = probes.sharesOf(errors).reduce((sum, share) => combined(sum, share, 1));
  const columns = probes.ratesOf(errors);
  const rates = columns.reduce((sum, rate) => combined(sum, rate, 1));
  const [growth] = fit({ residual, columns: [rates] }, [0]).changes;
  if (!(-growth * finest.times[finest.times.length - 1] > DECAYS)) return undefined;
  return fit({ residual, columns }, [...columns.keys()]).left / norm(residual);
}

/** A wave from the boundary has not come far after the first interval, while a wrong start is everywhere at once. */
export function isSpread({ differences, components, samples: { weights } }: Snapshot): boolean {
  let [volume, sum, squares] = [0, 0, 0];
  lengthsOf(differences, components).forEach((size, k) => {
    if (!Number.isFinite(size)) return;
    volume += weights[k];
    sum += weights[k] * size;
    squares += weights[k] * size * size;
  });
  return sum * sum > SPREAD * volume * squares;
}

/** ∂ₜe at the first time of an equation with a second derivative in time, if it is that which makes the error. */
export function velocityAtStart(evidence: Evidence): Snapshot | undefined {
  const { finest, unknown, problem } = evidence;
  const { times } = finest;
  if (times.length < 3 || !isWave(problem)) return undefined;
  const snapshots = times.slice(0, 3).map((time) => finest.at(unknown, time));
  const [start, first, second] = snapshots.map(sizeOfError);
  if (!(start < STARTS_RIGHT * first)) return undefined;
  const growth = Math.log(second / first) / Math.log((times[2] - times[0]) / (times[1] - times[0]));
  const isLinear = growth > STILL_GROWING && growth < LINEAR_GROWTH && !evidence.explanation;
  const isInside = (evidence.rim?.outermost ?? 1) < 1 || isSpread(snapshots[1]);
  if (!(isLinear && isInside) && !isFromStart(evidence)) return undefined;
  return { ...snapshots[1], differences: snapshots[1].differences.map((error) => error / (times[1] - times[0])) };
}
