// The equation holds inside, and the error is largest at the boundary.
import { norm } from '../../core/sums.js';
import type { Evidence } from '../evidence.js';
import { sizeOf } from '../interior.js';
import { decayOf, isRightInside, isSpread, velocityAtStart } from '../start.js';
import { type Rule, undecided } from './rule.js';

/** The error peaks at the boundary if it has this share of its peak there. */
const PEAKS = 0.9;
/** A wave or a system has no maximum principle, so there this share will do, if the equation surely holds. */
const PEAKS_WITHOUT_PRINCIPLE = 0.5;
/** Outermost values with under this share of the peak are exact. */
const EXACT = 0.05;
/** On fewer cells across than this, a peak one cell from the boundary is as near to the middle. */
const FEWEST_CELLS = 12;
/** From so many points across, the balls are small enough to rule out a thin seam. */
const RESOLVES_LAYER = 24;
/** The error solves the equation without forcing if its derivatives cancel to this share. */
const CANCELS = 0.12;
/** What is left of a wrong start peaks at a flux boundary too. It is known by a decay that leaves under this share. */
const MOSTLY_DECAYS = 0.15;

function cancels({ interior }: Evidence): boolean {
  const reading = interior?.readings.at(-1);
  if (!interior || !reading || interior.isStill) return false;
  const share = sizeOf(reading) / norm(interior.probes.sharesOf(reading.errors).map(norm));
  return share < CANCELS;
}

export const boundary: Rule = (evidence) => {
  const { isLow, interior, wrong } = evidence;
  if (!isLow || !interior || !(isRightInside(evidence) || cancels(evidence)) || !evidence.rim) return undefined;
  const { outermost, near, side } = evidence.rim;
  if (near > PEAKS_WITHOUT_PRINCIPLE && evidence.finest.times.length === 1 && (decayOf(evidence) ?? 1) < MOSTLY_DECAYS)
    return undecided(
      `the condition at the boundary ${side} is wrong`,
      'the initial value is',
      'save the first time too',
    );
  // A wave that starts wrongly is about as large at a flux boundary as anywhere.
  const velocity = velocityAtStart(evidence);
  if (velocity && (outermost < PEAKS || isSpread(velocity))) return undefined;
  // A seam or a poor first step also costs one order, and a mesh of a few cells cannot tell their errors from a layer.
  const isCoarse = wrong.sizes.length < RESOLVES_LAYER ** interior.probes.balls.axes.length;
  if (isCoarse && evidence.converges && evidence.problem.isUnsteady && outermost > EXACT)
    return undecided(
      `the condition at the boundary ${side} is of low order`,
      'a seam or the first step is',
      'refine the mesh further',
    );
  const lead = `The equation holds inside, and the error of ${wrong.field.name}`;
  if (outermost > (interior.holds ? PEAKS_WITHOUT_PRINCIPLE : PEAKS) || (outermost > EXACT && near > PEAKS))
    return {
      cause: 'boundary',
      boundary: side,
      summary: `${lead} peaks at the boundary ${side}. Look at the condition there, and at how it is imposed.`,
    };
  if (near < PEAKS || wrong.sizes.length < FEWEST_CELLS ** interior.probes.balls.axes.length) return undefined;
  return {
    cause: 'boundary',
    boundary: side,
    summary: `${lead} jumps to its peak next to the boundary ${side}, whose own values are right. Look at how those enter the equations of their neighbours.`,
  };
};
