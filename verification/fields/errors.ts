// The error of a field against a formula.
import { compileBatch, COORDINATES, differentiate } from '../../solver/formula/index.js';
import type { Dataset } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import { largestFinite, unitRoundOff } from '../core/round-off.js';
import { DEFAULT_FLOOR } from '../judge/order.js';
import { evaluateAt, type Exact, exactFor } from './exact.js';
import { type Field, fieldOf, meshOf } from './field.js';
import { integrate } from './integrate.js';
import type { MeasureOptions } from './options.js';
import { type Samples, samplesOf } from './samples.js';

export interface FieldErrors {
  /** The L² norm of the error of the field as its cells interpolate it. Cell data is constant on each cell. NaN for bare points. */
  errorL2: number;
  /** The L² norm of the gradient of that error. Only point data on cells has it. */
  errorH1?: number;
  /** The root mean square of the error where the values are stored: over distinct points, or over centroids by volume. */
  errorNodal: number;
  /** The largest error where the values are stored. */
  errorMax: number;
  /** x, y and z of `errorMax`. */
  worstAt: number[];
  /** The mean size of a cell, without any direction in which the mesh is one cell thick. */
  h: number;
}

export const ERROR_NAMES = ['errorL2', 'errorH1', 'errorNodal', 'errorMax'] as const;
export type ErrorName = (typeof ERROR_NAMES)[number];

/** A field with its errors. */
export interface Measured {
  field: Field;
  samples: Samples;
  /** The stored values less the exact ones, and less their mean if that is free. */
  differences: Float64Array;
  /** The length of that difference at each sample. */
  sizes: Float64Array;
  errors: FieldErrors;
  /** Errors under this are the round-off of the stored values. */
  floor: number;
}

/** Exact for the square of an error one degree above the cell's, with a margin. */
function integratedErrors(
  field: Field,
  exact: Exact,
  offsets: number[],
  isFree: boolean,
): Pick<FieldErrors, 'errorL2' | 'errorH1'> {
  const { components, dim, on } = field;
  const gradients =
    on === 'points' ? exact.flatMap((component) => COORDINATES.map((axis) => differentiate(component, axis))) : [];
  const evaluate = compileBatch([...exact, ...gradients], {});
  const integrals = offsets.map(() => 0);
  let [volume, squares, gradientSquares] = [0, 0, 0];
  integrate(
    field,
    ({ degree }) => 2 * degree + 5,
    ({ count, x, y, z, weights, values, frames }) => {
      const expected = evaluate({ x, y, z });
      for (let k = 0; k < count; k++) volume += weights[k];
      for (let c = 0; c < components; c++) {
        const [ux, uy, uz] = expected.slice(components + 3 * c);
        let [sum, own, ofGradient] = [0, 0, 0];
        for (let k = 0; k < count; k++) {
          const at = k * (1 + dim) * components + c;
          const error = values[at] - expected[c][k] - offsets[c];
          sum += weights[k] * error;
          own += weights[k] * error * error;
          for (let along = 0; ux && along < dim; along++) {
            const frame = 3 * (k * dim + along);
            const slope =
              values[at + (1 + along) * components] -
              (frames[frame] * ux[k] + frames[frame + 1] * uy[k] + frames[frame + 2] * uz[k]);
            ofGradient += weights[k] * slope * slope;
          }
        }
        integrals[c] += sum;
        squares += own;
        gradientSquares += ofGradient;
      }
    },
  );
  if (isFree) for (const integral of integrals) squares -= integral ** 2 / volume;
  return {
    errorL2: Math.sqrt(Math.max(squares, 0)),
    ...(on === 'points' && { errorH1: Math.sqrt(Math.max(gradientSquares, 0)) }),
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

export function measure(field: Field, formulas: Exact, upTo?: 'constant'): Measured {
  const { components } = field;
  const exact = exactFor(field, formulas);
  const samples = samplesOf(field);
  const { positions, weights, values, h } = samples;
  const raw = evaluateAt(exact, positions).map((value, k) => values[k] - value);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const offsets = exact.map((_, c) =>
    upTo ? weights.reduce((sum, weight, k) => sum + weight * raw[k * components + c], 0) / total : 0,
  );
  const differences = upTo ? raw.map((difference, k) => difference - offsets[k % components]) : raw;
  const sizes = lengthsOf(differences, components);
  const errorMax = sizes.reduce((most, size) => Math.max(most, size), 0);
  const worst = sizes.findIndex((size) => Object.is(size, errorMax));

  const integrated = field.dim > 0 ? integratedErrors(field, exact, offsets, upTo !== undefined) : { errorL2: NaN };
  const errors = {
    ...integrated,
    errorNodal: weightedRms(sizes, weights),
    errorMax,
    worstAt: [...positions.subarray(3 * worst, 3 * worst + 3)],
    h,
  };
  const single = field.single || field.grid.single;
  return {
    field,
    samples,
    differences,
    sizes,
    errors,
    floor: Math.max(DEFAULT_FLOOR, (single ? 2 : 1000) * unitRoundOff(single) * largestFinite(values)),
  };
}

/** Where the order of an array's axes was assumed, a much smaller error under another order is pointed out. */
export function measureDataset(data: Dataset, name: string, exact: Exact, options: MeasureOptions = {}): Measured {
  const under = (grid?: string): Measured =>
    measure(fieldOf(data, name, exact.length, { ...options, grid }), exact, options.upTo);
  const measured = under(options.grid);
  for (const grid of meshOf(data, name, exact.length, options).otherGrids ?? []) {
    const { errorNodal } = under(grid).errors;
    if (errorNodal < 0.5 * measured.errors.errorNodal)
      measured.field.warnings.push(
        `does not name the axes of "${name}". With --grid ${grid} ("grid" in a suite), errorNodal is only ${brief(errorNodal, 3)}`,
      );
  }
  return measured;
}
