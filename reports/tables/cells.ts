import { brief } from '../../verification/core/format-number.js';
import type { Table } from '../../verification/core/results.js';

export interface ShownTable {
  /** Columns of numbers are set flush right. */
  numeric: boolean[];
  rows: string[][];
}

const USUAL_DIGITS = 5;
const MOST_DIGITS = 8;

/** More digits than usual only where they tell a column's values apart, and never more than the values have. */
function digitsFor(values: number[]): number {
  const distinct = (digits: number): number => new Set(values.map((value) => value.toPrecision(digits))).size;
  const exact = (digits: number): boolean => values.every((value) => Number(value.toPrecision(digits)) === value);
  const wanted = distinct(MOST_DIGITS);
  let digits = 1;
  while (!exact(digits) && (digits < USUAL_DIGITS || distinct(digits) < wanted)) digits++;
  return digits;
}

const isCount = (value: number): boolean => Number.isInteger(value) && Math.abs(value) < 1e9;

/** One notation for a whole column, so that its digits line up. */
function notationFor(values: number[]): (value: number) => string {
  if (values.every(isCount)) return String;
  const digits = digitsFor(values);
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const least = sizes.reduce((a, b) => Math.min(a, b));
  const most = sizes.reduce((a, b) => Math.max(a, b));
  // Round numbers are inputs, such as step sizes. Padding them with zeros would pass them off as measurements.
  if ((digits <= 2 && least >= 1e-3) || values.every((value) => isCount(value * 1024)))
    return (value) => (isCount(value) ? String(value) : brief(value, MOST_DIGITS));
  if (least < 1e-3 || most >= 1e5 || most > 1e3 * least)
    return (value) => (value === 0 ? '0' : value.toExponential(digits - 1).replace('e+', 'e'));
  const decimalsOf = (text: string): number => text.split('.')[1]?.length ?? 0;
  const decimals = values.reduce((n, value) => Math.max(n, decimalsOf(brief(value, digits))), 0);
  return (value) => value.toFixed(Math.min(decimals, decimalsOf(value.toPrecision(digits))));
}

/** A table's cells as a reader sees them. Only CSV keeps every digit. */
export function showTable({ columns, rows }: Table): ShownTable {
  const numbers = columns.map((_, k) => rows.map((row) => row[k]).filter((cell) => typeof cell === 'number'));
  const notations = numbers.map((values) => notationFor(values.filter(Number.isFinite)));
  return {
    numeric: numbers.map((values) => values.length > 0),
    rows: rows.map((row) =>
      notations.map((notation, k) => {
        const cell = row[k] ?? '';
        return typeof cell === 'number' && Number.isFinite(cell) ? notation(cell) : String(cell);
      }),
    ),
  };
}

/** Pads every cell to the width of its column. */
export function align(rows: string[][], flushRight: boolean[], leastWidth = 0): string[][] {
  const width = (text: string): number => [...text.replace(/\p{M}/gu, '')].length;
  const widths = flushRight.map((_, k) => rows.reduce((most, row) => Math.max(most, width(row[k])), leastWidth));
  return rows.map((row) =>
    row.map((cell, k) => {
      const padding = ' '.repeat(widths[k] - width(cell));
      return flushRight[k] ? padding + cell : cell + padding;
    }),
  );
}
