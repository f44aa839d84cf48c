// The size of the round-off in stored values.
import type { Column } from './dataset.js';

export const unitRoundOff = (single?: boolean): number => (single ? 2 ** -23 : Number.EPSILON);

export function largestFinite(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

/** One rounding of the largest value, in the precision in which it was stored. */
export function rounding({ values, single }: Pick<Column, 'values' | 'single'>): number {
  return unitRoundOff(single) * largestFinite(values);
}
