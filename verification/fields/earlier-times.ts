// An error may pass through zero, or die away, by the time that is judged. So the earlier times of a series count too.
import { distinctTimes } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { floorOf, measureNodal } from './errors.js';
import { type Field, fieldOf, meshOf } from './field.js';
import type { Trial } from './plain-cause.js';
import { placed } from './target.js';

/** So many times are read, and of a large field as many as hold this many values. */
const TIMES = { most: 16, fewest: 5 };
const MOST_VALUES = 4e6;
/** Its multiples fall in step with no period, as an even stride would. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Two levels hold the same time if they differ by under this share of the run. */
const SAME_TIME = 0.1;
/** So many first steps may be of a lower order, as the pressure is after the start of a multistep scheme. */
const FIRST_STEPS = 3;
/** Saved times that reach beyond this share of the run are no single steps. */
const EARLY = 0.2;
/** Intervals that differ by under this share of the run may have been equal before their ends were printed. */
const NEARLY_EVEN = 0.02;
/** A start with no more distinct values is a state of rest, a step, or a pressure that is not yet computed. */
const FEW_VALUES = 4;

/** The error of a level at one time. */
export interface Moment {
  time: number;
  /** The root mean square of the error where values are stored. */
  error: number;
  /** The largest value of the field, and the error that its round-off allows. */
  size: number;
  floor: number;
}

/** The saved times before the one that is judged. A solution without t may be the end of an iteration, and has none. */
export function earlierTimes({ data, measured: { field, exact, versus }, options }: Trial): number[] {
  const { time: last, start } = field;
  if (versus || last === undefined || start === undefined || !exact.some(({ names }) => names.includes('t'))) return [];
  const times = distinctTimes(meshOf(data, field.name, exact.length, placed(data, options))).map(({ time }) => time);
  return times.filter((time) => time < last - 1e-6 * (last - start));
}

export const nearest = (times: number[], wanted: number): number =>
  times.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a), Infinity);

/** The times after the first at which the levels, from coarse to fine, are compared. */
export function comparedTimes(levels: Trial[]): number[] {
  const all = levels.map(earlierTimes);
  const fewest = all.reduce((a, b) => (b.length < a.length ? b : a));
  const finest = all[all.length - 1];
  const { time: last = 0, start = 0, values } = levels[levels.length - 1].measured.field;
  const savesEachStep = finest.length > fewest.length;
  const from = Math.min(finest[savesEachStep ? FIRST_STEPS : 0] ?? last, start + EARLY * (last - start));
  const isShared = (time: number): boolean =>
    all.every((own) => Math.abs(nearest(own, time) - time) <= SAME_TIME * (last - start));
  const times = fewest.filter((time) => nearest(finest, time) > from && isShared(time));
  const count = Math.max(TIMES.fewest, Math.min(TIMES.most, Math.floor(MOST_VALUES / values.length)));
  if (times.length <= count) return times;
  const picks = Array.from({ length: count }, (_, k) => Math.floor(((k * GOLDEN_RATIO) % 1) * times.length));
  return times.filter((_, k) => picks.includes(k));
}

const fieldAt = ({ data, measured: { field, exact }, options }: Trial, time: number): Field =>
  fieldOf(data, field.name, exact.length, { ...placed(data, options), time });

/** At the saved times nearest to these. One that cannot be read, or that --where leaves out, gives nothing. */
export function momentsOf(level: Trial, wanted: number[]): Moment[] {
  const saved = earlierTimes(level);
  return wanted.flatMap((each) => {
    const time = nearest(saved, each);
    try {
      const field = fieldAt(level, time);
      const { errors, sums } = measureNodal(field, level.measured.exact, placed(level.data, level.options));
      const size = sums.largestValue;
      return { time, error: errors.errorNodal, size, floor: floorOf(field, Float64Array.of(size)) };
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** An error that is not a number is the largest. */
export const peakOf = (moments: Moment[]): Moment | undefined =>
  moments.find(({ error }) => Number.isNaN(error)) ?? moments.toSorted((a, b) => b.error - a.error)[0];

/** The latest time that shows the peak well leaves a diagnosis the longest history. */
export function tellingTime(moments: Moment[], peak: Moment): number {
  return (moments.findLast(({ error }) => error > peak.error / 2) ?? peak).time;
}

/** How much of an error may be due to a time that is printed with few digits, such as 0.333. */
export function errorOfClock(level: Trial, { time, error }: Moment): number {
  const times = [...earlierTimes(level), level.measured.field.time ?? NaN];
  const intervals = times.slice(1).map((next, k) => next - times[k]);
  const changes = intervals.slice(1).map((next, k) => Math.abs(next - intervals[k]));
  const run = times[times.length - 1] - times[0];
  const jitter = changes.reduce((most, own) => (own < NEARLY_EVEN * run ? Math.max(most, own) : most), 0);
  const [digits, exponent] = Math.abs(time).toExponential().replace('.', '').split('e');
  const rounding = Math.min(jitter, 10 ** (Number(exponent) + 1 - digits.length) / 2);
  if (!(rounding > 1e-12 * Math.abs(time))) return 0;
  const field = fieldAt(level, time);
  const squares = [time - rounding, time + rounding].map((other) => {
    field.time = other;
    return measureNodal(field, level.measured.exact, placed(level.data, level.options)).errors.errorNodal ** 2;
  });
  // |e + d|² + |e − d|² = 2|e|² + 2|d|²
  return Math.sqrt(Math.max((squares[0] + squares[1]) / 2 - error ** 2, 0));
}

export function isPiecewiseConstant(level: Trial, time: number): boolean {
  const seen = new Set<number>();
  return fieldAt(level, time).values.every((value) => seen.add(value).size <= FEW_VALUES);
}
