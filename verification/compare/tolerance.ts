// When a value counts as equal to its golden value.
import { type Column, findColumn, listNames } from '../core/dataset.js';
import { borrowed } from '../core/deferred.js';
import { InputError } from '../core/errors.js';
import type { Cell } from '../core/results.js';
import type { Tolerances } from './options.js';
import { columnsNamed, wholeOf } from './parts.js';
import { rounding, unitRoundOff } from '../core/round-off.js';
import { scaleOf, scalesByLabel } from './scale.js';
import { DEFAULT_FLOOR } from '../judge/order.js';

type PerColumn = Tolerances['rtol'];

/** A value passes if |actual − golden| ≤ atol + rtol·|golden|. */
export interface Tolerance {
  rtol: number;
  /** Absent where none was given, so that only round-off is excused. */
  atol?: number;
  allowNan: boolean;
  upTo?: 'sign' | 'constant';
  fill: readonly number[];
  /** Four roundings of 1, in the golden column's precision. */
  roundings: number;
  /** The size of the column's data, and of each value's own quantity where rows are labelled. */
  scale: number;
  scales?: Float64Array;
  /** By how much two values under the floor of round-off may differ. */
  underFloor: number;
}

const byName = (given?: PerColumn): [string, number][] =>
  typeof given === 'number' ? [['*', given]] : Object.entries(given ?? {});

export const keysOf = ({ key = [] }: Tolerances): readonly string[] => (typeof key === 'string' ? [key] : key);

/** Refuses a name that is no column, since a misspelt one would silently do nothing. */
export function checkTolerances(options: Tolerances, columns: readonly { name: string }[]): void {
  const { rtol, atol, allowNan = [], ignore = [], upTo = {}, interpolate } = options;
  const numbers = [...byName(rtol), ...byName(atol)];
  const known = [...new Set(columns.map(({ name }) => name))].map((name) => ({ name }));
  const aligning = [...keysOf(options), ...(interpolate === undefined ? [] : [interpolate])];
  const uses = {
    'A tolerance is given for': [...numbers.map(([key]) => key).filter((key) => key !== '*'), ...allowNan],
    'A sign or constant is left free in': Object.keys(upTo),
    'Rows are to be matched by': aligning,
    'The comparison is to ignore': ignore,
  };
  for (const [use, names] of Object.entries(uses))
    for (const name of names)
      if (columnsNamed(known, name).length === 0)
        throw new InputError(`${use} "${name}", but the columns are ${listNames(known)}.`);
  const compound = aligning.find((name) => !findColumn(known, name));
  if (compound) throw new InputError(`Rows cannot be matched by "${compound}" as a whole; name its parts.`);
  const ignored = aligning.find((name) => ignore.some((other) => findColumn(known, other) === findColumn(known, name)));
  if (ignored) throw new InputError(`Rows are to be matched by "${ignored}", so it cannot be ignored.`);
}

/** `columns` are all the golden ones: a tolerance for "T" must not reach "t" where both exist. */
export function toleranceOf(
  golden: Column,
  options: Tolerances = {},
  columns: readonly Column[] = [golden],
): Tolerance {
  const { rtol, atol, allowNan = [], upTo = {} } = options;
  const means = (name: string): boolean => columnsNamed(columns, name).some((each) => each.name === golden.name);
  const own = (given?: PerColumn): number | undefined =>
    byName(given).find(([name]) => name !== '*' && means(name))?.[1];
  const pick = (given?: PerColumn): number | undefined =>
    own(given) ?? byName(given).find(([name]) => name === '*')?.[1];
  const roundings = 4 * unitRoundOff(golden.single);
  const given = pick(atol);
  const whole = wholeOf(golden.name);
  // A component that should be zero has the round-off of the others.
  const parts =
    whole !== golden.name && golden.values.length > 1
      ? columns.filter(({ name }) => name !== whole && wholeOf(name) === whole)
      : [golden];
  // A number outside the table has no column to give it a scale, and an atol for all is meant for the table.
  const lone = golden.inFooter && own(atol) === undefined && given !== 0;
  const ofColumn = given === undefined ? 4 * rounding(golden) : 0;
  return {
    rtol: pick(rtol) ?? 1e-8,
    atol: given,
    allowNan: allowNan.some(means),
    upTo: Object.entries(upTo).find(([name]) => means(name))?.[1],
    fill: (options.fill ?? []).flatMap((value) => [value, Math.fround(value)]),
    roundings,
    scale: Math.max(0, ...parts.map((part) => scaleOf(borrowed(part)))),
    scales: given === undefined ? scalesByLabel(golden, columns) : undefined,
    underFloor: lone ? 2 * DEFAULT_FLOOR : Math.min(ofColumn, 2 * DEFAULT_FLOOR),
  };
}

/** What the tolerances allow without any excuse for round-off. */
export function statedAllowance(golden: number, { rtol, atol = 0 }: Tolerance): number {
  return atol + rtol * Math.abs(golden);
}

/** `index` is the golden value's place in its column. */
export function allowance(actual: number, golden: number, tolerance: Tolerance, index = 0): number {
  const { atol, roundings, scale, scales, underFloor } = tolerance;
  const roundOff = atol === undefined ? roundings * Math.max(scales?.[index] ?? scale, Math.abs(golden)) : 0;
  const tiny = Math.abs(actual) < DEFAULT_FLOOR && Math.abs(golden) < DEFAULT_FLOOR;
  return statedAllowance(golden, tolerance) + Math.max(roundOff, tiny ? underFloor : 0);
}

/** A difference as a share of its allowance. */
export function shareOf(difference: number, allowed: number): number {
  const share = difference === 0 ? 0 : difference / allowed;
  return Number.isNaN(share) ? Infinity : share;
}

/** The difference as a share of its allowance. Unequal text, and NaN that is not allowed, give infinity. */
export function excess(actual: Cell, golden: Cell, tolerance: Tolerance, index?: number): number {
  if (typeof actual !== 'number' || typeof golden !== 'number') return actual === golden ? 0 : Infinity;
  if (!Number.isFinite(actual) || !Number.isFinite(golden))
    return tolerance.allowNan && Object.is(actual, golden) ? 0 : Infinity;
  return shareOf(Math.abs(actual - golden), allowance(actual, golden, tolerance, index));
}

export function isWithin(actual: Cell, golden: Cell, tolerance: Tolerance, index?: number): boolean {
  return excess(actual, golden, tolerance, index) <= 1;
}
