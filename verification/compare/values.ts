// Holds the values of one column against the golden ones, which stand in the same order.
import { cellAt, type Column, exactInteger } from '../core/dataset.js';
import { unitRoundOff } from '../core/round-off.js';
import { indicesWhere } from '../fields/ghosts.js';
import { allowance, excess, shareOf, statedAllowance, type Tolerance } from './tolerance.js';
import type { Tolerances } from './options.js';

export interface Scan {
  compared: number;
  differing: number;
  /** The largest share of an allowance, and the index that has it. */
  worst: number;
  index: number;
  /** Of that value, or of the norm. Absent unless both are finite numbers. */
  sizes?: { difference: number; allowed: number };
  /** The difference is that of the norm. */
  inNorm?: boolean;
  /** Values that pass only as round-off, and the one that differs most. */
  excused: { count: number; difference: number; index: number };
  /** Values that a norm left out since they stand far apart, to be judged one by one. */
  apart: number;
}

/** Where both columns hold data: finite numbers that are no stated fill values. */
function dataIndices({ values: mine }: Column, { values: theirs }: Column, { fill }: Tolerance): Int32Array {
  return indicesWhere(
    theirs.length,
    (k) => Number.isFinite(mine[k]) && Number.isFinite(theirs[k]) && !fill.includes(theirs[k]),
  );
}

const NONE = new Int32Array(0);

/** `Float64Array.from` would first list them all, at many times the cost. */
function valuesOver(indices: Int32Array, value: (index: number) => number): Float64Array {
  const values = new Float64Array(indices.length);
  for (let k = 0; k < values.length; k++) values[k] = value(indices[k]);
  return values;
}

/** Those that do not stand far apart, or all if that leaves none. */
function plainAmong(indices: Int32Array, { values }: Column, { scale }: Tolerance): Int32Array {
  const isPlain = (index: number): boolean => Math.abs(values[index]) <= scale;
  const plain = indices.every(isPlain) ? indices : indices.filter(isPlain);
  return plain.length > 0 ? plain : indices;
}

/** The constant that brings the most values within their tolerance, or that makes the norm least. */
function bestConstant(gaps: Float64Array, allowed: Float64Array, norm: Tolerances['norm']): number {
  const sorted = gaps.toSorted();
  const median = sorted[sorted.length >> 1];
  if (norm === 'max') return (sorted[0] + sorted[sorted.length - 1]) / 2;
  if (norm === 'l2') return median + gaps.reduce((sum, gap) => sum + (gap - median), 0) / gaps.length;
  const low = gaps.reduce((most, gap, k) => Math.max(most, gap - allowed[k]), -Infinity);
  const high = gaps.reduce((least, gap, k) => Math.min(least, gap + allowed[k]), Infinity);
  if (low > high) return median;
  return median > low && median < high ? median : (low + high) / 2;
}

/** The column without the sign or constant that is left free, and what was taken out. */
export function withoutFreedom(
  actual: Column,
  golden: Column,
  tolerance: Tolerance,
  norm: Tolerances['norm'],
): { column: Column; tolerance: Tolerance; removed?: string } {
  const data = tolerance.upTo ? dataIndices(actual, golden, tolerance) : NONE;
  if (data.length === 0) return { column: actual, tolerance };
  // A suspected marker has no say in the sign or constant, but must follow it like any other value.
  const indices = plainAmong(data, golden, tolerance);
  const [mine, theirs] = [actual.values, golden.values];
  const mapped = (change: (value: number) => number): Column => {
    const values = mine.slice();
    for (const index of data) values[index] = change(mine[index]);
    return { ...actual, values, integers: undefined };
  };
  if (tolerance.upTo === 'sign') {
    const gain = (over: Int32Array): number =>
      over.reduce((sum, k) => sum + Math.abs(mine[k] - theirs[k]) - Math.abs(mine[k] + theirs[k]), 0);
    if ((gain(indices) || gain(data)) <= 0) return { column: actual, tolerance };
    return { column: mapped((value) => -value), tolerance, removed: 'the opposite sign' };
  }
  const gaps = valuesOver(indices, (k) => mine[k] - theirs[k]);
  // The result was rounded at its own level. A level so high that the data drowns in that excuses nothing.
  const level = indices.reduce((most, k) => Math.max(most, Math.abs(mine[k])), 0);
  const drowned = unitRoundOff(golden.single) * level > (golden.single ? 1e-4 : 1e-8) * tolerance.scale;
  const raised = drowned ? tolerance : { ...tolerance, scale: Math.max(tolerance.scale, level) };
  const allowed = valuesOver(indices, (k) => allowance(theirs[k], theirs[k], raised, k));
  const constant = bestConstant(gaps, allowed, norm);
  const removed = constant === 0 ? undefined : `an offset of ${Number(constant.toPrecision(6))}`;
  return { column: mapped((value) => value - constant), tolerance: raised, removed };
}

/** The exact difference, where one of two whole numbers is too long for a double. */
function integerDifference(actual: Column, golden: Column, index: number): number | undefined {
  if (actual.integers?.[index] === undefined && golden.integers?.[index] === undefined) return undefined;
  const [mine, theirs] = [exactInteger(actual, index), exactInteger(golden, index)];
  return mine === undefined || theirs === undefined ? undefined : Math.abs(Number(mine - theirs));
}

function normOf(values: Float64Array, norm: 'max' | 'l2'): number {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (norm === 'max' || largest === 0) return largest;
  return largest * Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

function judgeNorm(
  actual: Column,
  golden: Column,
  tolerance: Tolerance,
  norm: 'max' | 'l2',
  indices: Int32Array,
): Scan {
  const [mine, theirs] = [actual.values, golden.values];
  const over = (value: (index: number) => number): Float64Array => valuesOver(indices, value);
  const gaps = over((k) => integerDifference(actual, golden, k) ?? Math.abs(mine[k] - theirs[k]));
  const roundOff = over((k) =>
    golden.integers?.[k] ? 0 : allowance(mine[k], theirs[k], tolerance, k) - statedAllowance(theirs[k], tolerance),
  );
  const stated = statedAllowance(
    normOf(
      over((k) => theirs[k]),
      norm,
    ),
    tolerance,
  );
  const difference = normOf(gaps, norm);
  // Each value is excused its own round-off, which a small quantity cannot borrow from a large one.
  const unexcused = normOf(
    gaps.map((gap, k) => Math.max(0, gap - roundOff[k])),
    norm,
  );
  const allowed = stated + (difference - unexcused);
  const worst =
    unexcused === 0 ? Math.min(1, shareOf(difference, stated + normOf(roundOff, norm))) : shareOf(difference, allowed);
  const largest = normOf(gaps, 'max');
  const index = indices[gaps.indexOf(largest)];
  const unequal = gaps.reduce((count, gap) => count + Number(gap > 0), 0);
  return {
    compared: indices.length,
    differing: worst > 1 ? unequal : 0,
    worst,
    index,
    sizes: { difference, allowed },
    inNorm: true,
    excused: { count: worst <= 1 && difference > stated ? unequal : 0, difference: largest, index },
    apart: 0,
  };
}

/** Walks the cells that both columns have. Those outside the norm are judged one by one. */
function walk(
  actual: Column,
  golden: Column,
  tolerance: Tolerance,
  norm: Tolerances['norm'],
  inNorm: Int32Array,
): Scan {
  const excused = { count: 0, difference: 0, index: 0 };
  const found: Scan =
    norm && inNorm.length > 0
      ? judgeNorm(actual, golden, tolerance, norm, inNorm)
      : { compared: 0, differing: 0, worst: -1, index: 0, excused, apart: 0 };
  let next = 0;
  const count = Math.min(actual.values.length, golden.values.length);
  for (let index = 0; index < count; index++) {
    if (next < inNorm.length && index === inNorm[next]) {
      next++;
      continue;
    }
    const mine = actual.values[index];
    const theirs = golden.values[index];
    const exact = integerDifference(actual, golden, index);
    const difference = exact ?? Math.abs(mine - theirs);
    const stated = statedAllowance(theirs, tolerance);
    // Most values pass outright and are no worse than an earlier one.
    if (found.worst >= 0 && difference < Infinity && difference <= stated * Math.min(found.worst, 1)) {
      found.compared++;
      continue;
    }
    if (actual.missing?.[index] && Number.isNaN(theirs)) continue;
    // Whole numbers have no round-off.
    const allowed = exact === undefined ? allowance(mine, theirs, tolerance, index) : stated;
    const measured = Number.isFinite(difference);
    const cell = cellAt(golden, index);
    const share = measured ? shareOf(difference, allowed) : excess(cellAt(actual, index), cell, tolerance, index);
    if (share > 0 || typeof cell === 'string' || Number.isFinite(cell)) found.compared++;
    if (share > 1) found.differing++;
    else if (measured && difference > stated) {
      found.excused.count++;
      if (difference > found.excused.difference) Object.assign(found.excused, { difference, index });
    }
    if (share > found.worst)
      Object.assign(found, {
        worst: share,
        index,
        inNorm: false,
        sizes: measured ? { difference, allowed } : undefined,
      });
  }
  return found;
}

/** A norm must hold both with and without the values that stand far apart, so that suspecting them excuses nothing. */
export function scan(actual: Column, golden: Column, tolerance: Tolerance, norm?: Tolerances['norm']): Scan {
  const data = norm ? dataIndices(actual, golden, tolerance) : NONE;
  const whole = walk(actual, golden, tolerance, norm, data);
  const plain = plainAmong(data, golden, tolerance);
  if (plain.length === data.length || whole.differing > 0) return whole;
  return { ...walk(actual, golden, tolerance, norm, plain), apart: data.length - plain.length };
}
