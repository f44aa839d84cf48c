import { stringify } from 'csv-stringify/sync';
import type { Cell, Table } from '../../verification/core/results.js';
import { printable } from '../markup.js';

const OPENS_FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[-+](?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** csv-stringify's own `escape_formulas` would turn negative numbers into text as well. */
function inert(cell: Cell): Cell {
  if (typeof cell !== 'string') return cell;
  const text = printable(cell);
  return OPENS_FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
}

/** Every digit of every number. A byte-order mark is added only where Excel would misread the text without one. */
export function tableToCsv({ columns, rows }: Table): string {
  const cells = [columns, ...rows].map((row) => row.map(inert));
  const text = stringify(cells, { quoted_match: /[;\t\r]/ });
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
