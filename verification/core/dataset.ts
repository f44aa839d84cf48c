// The one shape in which the judges see results, whatever file they came from.
import { InputError } from './errors.js';
import type { Cell } from './results.js';

export interface Column {
  name: string;
  /** NaN where the cell is not a number. The components of one point or cell stand together. */
  values: Float64Array;
  /** By row, the cells that are not numbers. An empty cell is ''. */
  texts?: (string | undefined)[];
  unit?: string;
  components?: number;
  /** What a field of a mesh is attached to. */
  on?: 'points' | 'cells';
  /** It was stored in single precision. */
  single?: boolean;
  /** It was read from JSON text and has a null, which is how many writers spell NaN. */
  nulls?: boolean;
  /** It is one of a dataset's `footer`. */
  inFooter?: boolean;
}

export interface Grid {
  /** x, y and z of each point. */
  points: Float64Array;
  single?: boolean;
  /** Cell c has the points `connectivity[offsets[c]]` up to, and without, `connectivity[offsets[c + 1]]`. */
  connectivity: Int32Array;
  offsets: Int32Array;
  /** VTK's cell type numbers. */
  types: Int32Array;
}

export interface Dataset {
  /** What to call it in messages. */
  source: string;
  /** Those from JSON or a mesh may differ in length. */
  columns: Column[];
  grid?: Grid;
  /** Results named under a table, as in "drag = 1.2". Each has one value, and is in no row. */
  footer?: Column[];
  /** The line of the file on which each row stands. */
  lines?: ArrayLike<number>;
  /** What the reader skipped or assumed. */
  notes?: string[];
}

/** `null` is an empty cell. */
export type Row = Record<string, Cell>;

export function cellAt({ values, texts }: Column, index: number): Cell {
  const text = texts?.[index];
  if (text === undefined) return index < values.length ? values[index] : null;
  return text === '' ? null : text;
}

/** JSON has no NaN or infinity, so a stored table holds them as text. */
export function storable(cell: Cell): Cell {
  return typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : cell;
}

export function rowCount({ columns }: Dataset): number {
  return columns.reduce((most, column) => Math.max(most, column.values.length), 0);
}

/** A single value beside lists, as JSON allows, is repeated on every row. */
export function datasetRows(dataset: Dataset): Row[] {
  if (dataset.grid) throw new InputError(`${dataset.source}: is a mesh with fields, which has no rows`);
  return Array.from({ length: rowCount(dataset) }, (_, row) =>
    Object.fromEntries(
      dataset.columns.map((column) => [column.name, cellAt(column, column.values.length === 1 ? 0 : row)]),
    ),
  );
}

/** A name without its letter case and spacing. */
export function looseName(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, '');
}

/** The column of that name, or else the only one that differs from it in letter case or spacing alone. */
export function findColumn<T extends { name: string }>(columns: readonly T[], name: string): T | undefined {
  const exact = columns.find((column) => column.name === name);
  const loose = exact ? [exact] : columns.filter((column) => looseName(column.name) === looseName(name));
  return loose.length === 1 ? loose[0] : undefined;
}

/** Names in quotes, for a message. */
export function listNames(columns: readonly { name: string }[]): string {
  const shown = columns.slice(0, 12).map(({ name }) => `"${name}"`);
  return shown.join(', ') + (columns.length > shown.length ? ` and ${columns.length - shown.length} more` : '');
}
