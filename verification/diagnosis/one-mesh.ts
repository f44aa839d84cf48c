// What a single mesh can show, where no order tells a mistake from the scheme's own error.
import { constant, substitute } from '../../solver/formula/index.js';
import { norm, total } from '../core/sums.js';
import {
  comparedTimes,
  earlierTimes,
  errorOfClock,
  isPiecewiseConstant,
  momentsOf,
  peakOf,
  tellingTime,
} from '../fields/earlier-times.js';
import { lengthsOf, type Measured, weightedRms } from '../fields/errors.js';
import { evaluateAt, exactFor } from '../fields/exact.js';
import { type Evidence, type KnownOrder, variationOf } from './evidence.js';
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

/** Early features may be too sharp for the step, and then the error may be this share of the change since the time before. */
const OF_A_STEP = 0.5;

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

/** At the expected order. An unknown with fewer derivatives than the others may be one order lower. */
function dueShare(evidence: Evidence, interior: Interior, unknown?: number): number {
  const { problem, ladder, options } = evidence;
  const lower = unknown !== undefined && problem.unknowns.some(({ order }) => order > problem.unknowns[unknown].order);
  const order = Math.max(ladder.expect - Number(lower), Math.min(ladder.expect, 1));
  return allowedShare(evidence, interior, order, Math.min(options.expect ?? 1, 2));
}

/** The exact solution where the values are stored. It counts as 0 where it has no value. */
function exactAt({ field, exact, samples }: Measured, time: number): Float64Array {
  const formulas = exact.map((expr) => substitute(expr, { t: constant(time) }));
  return evaluateAt(exactFor(field, formulas), samples.positions).map((value) => value || 0);
}

/** Of the exact solution, since the saved time before this one. */
function changeBefore(measured: Measured, times: number[], time: number): number {
  const before = exactAt(measured, times.findLast((each) => each < time) ?? time);
  const change = exactAt(measured, time).map((value, k) => value - before[k]);
  return weightedRms(lengthsOf(change, measured.field.components), measured.samples.weights);
}

/** An error that is more than the mesh allows at an earlier time of a series, though not at the last. */
export function lapseOnOneMesh(evidence: Evidence, interior: Interior): KnownOrder | undefined {
  const { problem, options, finest, ladder } = evidence;
  if (options.time !== undefined) return undefined;
  for (const [unknown, measured] of finest.level.measured.entries()) {
    const upTo = problem.unknowns[unknown].upTo ?? options.upTo;
    const level = { data: finest.level.data, measured, options: { ...options, upTo } };
    const starts = momentsOf(level, earlierTimes(level).slice(0, 1)).filter(
      ({ time, error }) => Number.isFinite(error) && !isPiecewiseConstant(level, time),
    );
    const moments = [...starts, ...momentsOf(level, comparedTimes([level]))];
    const peak = peakOf(moments);
    if (!peak) continue;
    // The solution may pass through zero too, so the error is held against the largest that it has been.
    const variation = Math.max(
      variationOf(measured),
      ...moments.map(({ time }) => variationOf(measured, exactAt(measured, time))),
    );
    const allowed = Math.max(
      dueShare(evidence, interior, unknown) * variation,
      OF_A_STEP * changeBefore(measured, finest.times, peak.time),
      peak.floor,
    );
    if (peak.error <= allowed || peak.error <= allowed + errorOfClock(level, peak)) continue;
    const outcome = { verdict: 'fail', summary: '' } as const;
    const time = tellingTime(moments, peak);
    return { steps: ladder.steps, order: NaN, unknown, outcome, time: time === starts[0]?.time ? undefined : time };
  }
  return undefined;
}

/** Whether an error or the residual is more than the finest mesh allows. */
export function standsOut(evidence: Evidence, interior: Interior): boolean {
  const { finest } = evidence;
  const { probes, readings } = interior;
  const reading = readings[readings.length - 1];
  const ofTerms = Math.max(total(probes.terms.map(norm)), 1);
  if (sizeOf(reading) > Math.max(dueShare(evidence, interior) * ofTerms, ABOVE_NOISE * noiseOf(reading))) return true;
  return finest.level.measured.some((each, k) => {
    const allowed = dueShare(evidence, interior, k) * variationOf(each);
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
