// The equation is the right one, but its residual falls at too low an order.
import { brief } from '../../core/format-number.js';
import { FALLING } from '../evidence.js';
import { ORDER_SLACK } from '../interior.js';
import { bestLag } from '../lags.js';
import type { Rule } from './rule.js';

/** A part that is off its place shows if it leaves under this share of the residual. */
const SHOWS_IN_SPACE = 0.3;
/** An error with this share of its peak on the boundary may have come from there. */
const AT_BOUNDARY = 0.9;

export const scheme: Rule = (evidence) => {
  const { interior, isLow, converges, ladder, problem } = evidence;
  const falls = interior?.falls ?? NaN;
  if (!interior || !isLow || !converges || interior.holds) return undefined;
  if (!(falls > FALLING && falls < ladder.expect - ORDER_SLACK)) return undefined;
  // With one time, the unknown ∂ₜe of an error from the boundary, or of any wave, leaves such a residual too.
  const isInDoubt = interior.isStill || (interior.probes.lacksRates && (evidence.rim?.outermost ?? 1) > AT_BOUNDARY);
  if (isInDoubt && !((bestLag(interior, interior.axes.replace('t', ''), false)?.share ?? 1) < SHOWS_IN_SPACE))
    return undefined;
  const inTime = problem.isUnsteady ? ' If there is none, refine the time step alone.' : '';
  return {
    cause: 'scheme',
    summary: `The factors go to 1 with h, but the equation holds only to order ${brief(falls, 2)} inside. Look for a low-order ingredient, such as upwinding, a one-sided difference, or a coefficient taken at the wrong place.${inTime}`,
  };
};
