// The error where values are stored. It is summed in stretches, so that a lattice never holds all its differences.
import { Workspace } from '../../solver/linalg/workspace.js';
import { withProgress } from '../core/progress.js';
import type { Field } from './field.js';
import { gaussRule, type Line, storedAlong } from './lattice.js';
import { plainRows, quickRows, type Rows } from './lattice-rows.js';
import type { Samples } from './samples.js';
import { EXACTNESS_OF_MEANS, type Target } from './target.js';

interface Stretch {
  /** Both have the components of each sample together. */
  values: Float64Array;
  differences: Float64Array;
  weights: Float64Array;
  /** It is 0 for a sample that is not judged. */
  counted?: Float64Array;
  placeOf(sample: number): number[];
}

export type Stretches = (take: (stretch: Stretch) => void) => void;

export const oneStretch =
  ({ values, weights, positions }: Samples, differences: Float64Array): Stretches =>
  (take) =>
    take({ values, differences, weights, placeOf: (k) => [...positions.subarray(3 * k, 3 * k + 3)] });

/** The formulas' means over each row of cells. */
function meanRows({ exact }: Target, lines: Line[]): Rows {
  const [x, y, z] = lines.map((line) => gaussRule(line, EXACTNESS_OF_MEANS));
  const [width, depth, height] = lines.map((line) => gaussRule(line, 1).weights);
  const exactOn = quickRows(exact, [x, y, z], new Workspace());
  // A whole plane of cells at once, since rows are quickest plane by plane.
  const means = exact.map(() => new Float64Array(width.length * depth.length));
  const addRow = (row: number, plane: number, k: number): void => {
    const j = Math.floor(row / y.each);
    const share = (y.weights[row] / depth[j]) * (z.weights[plane] / height[k]);
    exactOn(row, plane).forEach((values, c) => {
      for (let i = 0, q = 0; i < width.length; i++) {
        let sum = 0;
        for (let point = 0; point < x.each; point++, q++) sum += x.weights[q] * values[q];
        means[c][j * width.length + i] += (share * sum) / width[i];
      }
    });
  };
  let held = -1;
  return (j, k) => {
    if (k !== held) {
      for (const each of means) each.fill(0);
      for (let plane = k * z.each; plane < (k + 1) * z.each; plane++)
        for (let row = 0; row < y.at.length; row++) addRow(row, plane, k);
      held = k;
    }
    return means.map((each) => each.subarray(j * width.length, (j + 1) * width.length));
  };
}

/** The rows of a lattice of which no cell is left out. */
export function latticeStretches(field: Field, lines: Line[], target: Target): Stretches {
  const { components, on, source } = field;
  const stored = lines.map((line) => storedAlong(line, on));
  const [x, y, z] = stored;
  const exactOn = target.averages ? meanRows(target, lines) : plainRows(target.exact, stored);
  const inside = target.part && plainRows([target.part], stored);
  const differences = new Float64Array(components * x.at.length);
  const weights = new Float64Array(x.at.length);
  const stretchAt = (j: number, k: number): Stretch => {
    const start = (k * y.at.length + j) * differences.length;
    const values = field.values.subarray(start, start + differences.length);
    exactOn(j, k).forEach((exact, c) => {
      for (let i = 0; i < exact.length; i++) differences[i * components + c] = values[i * components + c] - exact[i];
    });
    for (let i = 0; i < weights.length; i++) weights[i] = x.weights[i] * y.weights[j] * z.weights[k];
    const placeOf = (i: number): number[] => {
      const place = [0, 0, 0];
      [i, j, k].forEach((index, axis) => (place[stored[axis].along] = stored[axis].at[index]));
      return place;
    };
    return { values, differences, weights, counted: inside?.(j, k)[0], placeOf };
  };
  return (take) =>
    withProgress(`comparing the values of ${source}`, (report) => {
      for (let k = 0; k < z.at.length; k++)
        for (let j = 0; j < y.at.length; j++) {
          if (j % 64 === 0) report((k + j / y.at.length) / z.at.length);
          take(stretchAt(j, k));
        }
    });
}

/** The weighted sums of 1, of each component of the error, and of |e| and |e|². */
export interface NodalSums {
  weight: number;
  means: number[];
  lengths: number;
  squares: number;
  /** The largest |e|, or the first NaN, and its place. No sample gives no place. */
  largest: number;
  worstAt?: number[];
  largestValue: number;
}

/** Of the error less a constant for each component. */
export function nodalSums(stretches: Stretches, offsets: number[]): NodalSums {
  const components = offsets.length;
  const means = new Float64Array(components);
  const sums: NodalSums = { weight: 0, means: [], lengths: 0, squares: 0, largest: -1, largestValue: 0 };
  stretches(({ values, differences, weights, counted, placeOf }) => {
    let { weight, lengths, squares, largest, largestValue } = sums;
    let worst = -1;
    for (let k = 0; k < weights.length; k++) {
      if (counted && !counted[k]) continue;
      let square = 0;
      for (let c = 0; c < components; c++) {
        const error = differences[k * components + c] - offsets[c];
        const size = Math.abs(values[k * components + c]);
        if (size > largestValue && size < Infinity) largestValue = size;
        means[c] += weights[k] * error;
        square += error * error;
      }
      const length = Math.sqrt(square);
      if (!(length <= largest) && !Number.isNaN(largest)) [largest, worst] = [length, k];
      weight += weights[k];
      lengths += weights[k] * length;
      squares += weights[k] * square;
    }
    Object.assign(sums, { weight, lengths, squares, largest, largestValue }, worst >= 0 && { worstAt: placeOf(worst) });
  });
  return { ...sums, means: [...means] };
}
