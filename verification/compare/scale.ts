// The size of a column's values, from which its round-off follows. Fill values and other quantities must not set it.
import type { Column } from '../core/dataset.js';
import { largestFinite, unitRoundOff } from '../core/round-off.js';

/** Under this, round-off is too small for a fill value to hide much in it. */
const LEAST_FILL = 99;
/** Hardly any quantity is this large, and most fill values are. */
const VAST = 1e30;

/** As people mark missing data: 9999, 9.97e36, 8888, 1e20, or the end of an integer type. */
export function looksLikeFill(size: number): boolean {
  if (size < LEAST_FILL) return false;
  // Six digits undo a trip through single precision.
  const digits = size.toExponential(5).replace(/\.|0*e.*/g, '');
  if (/^99|^(\d)\1{2,}$/.test(digits)) return true;
  if (size >= 1e6 && digits.length === 1) return true;
  return [15, 16, 31, 32, 63, 64].some((bits) => Math.abs(size - 2 ** bits) <= 2);
}

/** The distinct finite sizes that are not zero and do not look like fill values, largest first. */
function* plainSizes(sorted: Float64Array): Generator<number> {
  for (let k = sorted.length - 1; k >= 0 && sorted[k] > 0; k--)
    if (Number.isFinite(sorted[k]) && sorted[k] !== sorted[k + 1] && !looksLikeFill(sorted[k])) yield sorted[k];
}

/** Whether a size is one of the data. `below` are the next smaller ones. */
function belongs(size: number, below: number[], single: boolean): boolean {
  if (size < LEAST_FILL) return true;
  const company = below.filter((other) => other >= size / 10).length;
  if (company >= (size < VAST ? 1 : 4)) return true;
  if (size >= (single ? 1e3 : 1e6)) return false;
  // A whole number far above the rest is a marker, unless the rest is its round-off, as beside a step.
  const [next = 0] = below;
  return !Number.isInteger(size) || next <= 4 * unitRoundOff(single) * size;
}

/** The largest size that is plainly data. A doubtful one is passed over, which can only make a comparison stricter. */
export function scaleOf({ values, single = false }: Pick<Column, 'values' | 'single'>): number {
  const largest = largestFinite(values);
  if (largest < LEAST_FILL) return largest;
  const window: number[] = [];
  for (const size of plainSizes(values.map(Math.abs).sort())) {
    window.push(size);
    if (window.length < 5) continue;
    if (belongs(window[0], window.slice(1), single)) return window[0];
    window.shift();
  }
  return window.find((size, k) => belongs(size, window.slice(k + 1), single)) ?? 0;
}

/** It marks missing data in both files, and so takes no part in a norm, a sign or a constant. */
export function isFill(actual: number, golden: number, scale: number): boolean {
  const size = Math.abs(golden);
  const marks = golden < 0 || size > 10 * scale;
  return size > scale && marks && (size >= 1e15 || (actual === golden && looksLikeFill(size)));
}

const DATE = /^\d{2,4}[-/.:]\d\d[-/.:]\d\d/;

/** Most of its rows hold a name. A date is none, since one quantity is followed through it. */
function holdsLabels({ texts, values, on }: Column): boolean {
  if (!texts || on) return false;
  return 2 * texts.filter((text) => text && !DATE.test(text)).length >= values.length;
}

/** The scale of each row, if rows are labelled: only those with the same labels hold the same quantity. */
export function scalesByLabel(column: Column, columns: readonly Column[]): Float64Array | undefined {
  const { values, single, components = 1 } = column;
  const rowCount = values.length / components;
  const labels = columns.filter((other) => other !== column && other.values.length === rowCount && holdsLabels(other));
  if (labels.length === 0) return undefined;
  const groups = new Map<string, number[]>();
  for (let index = 0; index < values.length; index++) {
    const row = Math.floor(index / components);
    const label = labels.map((other) => other.texts?.[row] ?? other.values[row]).join('\n');
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push(index);
  }
  const scales = new Float64Array(values.length);
  for (const members of groups.values()) {
    const scale = scaleOf({ values: Float64Array.from(members, (index) => values[index]), single });
    for (const index of members) scales[index] = scale;
  }
  return scales;
}
