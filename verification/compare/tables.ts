// Pairs the tables of two files.
import { type Column, type Dataset, rowCount, tablesOf } from '../core/dataset.js';
import { withRows } from './rows.js';

const namesOf = ({ columns }: Dataset): string => columns.map(({ name }) => name).join('\n');

export const haveOneHeader = (data: Dataset): boolean =>
  tablesOf(data).every((table) => namesOf(table) === namesOf(data));

/** The rows of all tables, which have the same width, under the header of the first. */
export function stacked(data: Dataset): Dataset {
  if (data.kind !== 'table' || !data.furtherTables?.length) return data;
  const tables = tablesOf(data);
  const columns = data.columns.map(({ name, unit }, k): Column => {
    const pieces = tables.map((table) => table.columns[k]);
    const cells = <T>(cell: (piece: Column, row: number) => T): T[] =>
      pieces.flatMap((piece) => Array.from(piece.values, (_, row) => cell(piece, row)));
    return {
      name,
      unit,
      values: Float64Array.from(cells((piece, row) => piece.values[row])),
      texts: cells((piece, row) => piece.texts?.[row]),
      ...(pieces.some(({ integers }) => integers) && { integers: cells((piece, row) => piece.integers?.[row]) }),
    };
  });
  const footer = tables.flatMap((table, k) =>
    (table.footer ?? []).map((column) => (k > 0 ? { ...column, name: `${column.name} (table${k + 1})` } : column)),
  );
  return { kind: 'table', source: data.source, columns, footer, unread: tables.flatMap(({ unread = [] }) => unread) };
}

/**
 * Tables pair up in order. A golden file may also hold the rows of several in one table, as JSON must, and then may
 * have their headings among its rows.
 */
export function pairTables(actual: Dataset, golden: Dataset): [Dataset[], Dataset[]] {
  const [mine, theirs] = [tablesOf(actual), tablesOf(golden)];
  const oneWidth = mine.every(({ columns }) => columns.length === actual.columns.length);
  if (mine.length === 1 || theirs.length > 1 || !oneWidth) return [mine, theirs];
  const count = rowCount(golden);
  const rows = Array.from({ length: count }, (_, row) => row).filter((row) =>
    golden.columns.some(({ values, texts }) => values.length === count && texts?.[row] === undefined),
  );
  if (!haveOneHeader(actual) && rows.length === count) return [mine, theirs];
  return [[stacked(actual)], [withRows(golden, count, rows)]];
}
