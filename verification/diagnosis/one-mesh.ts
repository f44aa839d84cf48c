// What a single mesh can show, where no order tells a mistake from the scheme's own error.
import { norm, total } from '../core/sums.js';
import type { Measured } from '../fields/errors.js';
import { type Evidence, variationOf } from './evidence.js';
import type { Explanation } from './explain.js';
import { noiseOf } from './factors.js';
import { type Interior, sizeOf } from './interior.js';

/** Generous constants of a scheme's error, in powers of the step over the solution's own length or time. */
const IN_SPACE = 0.5;
const IN_TIME = 0.3;
/** A residual stands out from this multiple of its noise on. */
const ABOVE_NOISE = 3;
/** One whole term that leaves under this share, of a residual over this share of the terms, fits too well for chance. */
const NO_CHANCE = 0.05;
const NOTICEABLE = 0.02;

/** Simplices are smaller than the spacing of their points. */
const spacingOf = ({ errors, field, sizes }: Measured): number =>
  errors.h * Math.max(1, field.cells.length / sizes.length) ** (1 / (field.dim || 1));

/** The error and the residual that a scheme of these orders may have, as shares of the solution and of the terms. */
function allowedShare({ finest }: Evidence, { probes, axes }: Interior, order: number, timeOrder: number): number {
  const { times, level } = finest;
  const rate = Math.max(probes.rateAlong(axes.replace('t', '')), 1 / Math.max(...probes.balls.extents));
  const h = spacingOf(level.measured[0]);
  // Without a series, the time step is taken to resolve the solution as well as the mesh does.
  const interval = (times[times.length - 1] - times[0]) / (times.length - 1) || 0;
  const resolution = probes.lacksRates ? rate * h : interval * probes.rateAlong('t');
  return IN_SPACE * (rate * h) ** order + IN_TIME * resolution ** timeOrder;
}

/** Whether an error or the residual is more than the finest mesh allows. */
export function standsOut(evidence: Evidence, interior: Interior): boolean {
  const { problem, ladder, options, finest } = evidence;
  const { probes, readings } = interior;
  const highest = Math.max(...problem.unknowns.map(({ order }) => order));
  const share = (lower: number): number =>
    allowedShare(
      evidence,
      interior,
      Math.max(ladder.expect - lower, Math.min(ladder.expect, 1)),
      Math.min(options.expect ?? 1, 2),
    );
  const reading = readings[readings.length - 1];
  const ofTerms = Math.max(total(probes.terms.map(norm)), 1);
  if (sizeOf(reading) > Math.max(share(0) * ofTerms, ABOVE_NOISE * noiseOf(reading))) return true;
  return finest.level.measured.some((each, k) => {
    const allowed = share(Math.min(highest - problem.unknowns[k].order, 1)) * variationOf(each);
    return !(each.errors.errorNodal <= Math.max(allowed, each.floor));
  });
}

/** A change to the equation must be twice a first-order scheme's residual, or fit so well that it is no chance. */
export function isPlain(evidence: Evidence, interior: Interior, { chosen, left }: Explanation): boolean {
  const { probes, limit, suspects } = interior;
  const size = norm(limit.residual);
  const ofTerms = Math.max(...probes.terms.map(norm));
  if (size > 2 * allowedShare(evidence, interior, 1, 1) * ofTerms) return true;
  const isSingle = chosen.length === 1 && suspects[chosen[0]].kind === 'whole';
  return isSingle && left < NO_CHANCE * size && probes.balls.axes.length > 1 && size > NOTICEABLE * ofTerms;
}
