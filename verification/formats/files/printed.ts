// What the spelling of a number tells beyond its value.
import type { Column } from '../../core/dataset.js';
import { lastDigitOf, longInteger } from './number.js';

/** Digits matter to studies, which are short. */
const MAX_ROWS_WITH_DIGITS = 10_000;

export function emptyColumn(name: string, rows: number): Column {
  const values = new Float64Array(rows);
  return rows <= MAX_ROWS_WITH_DIGITS ? { name, values, lastDigit: new Float64Array(rows) } : { name, values };
}

/** `value` is what `text` was read as, if it is a number. */
export function setCell(column: Column, row: number, text: string, value: number | undefined): void {
  column.values[row] = value ?? NaN;
  if (value === undefined) {
    (column.texts ??= [])[row] = text;
    return;
  }
  if (column.lastDigit) column.lastDigit[row] = lastDigitOf(text);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER && longInteger(text)) (column.integers ??= [])[row] = longInteger(text);
}
