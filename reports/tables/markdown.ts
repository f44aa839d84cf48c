import type { Table } from '../../verification/core/results.js';
import { escapeMarkdown } from '../markdown.js';
import { align, showTable } from './cells.js';

/** A GitHub table, without the title. */
export function tableToMarkdown(table: Table): string {
  const { numeric, rows } = showTable(table);
  const cells = [table.columns, ...rows].map((row) => row.map(escapeMarkdown));
  const [header, ...body] = align(cells, numeric, 3);
  const rule = header.map((cell, k) => '-'.repeat(cell.length - 1) + (numeric[k] ? ':' : '-'));
  return [header, rule, ...body].map((row) => `| ${row.join(' | ')} |\n`).join('');
}
