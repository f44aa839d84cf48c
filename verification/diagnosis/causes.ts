// Weighs the evidence for each cause. A wrong cause is worse than none, so each needs signs of its own.
import type { Measured } from '../fields/errors.js';
import { combined } from './balance.js';
import type { Evidence } from './evidence.js';
import {
  explain,
  type Explanation,
  fit,
  type Limit,
  limitOf,
  noiseOf,
  type Reading,
  uncertainties,
} from './factors.js';
import { norm } from '../core/sums.js';

const sizeOf = ({ best }: Reading): number => norm(best.residual);
const orderOf = (coarse: Reading, fine: Reading, value: (reading: Reading) => number): number =>
  Math.log(value(coarse) / value(fine)) / Math.log(coarse.step / fine.step);

/** A wrong factor stays under refinement: it is the same on two levels, or in two extrapolations. */
function stays({ chosen, changes }: Explanation, readings: Reading[], order: number): boolean {
  const [fine, coarse] = readings.toReversed();
  if (!coarse) return true;
  const agrees = (other: number[], share: number): boolean =>
    norm(combined(other, changes, -1)) <= share * norm(changes);
  if (agrees(fit(coarse.best, chosen).changes, 0.3 * Math.log2(coarse.step / fine.step))) return true;
  return readings.length > 2 && agrees(fit(limitOf(readings.slice(0, -1), order), chosen).changes, 0.2);
}

/**
 * The suspects whose factors differ from 1 by more than their uncertainty, and explain nearly all of the residual.
 * Extrapolation magnifies the noise of a coarse level, so the finest level is also tried alone.
 */
export function wrongTerm(
  { limit, probes, readings }: Evidence,
  order: number,
  stalls: boolean,
): { found: Explanation; limit: Limit } | undefined {
  const tries = readings.length > 1 ? [limit, limitOf(readings.slice(-1), order)] : [limit];
  const noiseIn = ({ residual, others }: Limit): number => norm(combined(residual, others[0].residual, -1));
  for (const tried of tries) {
    const [size, noise] = [norm(tried.residual), noiseIn(tried)];
    const found =
      size > 2.5 * noise &&
      explain(tried, probes.suspects, Math.max((readings.length > 1 ? 0.08 : 0.15) * size, 1.2 * noise));
    if (!found || !(stalls || stays(found, readings, order))) continue;
    const spreads = uncertainties({ ...tried, others: tried.others.slice(0, 1) }, found.chosen);
    if (found.changes.some((change, k) => Math.abs(change) > 2 * spreads[k])) return { found, limit: tried };
  }
  return undefined;
}

/** The residual stands far above the noise of the fit. */
export const isFarAboveNoise = ({ readings }: Evidence): boolean =>
  readings.slice(-2).every((reading) => sizeOf(reading) > 10 * noiseOf(reading));

/** The order at which the residual falls, if it stands clear of the fit's noise on two levels. */
export function residualOrder({ readings }: Evidence): number | undefined {
  const [fine, coarse] = readings.toReversed();
  return coarse && sizeOf(fine) > 2 * noiseOf(fine) && sizeOf(coarse) > 2 * noiseOf(coarse)
    ? orderOf(coarse, fine, sizeOf)
    : undefined;
}

/** The residual, less what a scheme of the expected order leaves, is too small to have made the error. */
export function holdsInside({ probes, limit, readings }: Evidence, measured: Measured[]): boolean {
  const needed = probes.residualFor(measured.map(({ errors }) => errors.errorNodal));
  const noise = norm(combined(limit.residual, limit.others[0].residual, -1));
  const size = Math.min(norm(limit.residual), sizeOf(readings[readings.length - 1]));
  return size < 0.05 * needed || (size < 1.5 * noise && size < 0.5 * needed);
}

/** For a single mesh: the error and the residual that a scheme of this order may have on it, as shares of the solution and of the terms. */
export function allowedShare({ probes, interval }: Evidence, h: number, order: number, timeOrder: number): number {
  const { axes, extents } = probes.balls;
  const rate = Math.max(probes.rateAlong(axes.map((axis) => 'xyz'[axis]).join('')), 1 / Math.max(...extents));
  return 0.5 * (rate * h) ** order + 0.3 * (interval * probes.rateAlong('t')) ** timeOrder;
}
