// The error of a field where another field stands for the exact solution.
import { constant } from '../../solver/formula/index.js';
import { type Dataset, snapshotsOf } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { brief } from '../core/format-number.js';
import { placeText } from './error-table.js';
import { floorOf, measure, type Measured } from './errors.js';
import { evaluateAt } from './exact.js';
import { type Field, fieldOf } from './field.js';
import { inCells, interpolator, pointAt, type Sampled } from './interpolate.js';
import type { MeasureOptions } from './options.js';
import { samplesOf } from './samples.js';
import { boxOf } from './sites.js';
import { placed, targetOf } from './target.js';
import { transfer, type Transferred } from './transfer.js';

/** Those of a scalar, a vector and a tensor. No formula says which the field is. */
const COMPONENTS = [1, 2, 3, 6, 4, 9];
/** Times that differ by less than this share are one, and by more than the second cannot be compared. */
const TIMES = { same: 1e-6, apart: 0.1 };

export function sampledIn(data: Dataset, name: string, options: MeasureOptions): Sampled {
  let refusal: unknown;
  for (const components of COMPONENTS)
    try {
      const field = fieldOf(data, name, components, placed(data, options));
      return { field, samples: samplesOf(field) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  throw refusal;
}

const equal = (a: Float64Array, b: Float64Array): boolean => a.length === b.length && a.every((x, k) => x === b[k]);

/** Throws if the two cannot be compared, and gives warnings if that is in doubt. */
function doubtsOf({ field, samples }: Sampled, other: Sampled): string[] {
  const { source, name, components, time } = other.field;
  if (components !== field.components && components * field.components !== 6)
    throw new InputError(
      `${source}: "${name}" has ${components} components, but ${field.components} in ${field.source}`,
    );
  if (equal(samples.values, other.samples.values) && equal(samples.positions, other.samples.positions))
    throw new InputError(
      `${field.source}: has the very mesh and values of ${source}, so their difference shows nothing. Is one run given twice?`,
    );
  const [own, theirs] = [field.time ?? NaN, time ?? NaN];
  const lag = Math.abs(own - theirs) / Math.max(Math.abs(own), Math.abs(theirs));
  const times = `is at the time ${brief(own, 7)}, but ${source} at ${brief(theirs, 7)}`;
  if (lag > TIMES.apart)
    throw new InputError(
      `${field.source}: ${times}. --time ("time" in a suite) takes one time from each series, or states that of steady runs`,
    );
  return lag > TIMES.same ? [`${times}, and what changes meanwhile counts as error`] : [];
}

/** The norms of a field less what it received, on the cells that received all their values. */
function measureLess({ field, samples }: Sampled, { values, outside }: Transferred, options: MeasureOptions): Measured {
  const { connectivity, offsets } = field.grid;
  const lacking = new Set(outside.map((k) => samples.items[k]));
  const isWhole = (cell: number): boolean =>
    field.on === 'cells'
      ? !lacking.has(cell)
      : !connectivity.subarray(offsets[cell], offsets[cell + 1]).some((point) => lacking.has(point));
  const difference: Field = {
    ...field,
    values: field.values.map((value, k) => value - values[k]),
    cells: lacking.size > 0 ? field.cells.filter(isWhole) : field.cells,
  };
  const zero = Array.from({ length: field.components }, () => constant(0));
  return measure(difference, zero, { ...options, values: undefined });
}

/** The first of the samples that were not reached and that are to be judged. */
function firstLacking(
  { field, samples }: Sampled,
  { outside }: Transferred,
  options: MeasureOptions,
): number[] | undefined {
  const { part } = targetOf(field, [], options);
  const places = outside.map((k) => pointAt(samples.positions, k));
  const judged = part && places.length > 0 ? evaluateAt([part], Float64Array.from(places.flat())) : undefined;
  return places.find((_, k) => judged?.[k] ?? true);
}

function reachesPast({ samples: wide }: Sampled, { samples: narrow }: Sampled): boolean {
  const [outer, inner] = [boxOf(wide.positions), boxOf(narrow.positions)];
  const margin = 2 * Math.max(wide.h, narrow.h);
  return [0, 1, 2].some((k) => Math.max(inner.low[k] - outer.low[k], outer.high[k] - inner.high[k]) > margin);
}

function methodOf({ field }: Sampled, other: Sampled, order: number): string {
  if (order < Infinity) return `the meshes are not nested, and interpolation allows orders up to ${order}`;
  const way = field.on === 'cells' && other.field.on === 'cells' ? 'by the means of cells' : 'at shared points';
  return `the fields are compared ${way}, which caps no order`;
}

export type VersusOptions = MeasureOptions & {
  /** The other may have few points or lie on a line, and is then met at its own points. */
  isTable?: boolean;
  /** errorH1 is wanted. It takes a pass over the finer mesh, which linear cells need for nothing else. */
  withGradient?: boolean;
};

export function measureVersus(own: Sampled, other: Sampled, options: VersusOptions): Measured {
  const { isTable, withGradient } = options;
  const { h } = own.samples;
  const warnings = [...own.field.warnings, ...doubtsOf(own, other)];
  const onto = (from: Sampled, to: Sampled): Transferred =>
    transfer(from, to, interpolator(from, isTable ? h : Math.max(h, other.samples.h)), options.values === 'averages');
  const isCoarser = other.samples.h > 1.001 * h;
  const isSparse = isTable && (isCoarser || (other.field.dim > 0 && other.field.dim < own.field.dim));
  const forward = isSparse ? undefined : onto(other, own);
  const isTurned = !forward || (other.field.dim === 0 && forward.outside.length > 0);
  const [giver, taker, received] = isTurned ? [own, other, onto(own, other)] : [other, own, forward];
  const lacking = firstLacking(taker, received, options);
  if (lacking)
    throw new InputError(
      `${giver.field.source}: has no values near ${placeText(lacking)}, where ${taker.field.source} has. ` +
        (giver.field.dim === 0
          ? 'Scattered points are not interpolated'
          : 'It covers another domain; --where ("where" in a suite) judges a part'),
    );
  const measured = measureLess(taker, received, options);
  const errors = { ...measured.errors, h };
  const notes = [...own.field.notes, methodOf(taker, giver, received.order)];
  if (isTurned) notes.push(`the errors are those at the ${measured.sizes.length} points of ${other.field.source}`);
  else if (isCoarser) warnings.push(`is finer than ${other.field.source}, which stands for the exact solution`);
  if (!isTurned && !options.where && reachesPast(other, own))
    warnings.push(`covers a smaller domain than ${other.field.source}`);

  // Between the nodes the two differ by more than at them. The finer cells can hold both, and so give the true norms.
  const needsCells = !isTurned && (withGradient || own.field.degree > 1);
  if (needsCells && own.field.on === 'points' && other.field.on === 'points' && other.field.dim > 0) {
    const isSameMesh = equal(own.samples.positions, other.samples.positions);
    const between = isSameMesh ? measured : measureLess(other, transfer(own, other, inCells(own, h)), options);
    const { errorL1, errorL2, errorH1 } = between.errors;
    // Linear cells often only join the points of a scheme of higher order, which they would cap.
    Object.assign(errors, { errorH1 }, own.field.degree > 1 && { errorL1, errorL2 });
  } else delete errors.errorH1;

  const { field } = taker;
  const { items } = measured.samples;
  const values = measured.samples.values.map(
    (_, k) => field.values[items[Math.floor(k / field.components)] * field.components + (k % field.components)],
  );
  return {
    ...measured,
    field: { ...field, source: own.field.source, time: own.field.time, notes, warnings },
    samples: { ...measured.samples, values, h },
    // The error is always the level less the other.
    differences: isTurned ? measured.differences.map((difference) => -difference) : measured.differences,
    errors,
    floor: Math.max(floorOf(own.field, own.samples.values), floorOf(other.field, other.samples.values)),
    versus: { own, other, cap: received.order },
  };
}

/** A series is taken at the time of the level. */
export function referenceIn(data: Dataset, name: string, options: MeasureOptions, time?: number): Sampled {
  const last = sampledIn(data, name, options);
  if (time === undefined || last.field.time === undefined || last.field.time === time) return last;
  const then = sampledIn(data, name, { ...options, time });
  // A single field takes any time that it is given, and must keep its own.
  return snapshotsOf(data).length <= 1 && equal(then.field.values, last.field.values) ? last : then;
}
