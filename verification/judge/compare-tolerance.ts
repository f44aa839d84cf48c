// When a value counts as equal to its golden value.
import { type Column, findColumn, listNames } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Cell } from '../core/results.js';

/** One number for all columns, or numbers by column, where "*" stands for the rest. */
export type PerColumn = number | Readonly<Record<string, number>>;

export interface Tolerances {
  /** The default is 1e-8. */
  rtol?: PerColumn;
  /** The default is four roundings of the column's largest golden value. */
  atol?: PerColumn;
  /** Columns in which NaN and infinity pass, where the golden value is the same. */
  allowNan?: readonly string[];
}

/** A value passes if |actual − golden| ≤ atol + rtol·|golden|. */
export interface Tolerance {
  rtol: number;
  atol: number;
  allowNan: boolean;
}

export function largestFinite(values: Float64Array): number {
  let largest = 0;
  for (const value of values) if (Math.abs(value) > largest && Number.isFinite(value)) largest = Math.abs(value);
  return largest;
}

/** One rounding of the largest value, in the precision in which it was stored. */
export function rounding({ values, single }: Pick<Column, 'values' | 'single'>): number {
  return (single ? 2 ** -23 : Number.EPSILON) * largestFinite(values);
}

const byName = (given?: PerColumn): [string, number][] =>
  typeof given === 'number' ? [['*', given]] : Object.entries(given ?? {});

/** Refuses a negative tolerance, and a name that is no column, since a misspelt one would silently do nothing. */
export function checkTolerances({ rtol, atol, allowNan = [] }: Tolerances, columns: readonly { name: string }[]): void {
  const numbers = [...byName(rtol), ...byName(atol)];
  const bad = numbers.find(([, value]) => !(Number.isFinite(value) && value >= 0));
  if (bad) throw new InputError(`A tolerance must be a number that is 0 or more, but is ${bad[1]}.`);
  for (const name of [...numbers.map(([key]) => key).filter((key) => key !== '*'), ...allowNan])
    if (!findColumn(columns, name))
      throw new InputError(`A tolerance is given for "${name}", but the columns are ${listNames(columns)}.`);
}

/** `columns` are all the golden ones: a tolerance for "T" must not reach "t" where both exist. */
export function toleranceOf(
  golden: Column,
  { rtol, atol, allowNan = [] }: Tolerances = {},
  columns: readonly { name: string }[] = [golden],
): Tolerance {
  const means = (name: string): boolean => findColumn(columns, name)?.name === golden.name;
  const pick = (given?: PerColumn): number | undefined =>
    (byName(given).find(([name]) => name !== '*' && means(name)) ?? byName(given).find(([name]) => name === '*'))?.[1];
  return { rtol: pick(rtol) ?? 1e-8, atol: pick(atol) ?? 4 * rounding(golden), allowNan: allowNan.some(means) };
}

export function allowance(golden: number, { rtol, atol }: Tolerance): number {
  return atol + rtol * Math.abs(golden);
}

/** The difference as a share of its allowance. Unequal text, and NaN that is not allowed, give infinity. */
export function excess(actual: Cell, golden: Cell, tolerance: Tolerance): number {
  if (typeof actual !== 'number' || typeof golden !== 'number') return actual === golden ? 0 : Infinity;
  if (!Number.isFinite(actual) || !Number.isFinite(golden))
    return tolerance.allowNan && Object.is(actual, golden) ? 0 : Infinity;
  if (actual === golden) return 0;
  const share = Math.abs(actual - golden) / allowance(golden, tolerance);
  return Number.isNaN(share) ? Infinity : share;
}

export function isWithin(actual: Cell, golden: Cell, tolerance: Tolerance): boolean {
  return excess(actual, golden, tolerance) <= 1;
}
