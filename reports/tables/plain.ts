import type { Table } from '../../verification/core/results.js';
import { oneLine } from '../markup.js';
import { align, showTable } from './cells.js';

/** Aligned columns for a terminal, without the title. */
export function tableToText(table: Table): string {
  const { numeric, rows } = showTable(table);
  const cells = [table.columns, ...rows].map((row) => row.map(oneLine));
  return align(cells, numeric)
    .map((row) => `${row.join('  ').trimEnd()}\n`)
    .join('');
}
