import type { Cell, Table } from '../../verification/core/results.js';
import type { Detail } from '../../verification/case/detail.js';

export type Solution = Pick<Detail, 'measurements'> & Partial<Detail>;

/** One solve: its swept values by key path, then its measurements. */
export type Entry = Record<string, unknown>;

export const cellOf = (value: unknown): Cell =>
  typeof value === 'number' || typeof value === 'string' ? value : (JSON.stringify(value) ?? null);

export function sweepTable(entries: Entry[]): Table {
  const columns = [...new Set(entries.flatMap(Object.keys))];
  return { title: 'Sweep', columns, rows: entries.map((entry) => columns.map((column) => cellOf(entry[column]))) };
}

export const asJson = (result: Entry | Entry[]): string => `${JSON.stringify(result, null, 2)}\n`;

/** A sweep has a row for each solve, and a single solve a line for each measurement. */
export async function asText(result: Entry | Entry[]): Promise<string> {
  if (Array.isArray(result)) return (await import('../../reports/tables/plain.js')).tableToText(sweepTable(result));
  const { brief } = await import('../../verification/core/format-number.js');
  const width = Math.max(...Object.keys(result).map((name) => name.length));
  const shown = (value: number): string => (Number.isSafeInteger(value) ? String(value) : brief(value, 7));
  return Object.entries(result)
    .map(([name, value]) => `${name.padEnd(width)}  ${shown(value as number)}\n`)
    .join('');
}
