// The size of a column's values, from which its round-off follows. Markers and other quantities must not set it.
import type { Column } from '../core/dataset.js';
import { largestFinite, unitRoundOff } from '../core/round-off.js';

/** Under this, round-off is too small for a marker to hide much in it. */
const LEAST_MARKER = 99;
/** A size stands apart if it is more than this many times the next. */
const APART = 10;
/** So many different sizes together are data, however large. */
const CROWD = 5;
/** Two sizes together are data, unless they are vast, or as close as the neighbouring codes −9999 and −9998. */
const PAIR = { vast: 1e20, closest: 0.999 };
/** A lone size with only its round-off below it is a step, up to this height. */
const HIGHEST_STEP = { single: 1e3, double: 1e6 };

/** The first few sizes mostly settle it, and a pass for each is far quicker than a sort. */
const PASSES = 12;

function largestBelow(values: Float64Array, bound: number): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > largest && size < bound) largest = size;
  }
  return largest;
}

/** The distinct finite sizes that are not zero, largest first. */
function* distinctSizes(values: Float64Array): Generator<number> {
  let last = Infinity;
  for (let pass = 0; pass < PASSES; pass++) {
    last = largestBelow(values, last);
    if (last === 0) return;
    yield last;
  }
  const sorted = values.map(Math.abs).sort();
  for (let k = sorted.length - 1; k >= 0 && sorted[k] !== 0; k--)
    if (sorted[k] < last && sorted[k] !== sorted[k + 1]) yield sorted[k];
}

/** Whether the first size is one of the data. The others are the next smaller ones. */
function belongs([size, ...below]: number[], single: boolean): boolean {
  const company = below.filter((other) => other >= size / APART);
  if (size < LEAST_MARKER || company.length + 1 >= CROWD) return true;
  if (size < PAIR.vast && company.some((other) => other < PAIR.closest * size)) return true;
  const next = below[company.length] ?? 0;
  return size < HIGHEST_STEP[single ? 'single' : 'double'] && next <= 4 * unitRoundOff(single) * size;
}

/**
 * The largest size that is plainly data. Larger ones stand far apart and may mark missing data. Passing over them
 * can only make a comparison stricter.
 */
export function scaleOf({ values, single = false }: Pick<Column, 'values' | 'single'>): number {
  const largest = largestFinite(values);
  if (largest < LEAST_MARKER) return largest;
  const window: number[] = [];
  for (const size of distinctSizes(values)) {
    if (window.push(size) < CROWD) continue;
    if (belongs(window, single)) return window[0];
    window.shift();
  }
  return window.find((_, k) => belongs(window.slice(k), single)) ?? 0;
}

const DATE = /^\d{2,4}[-/.:]\d\d[-/.:]\d\d/;

/** Most of its rows hold a name. A date is none, since one quantity is followed through it. */
function holdsLabels(column: Column): boolean {
  if (!column.texts || column.on) return false;
  return 2 * column.texts.filter((text) => text && !DATE.test(text)).length >= column.values.length;
}

/** The scale of each row, if rows are labelled: only those with the same labels hold the same quantity. */
export function scalesByLabel(column: Column, columns: readonly Column[]): Float64Array | undefined {
  const { values, single, components = 1 } = column;
  const rowCount = values.length / components;
  const labels = columns.filter((other) => other !== column && holdsLabels(other) && other.values.length === rowCount);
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
