// The equation fails in one part of the domain, and holds in the rest.
import { coordinateText } from '../sides.js';
import { percent } from '../wording.js';
import type { Rule } from './rule.js';

/** An error with this share of its peak on the boundary may have come from there. */
const FROM_BOUNDARY = 0.5;
/** With one time, spots over this share of each extent may be those of a rough ∂ₜe, as a loose tolerance leaves. */
const SCATTERED = 0.8;

export const region: Rule = (evidence) => {
  const { domain, isLow } = evidence;
  const found = isLow && evidence.spots?.region;
  if (!domain || !found) return undefined;
  // A wave from the boundary fills a region too, and one time cannot show that it obeys the equation.
  if (evidence.interior?.isStill && (evidence.rim?.outermost ?? 1) > FROM_BOUNDARY) return undefined;
  const { low, high, share } = found;
  const isScattered = domain.axes.every((axis) => high[axis] - low[axis] > SCATTERED * domain.extents[axis]);
  if (isScattered && evidence.interior?.probes.lacksRates) return undefined;
  const ranges = domain.axes.map((axis) => {
    const [from, to] = [low, high].map((end) => coordinateText(end[axis], domain.extents[axis], 3));
    return from === to ? `${'xyz'[axis]} = ${from}` : `${from} ≤ ${'xyz'[axis]} ≤ ${to}`;
  });
  return {
    cause: 'region',
    region: { low, high },
    summary: `The equation fails only on ${percent(share)} of the interior, within ${ranges.join(', ')}. Look at what is special there: a material block, the seam between two ranks, or the bounds of a loop.`,
  };
};
