// Arrays that are read on demand, whole or in part.
import type { Column, Dataset } from '../../core/dataset.js';
import { type Box, deferred, headOf, isDeferred, lengthOf, watchKeeping } from '../../core/deferred.js';
import { productOf } from './binary.js';
import { enforceLimit } from './limits.js';
import type { Store } from './store.js';

/** So many values of a file are read when it is opened, so that damage to a small file shows at once. */
const READ_AT_ONCE = 2 ** 20;

export const wholeBox = (shape: readonly number[]): Box => ({ start: shape.map(() => 0), count: shape });

/** One index of an axis. */
export const planeOf = (shape: readonly number[], index: number, axis = 0): Box => ({
  start: shape.map((_, k) => (k === axis ? index : 0)),
  count: shape.with(axis, 1),
});

/** The bytes from each index of an axis to the next, in C order. */
export const stridesOf = (shape: readonly number[], itemBytes: number): number[] =>
  shape.map((_, axis) => itemBytes * productOf(shape.slice(axis + 1)));

export interface Layout {
  offset: number;
  strides: readonly number[];
  itemBytes: number;
}

/** A part of an array that is stored unpacked, and is known to end within its file. */
export function bytesInBox(store: Pick<Store, 'read'>, layout: Layout, { start, count }: Box, source: string): Buffer {
  const { offset, strides, itemBytes } = layout;
  enforceLimit(source, 'values to hold at once', productOf(count));
  const length = productOf(count) * itemBytes;
  if (length === 0) return Buffer.alloc(0);
  // The last axes make runs without a gap.
  let [outer, run] = [count.length, itemBytes];
  while (outer > 0 && (strides[outer - 1] === run || count[outer - 1] === 1)) run *= count[--outer];
  const first = start.reduce((at, index, axis) => at + index * strides[axis], offset);
  if (run === length) return store.read(first, length);
  const bytes = Buffer.allocUnsafeSlow(length);
  let done = 0;
  const copy = (axis: number, at: number): void => {
    if (axis === outer) done += store.read(at, run).copy(bytes, done);
    else for (let index = 0; index < count[axis]; index++) copy(axis + 1, at + index * strides[axis]);
  };
  copy(0, first);
  return bytes;
}

/** `read` gives the column with the values of a box. An empty box tells its name, unit and precision at no cost. */
export function storedArray(shape: readonly number[], read: (box: Box) => Column): Column {
  if (shape.length === 0) return read(wholeBox(shape));
  const head = headOf(read(wholeBox(shape.map(() => 0))));
  return deferred(head, productOf(shape), (box = wholeBox(shape)) => read(box));
}

/** Reads the small columns, and holds those that are kept later to the limit. */
export function withSmallRead<D extends Dataset>(data: D): D {
  let kept = 0;
  for (const column of data.columns.filter(isDeferred)) {
    watchKeeping(column, (size) => {
      enforceLimit(data.source, 'values to hold at once', kept + size);
      kept += size;
    });
    if (kept + lengthOf(column) <= READ_AT_ONCE) void column.values;
  }
  return data;
}
