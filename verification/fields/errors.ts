// The error of a field against a formula.
import type { Dataset } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import { withLazy } from '../core/lazy.js';
import { largestFinite, unitRoundOff } from '../core/round-off.js';
import { DEFAULT_FLOOR } from '../judge/order.js';
import { errorIntegrals, type Integrals } from './error-integrals.js';
import type { Exact } from './exact.js';
import { type Field, fieldOf, meshOf } from './field.js';
import { isWhole, latticeSize, linesOf } from './lattice.js';
import { latticeIntegrals } from './lattice-integrals.js';
import { latticeStretches, type NodalSums, nodalSums, oneStretch } from './nodal.js';
import type { MeasureOptions } from './options.js';
import { isLinear, type Samples, samplesOf } from './samples.js';
import { simplexIntegrals } from './simplex-integrals.js';
import { differencesAt, emptyPart, placed, samplesIn, type Target, targetOf } from './target.js';

export interface FieldErrors {
  /** The L² norm of the error of the field as its cells interpolate it. Cell data is constant on each cell. NaN for bare points. */
  errorL2: number;
  /** The L² norm of the gradient of that error. Only point data on cells has it. */
  errorH1?: number;
  /** The integral of the error's length. NaN for bare points. */
  errorL1: number;
  /** The root mean square of the error where the values are stored: over distinct points, or over centroids by volume. */
  errorNodal: number;
  /** The largest error where the values are stored. */
  errorMax: number;
  /** x, y and z of `errorMax`. */
  worstAt: number[];
  /** The mean size of a cell, without any direction in which the mesh is one cell thick. */
  h: number;
}

export const ERROR_NAMES = ['errorL2', 'errorH1', 'errorL1', 'errorNodal', 'errorMax'] as const;
/** The errors that are integrals, and so need cells. */
export const isIntegral = (name: string): boolean => /^error[LH]/.test(name);
export type ErrorName = (typeof ERROR_NAMES)[number];

/** A field with its errors. On a lattice, `samples`, `differences` and `sizes` are made when first read. */
export interface Measured {
  field: Field;
  /** The formulas as they were given, with t. */
  exact: Exact;
  samples: Samples;
  /** The stored values less the exact ones, and less their mean if that is free. */
  differences: Float64Array;
  /** The length of that difference at each sample. */
  sizes: Float64Array;
  errors: FieldErrors;
  /** Errors under this are the round-off of the stored values. */
  floor: number;
  /** The values were held against the formula's means over their cells. */
  averages?: boolean;
  /** Without a formula: the whole level, the field that stood for the exact one, and the order that interpolation allows. */
  versus?: Record<'own' | 'other', Pick<Measured, 'field' | 'samples'>> & { cap: number };
}

type Norms = Pick<FieldErrors, 'errorL2' | 'errorH1' | 'errorL1'>;

/** `less` integrates the error less these constants. If they are free, they become its means. */
function normsOf({ on }: Field, less: (offsets: number[]) => Integrals, offsets: number[], isFree: boolean): Norms {
  let sums = less(offsets);
  const { means, volume } = sums;
  if (isFree) sums = less(offsets.map((offset, c) => offset + means[c] / volume));
  const root = (squares: number): number => Math.sqrt(Math.max(squares, 0));
  return {
    errorL2: root(sums.squares),
    ...(on === 'points' && { errorH1: root(sums.gradientSquares) }),
    errorL1: sums.lengths,
  };
}

export function weightedRms(sizes: Float64Array, weights: Float64Array): number {
  let [squares, total] = [0, 0];
  for (let k = 0; k < sizes.length; k++) {
    if (weights[k] !== 0) squares += weights[k] * sizes[k] ** 2;
    total += weights[k];
  }
  return Math.sqrt(squares / total);
}

/** The length of each tuple. */
export function lengthsOf(tuples: Float64Array, components: number): Float64Array {
  const lengths = new Float64Array(tuples.length / components);
  for (let k = 0; k < tuples.length; k++) lengths[Math.floor(k / components)] += tuples[k] ** 2;
  return lengths.map(Math.sqrt);
}

export function floorOf(field: Field, values: Float64Array): number {
  const single = field.single || field.grid.single;
  return Math.max(DEFAULT_FLOOR, (single ? 2 : 1000) * unitRoundOff(single) * largestFinite(values));
}

interface Nodal {
  target: Target;
  /** Made on demand. `raw` are the differences before any mean is taken out. */
  stored: { samples: Samples; raw: Float64Array };
  offsets: number[];
  sums: NodalSums;
  errors: Omit<FieldErrors, keyof Norms>;
}

/** The errors where values are stored. */
export function measureNodal(field: Field, formulas: Exact, options: MeasureOptions): Nodal {
  const target = targetOf(field, formulas, options);
  const lines = isWhole(field) ? linesOf(field) : undefined;
  const stored: Nodal['stored'] = withLazy(
    {},
    {
      samples: () => samplesIn(field, samplesOf(field), target),
      raw: () => differencesAt(field, stored.samples, target),
    },
  );
  const stretches = lines ? latticeStretches(field, lines, target) : oneStretch(stored.samples, stored.raw);
  let offsets = target.exact.map(() => 0);
  let sums = nodalSums(stretches, offsets);
  const { weight, means } = sums;
  if (options.upTo) sums = nodalSums(stretches, (offsets = means.map((sum) => sum / weight)));
  const { squares, largest, worstAt } = sums;
  if (!worstAt) throw emptyPart(field);
  const { h } = lines ? latticeSize(lines) : stored.samples;
  return {
    target,
    stored,
    offsets,
    sums,
    errors: { errorNodal: Math.sqrt(squares / weight), errorMax: largest, worstAt, h },
  };
}

export function measure(field: Field, formulas: Exact, options: MeasureOptions = {}): Measured {
  const { components, on } = field;
  const { target, stored, offsets, sums, errors } = measureNodal(field, formulas, options);
  const { averages } = target;
  if (options.values && !averages) field.notes.push(`"${field.name}" is point data, and so holds no averages`);
  const lines = linesOf(field);
  const less = (constants: number[]): Integrals => {
    if (lines) return latticeIntegrals(field, lines, target, constants);
    const judged = on === 'cells' ? { ...field, cells: stored.samples.items } : field;
    return (isLinear(judged) ? simplexIntegrals : errorIntegrals)(judged, target, constants);
  };
  let norms: Norms = { errorL2: NaN, errorL1: NaN };
  // An error of averages is constant on each cell.
  if (averages) norms = { errorL2: Math.sqrt(sums.squares), errorL1: sums.lengths };
  else if (field.dim > 0) norms = normsOf(field, less, offsets, options.upTo !== undefined);
  const floor = floorOf(field, Float64Array.of(sums.largestValue));
  const measured: Measured = withLazy(
    { field, exact: formulas, errors: { ...norms, ...errors }, averages, floor },
    {
      samples: () => stored.samples,
      differences: () => (options.upTo ? stored.raw.map((raw, k) => raw - offsets[k % components]) : stored.raw),
      sizes: () => lengthsOf(measured.differences, components),
    },
  );
  return measured;
}

/** Where the order of an array's axes was assumed, a much smaller error under another order is pointed out. */
export function measureDataset(data: Dataset, name: string, exact: Exact, given: MeasureOptions = {}): Measured {
  const options = placed(data, given);
  const measured = measure(fieldOf(data, name, exact.length, options), exact, options);
  for (const grid of meshOf(data, name, exact.length, options).otherGrids ?? []) {
    const { errorNodal } = measureNodal(fieldOf(data, name, exact.length, { ...options, grid }), exact, options).errors;
    if (errorNodal < 0.5 * measured.errors.errorNodal)
      measured.field.warnings.push(
        `does not name the axes of "${name}". With --grid ${grid} ("grid" in a suite), errorNodal is only ${brief(errorNodal, 3)}`,
      );
  }
  return measured;
}
