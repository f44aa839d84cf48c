// Columns with their rows chosen or reordered.
import type { Column } from './dataset.js';

/** A column with the given rows. A fraction lies between two rows. */
export function sampled(column: Column, rows: readonly number[]): Column {
  const { components = 1 } = column;
  const values = new Float64Array(rows.length * components);
  const result: Column = {
    ...column,
    values,
    texts: undefined,
    integers: undefined,
    lastDigit: undefined,
    missing: undefined,
  };
  for (let index = 0; index < values.length; index++) {
    const position = rows[Math.floor(index / components)];
    const weight = position % 1;
    const left = Math.floor(position) * components + (index % components);
    const right = weight === 0 ? left : left + components;
    const [a, b] = [column.values[left], column.values[right]];
    values[index] = a === b ? a : (1 - weight) * a + weight * b;
    const text = column.texts?.[left] ?? column.texts?.[right];
    if (text !== undefined) (result.texts ??= [])[index] = text;
    if (column.integers?.[left] !== undefined && a === b) (result.integers ??= [])[index] = column.integers[left];
  }
  return result;
}

/** The column with its points or cells in this order. */
export function reordered(column: Column, order?: Int32Array): Column {
  if (!order) return column;
  const { components = 1, values, missing } = column;
  const moved = <T extends Float64Array | Uint8Array>(from: T, to: T): T => {
    for (let row = 0; row < order.length; row++)
      for (let k = 0; k < components; k++) to[row * components + k] = from[order[row] * components + k];
    return to;
  };
  const length = order.length * components;
  const plain =
    column.texts || column.integers
      ? sampled(column, Array.from(order))
      : { ...column, values: moved(values, new Float64Array(length)), lastDigit: undefined };
  return missing ? { ...plain, missing: moved(missing, new Uint8Array(length)) } : plain;
}
