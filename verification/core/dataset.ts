// The four shapes in which the judges see results, whatever file they came from.
import { lengthOf } from './deferred.js';
import { InputError } from './errors.js';
import type { Cell } from './results.js';

export interface ArrayAxis {
  /** Absent where the format has no names. An array of this name with this one axis holds the coordinates. */
  name?: string;
  size: number;
}

/** In `Column.missing`, what the format leaves where nothing was written. */
export const UNWRITTEN = 2;

export interface Column {
  name: string;
  /**
   * NaN where the cell is not a number. The components of one point or cell stand together. Those of a large array are
   * read when first touched; see `deferred`.
   */
  values: Float64Array;
  /** By row, the cells that are not numbers. An empty cell is ''. */
  texts?: (string | undefined)[];
  /**
   * By index in `values`, the whole numbers past 2^53, which `values` holds rounded. Sparse, and absent if there is
   * none. `exactInteger` reads it. Whatever reorders `values` must reorder this too.
   */
  integers?: (bigint | undefined)[];
  /**
   * By row, the worth of the last digit that was printed: 1e-6 for "0.000012", 1e-5 for "1.25e-3", 1 for "16". The true
   * value lies within half of it. It is 0 where nothing is known, as for "1/8". Writers such as %g drop final zeros, so
   * "0.5" may be exact. Only text tables of up to 10,000 rows have it.
   */
  lastDigit?: Float64Array;
  unit?: string;
  /** That in which times are counted, such as "360_day". */
  calendar?: string;
  /** Of coordinates: the name of the array that has the two faces of each cell. */
  bounds?: string;
  components?: number;
  /** What a field of a mesh is attached to. */
  on?: 'points' | 'cells';
  /** Of an array that lies on no mesh: its axes, slowest first, since `values` is in C order. Components follow them. */
  axes?: ArrayAxis[];
  /** The indices in `values` that the file declares to be missing, as by a fill value, hold 1 or `UNWRITTEN`. The value there is NaN. */
  missing?: Uint8Array;
  /** The file declares NaN as its fill value. That may be a mask or a blow-up, so it is not `missing`. */
  fillsWithNan?: boolean;
  /** A release did not read it, so golden data may lack it. It is then listed as not judged. */
  newlyRead?: boolean;
  /** It was stored in single precision. */
  single?: boolean;
  /** It was read from JSON text and has a null, which is how many writers spell NaN. */
  nulls?: boolean;
  /** It is one of a dataset's `footer`. */
  inFooter?: boolean;
  /** It is one of a dataset's `footer`, but stands above the table. */
  aboveTable?: boolean;
}

/** Text with a number that is in no column and not in the footer. A comparison lists it as not judged. */
export interface Unread {
  /** Counted from 1. */
  line: number;
  /** The line, or its one "name = value" that was left out. */
  text: string;
  /** `run`: it plainly describes the run (wall time, memory, a date, iterations). `text`: the number has no name. */
  why: 'run' | 'comment' | 'text';
}

/** What a user states about a file, where we cannot guess. */
export interface ReadOptions {
  /** By column, a pattern for a free-form log: literal text, in which `{}` is the number. Match k makes row k. */
  extract?: Readonly<Record<string, string>>;
  /** Which of several tables in the file, counted from 1. */
  table?: number;
}

/** The product of some lines of coordinates, the fastest first. Line k lies along the axis `along[k]`. */
export interface Lattice {
  lines: Float64Array[];
  along: readonly number[];
}

export interface Grid {
  /**
   * Present if the grid is one, and each line rises or falls. Its points and cells are then made only when read.
   * It is not enumerable, so that a copy with other points or cells is no lattice.
   */
  readonly lattice?: Lattice;
  /** x, y and z of each point. */
  points: Float64Array;
  single?: boolean;
  /** Cell c has the points `connectivity[offsets[c]]` up to, and without, `connectivity[offsets[c + 1]]`. */
  connectivity: Int32Array;
  offsets: Int32Array;
  /** VTK's cell type numbers. */
  types: Int32Array;
  /** On the grid of a field whose file has VTK's HigherOrderDegrees: three for each cell. */
  degrees?: Float64Array;
  /**
   * The faces of polyhedra. Those of cell c are `stream[offsets[c]]` up to `stream[offsets[c + 1]]`: the number of faces,
   * then for each face its number of points and those points. Any other cell has nothing there.
   */
  faces?: { stream: Int32Array; offsets: Int32Array };
  /** Of a structured grid, straight or curved: the number of points along each index, the fastest first. */
  sizes?: readonly number[];
  /** It is made of several pieces or blocks, each of which has its own copy of the points that they share. */
  joined?: boolean;
}

/** One time of a series. It is read on demand, since all times together may not fit in memory. */
export interface Snapshot {
  time: number;
  read(): Mesh;
}

interface Contents {
  /** What to call it in messages. */
  source: string;
  /** They may differ in length, except in a table of text. */
  columns: Column[];
  /** The file that it was read from. */
  path?: string;
  /** What the reader skipped or assumed. */
  notes?: string[];
  /** What holds numbers but is not read, such as attributes. A comparison lists it as not judged. */
  skipped?: string[];
  /** What may make it less than the whole result, such as being one piece of a parallel run. */
  warnings?: string[];
}

/** Rows of text, or JSON. */
export interface Table extends Contents {
  kind: 'table';
  /** The line of the file on which each row stands. */
  lines?: ArrayLike<number>;
  /** Results named under or above a table, as in "drag = 1.2". Each has one value and its own name, and is in no row. */
  footer?: Column[];
  /** In the order of the file. */
  unread?: Unread[];
  /**
   * The second and later tables of the file, unless `ReadOptions.table` chose one. Each has its own `footer` and
   * `unread`, and a `source` such as "log.txt (table 2)". A comparison takes them all; a study calls `onlyTable`.
   */
  furtherTables?: Table[];
  /**
   * The file as one table, with vectors as text and no program's header known. A golden file may have been written
   * from that reading. It is absent where it would be the same, and gives nothing if the file cannot be read so.
   */
  plainReading?: () => Table | undefined;
}

/** Arrays that lie on no mesh, as in NumPy, HDF5 and NetCDF. */
export interface Arrays extends Contents {
  kind: 'arrays';
}

/** Fields on a grid, at one time. */
export interface Mesh extends Omit<Arrays, 'kind'> {
  kind: 'mesh';
  /** Pieces and blocks are joined into one, with their shared points repeated and their `vtkGhostType` kept. */
  grid: Grid;
  /** The time that the file states. */
  time?: number;
  /** The paths of the further files that it is made of: pieces, blocks and heavy data. Other times may have more. */
  companions?: string[];
  /** Those of them from which only points and cells were taken. */
  gridFiles?: string[];
}

/** A mesh at several times. Its own grid and columns are those that were written last. */
export interface Series extends Omit<Mesh, 'kind'> {
  kind: 'series';
  /** In ascending order. A restart may have written a time again; see `distinctTimes`. */
  snapshots: Snapshot[];
}

export type Dataset = Table | Arrays | Mesh | Series;

export const hasMesh = (data: Dataset): data is Mesh | Series => data.kind === 'mesh' || data.kind === 'series';

/** How many points or cells there are. It makes neither for a lattice. */
export function countOn(grid: Grid, on: Column['on']): number {
  const less = Number(on !== 'points');
  if (grid.lattice) return grid.lattice.lines.reduce((count, { length }) => count * Math.max(length - less, 1), 1);
  return on === 'points' ? grid.points.length / 3 : grid.types.length;
}

export const snapshotsOf = (data: Dataset): Snapshot[] => (data.kind === 'series' ? data.snapshots : []);

/** Each time once, as it was written last. */
export const distinctTimes = (data: Dataset): Snapshot[] =>
  snapshotsOf(data).filter(({ time }, k, all) => time !== all[k + 1]?.time);

export const footerOf = (data: Dataset): Column[] => (data.kind === 'table' && data.footer) || [];

/** The dataset, and any further tables of its file. */
export const tablesOf = <D extends Dataset>(data: D): (D | Table)[] => [
  data,
  ...((data.kind === 'table' && data.furtherTables) || []),
];

/** `null` is an empty cell. */
export type Row = Record<string, Cell>;

export function cellAt({ values, texts }: Column, index: number): Cell {
  const text = texts?.[index];
  if (text === undefined) return index < values.length ? values[index] : null;
  return text === '' ? null : text;
}

/** The value at `index` without rounding, if it is a whole number that is known exactly. */
export function exactInteger({ values, integers }: Column, index: number): bigint | undefined {
  return integers?.[index] ?? (Number.isSafeInteger(values[index]) ? BigInt(values[index]) : undefined);
}

/** For work that takes one table: a file with several is refused. */
export function onlyTable<D extends Dataset>(dataset: D): D {
  if (dataset.kind !== 'table' || !dataset.furtherTables?.length) return dataset;
  const tables = tablesOf<Table>(dataset);
  const listed = tables
    .slice(0, 6)
    .map(({ lines, columns }, k) => `${k + 1} (line ${lines?.[0]}) has ${listNames(columns)}`);
  throw new InputError(
    `${dataset.source}: holds ${tables.length} tables. Choose one with --table N ("table" in a suite): ${listed.join('; ')}`,
  );
}

/** JSON has no NaN or infinity, so a stored table holds them as text. */
export function storable(cell: Cell): Cell {
  return typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : cell;
}

export function rowCount({ columns }: Dataset): number {
  return columns.reduce((most, column) => Math.max(most, lengthOf(column)), 0);
}

/** A single value beside lists, as JSON allows, is repeated on every row. */
export function datasetRows(dataset: Dataset): Row[] {
  if (hasMesh(dataset)) throw new InputError(`${dataset.source}: is a mesh with fields, which has no rows`);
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
