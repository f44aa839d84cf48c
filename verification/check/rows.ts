import { cellAt, type Column, type Dataset, findColumn, rowCount } from '../core/dataset.js';
import type { Level, Problem } from '../diagnosis/problem.js';
import type { Measured } from '../fields/errors.js';
import { toDataset } from '../formats/json/read.js';
import { suggestion } from '../core/nearest.js';
import type { Outcome, Table } from '../core/results.js';
import { RunError } from '../core/failure.js';
import { asText, describeParameters, type Parameters } from './parameters.js';

export interface RunLabel {
  parameters: Parameters;
  /** The names of the parameters that tell it from the check's other runs. */
  varied: string[];
}

/** What one run was given, and what it gave. */
export interface Run extends RunLabel {
  /** Its values. For a mesh these are its errors against the exact field, if there is one. */
  values: Dataset;
  /** The result itself, where `values` is not. */
  mesh?: Dataset;
  /** The table of which `values` may be the last row. */
  allRows?: Dataset;
  /** Every unknown with its errors, and the equation if there is one. */
  fields?: Level & { problem?: Problem };
  /** The unknown whose errors are `values`. */
  measured?: Measured;
  /** Under `field.differences`, the level from which it differs. Of values, that has only h. */
  finer?: Run;
}

const SHOWN = { rows: 200, columns: 16 };
const FOLLOWED_COLUMNS = 100;

/** Such as " at steps = 8", or nothing for a check's only run. */
export function placeOf({ parameters, varied }: RunLabel): string {
  const text = describeParameters(Object.fromEntries(varied.map((name) => [name, parameters[name]])));
  return text && ` at ${text}`;
}

/** What messages call a run's result. */
export const sourceOf = (run: Run): string =>
  run.values.source + (run.parameters.file === run.values.source ? '' : placeOf(run));

/** The plain errors are those of one unknown, and answer to its name too. */
function plainName({ measured }: Run, name: string): string {
  const prefix = measured && `${measured.field.name}.`;
  return prefix && name.startsWith(prefix) ? name.slice(prefix.length) : name;
}

export const hasValue = (run: Run, name: string): boolean =>
  Object.hasOwn(run.parameters, name) || findColumn(run.values.columns, plainName(run, name)) !== undefined;

/** What the solver reports comes before what it was asked for, since it may have adjusted a step. */
function columnOf(run: Run, name: string): Column {
  const { columns, source } = run.values;
  const parameter = Object.hasOwn(run.parameters, name) && !columns.some((column) => column.name === name);
  const column = parameter
    ? toDataset([asText(run.parameters[name])], source).columns[0]
    : findColumn(columns, plainName(run, name));
  if (column) return column;
  const known = [...columns.map((other) => other.name), ...Object.keys(run.parameters)].slice(0, 50);
  const advice = known.length > 0 ? suggestion(name, known) : 'it has none at all';
  throw new RunError(`${sourceOf(run)} has no value "${name}"; ${advice}`);
}

/** The last value of each column. */
export function lastRow<D extends Dataset>(dataset: D): D {
  const count = rowCount(dataset);
  const further = dataset.kind === 'table' && { furtherTables: dataset.furtherTables?.map(lastRow) };
  if (count <= 1) return { ...dataset, ...further };
  const columns = dataset.columns.map((column) => {
    const last = column.values.length - 1;
    const text = column.texts?.[last];
    return {
      ...column,
      values: column.values.slice(last),
      texts: text === undefined ? undefined : [text],
      integers: column.integers?.slice(last),
      lastDigit: column.lastDigit?.slice(last),
    };
  });
  const notes = [...(dataset.notes ?? []), `judged only the last of ${count} rows`];
  if (dataset.kind !== 'table') return { ...dataset, columns, notes };
  const lines = dataset.lines && [dataset.lines[count - 1]];
  return { ...dataset, ...further, columns, lines, notes, plainReading: undefined };
}

/** The first run that states a unit for the column, and the first that states another, if there is one. */
function unitClash(runs: Run[], name: string): string | undefined {
  const stated = runs.map((run) => ({ run, unit: columnOf(run, name).unit })).filter(({ unit }) => unit);
  const other = stated.find(({ unit }) => unit !== stated[0].unit);
  return other && `in ${stated[0].unit}${placeOf(stated[0].run)}, but in ${other.unit}${placeOf(other.run)}`;
}

export function refuseMixedUnits(runs: Run[], name: string): void {
  const clash = unitClash(runs, name);
  if (clash) throw new RunError(`"${name}" is ${clash}. Units are not converted, so print one unit in every run.`);
}

interface Gathered {
  columns: Column[];
  count: number;
  /** The first row of each run. */
  starts: number[];
  runOf(row: number): Run;
}

/** The named columns over all runs. A single value counts for every row of the others, or with `whole` of its run. */
export function gather(runs: Run[], names: string[], whole = false): Gathered {
  let total = 0;
  const pieces = runs.map((run) => {
    const columns = names.map((name) => columnOf(run, name));
    const own = rowCount({ ...run.values, columns });
    const count = whole && own === 1 ? rowCount(run.values) : own;
    if (count === 0 || columns.some(({ values }) => values.length === 0))
      throw new RunError(`${sourceOf(run)} has no rows.`);
    return { run, columns, start: total, end: (total += count) };
  });
  const columns = names.map((name, k) => {
    refuseMixedUnits(runs, name);
    const joined: Column = { name, values: new Float64Array(total) };
    const { unit } = pieces[0].columns[k];
    if (unit && pieces.every((piece) => piece.columns[k].unit === unit)) joined.unit = unit;
    if (pieces.some((piece) => piece.columns[k].nulls)) joined.nulls = true;
    for (const { columns, start, end } of pieces)
      for (let row = start; row < end; row++) {
        const { values, integers, lastDigit } = columns[k];
        const index = values.length === 1 ? 0 : row - start;
        const cell = cellAt(columns[k], index);
        if (integers?.[index] !== undefined) (joined.integers ??= [])[row] = integers[index];
        if (lastDigit) (joined.lastDigit ??= new Float64Array(total))[row] = lastDigit[index] ?? 0;
        joined.values[row] = typeof cell === 'number' ? cell : NaN;
        if (typeof cell !== 'number') (joined.texts ??= [])[row] = cell ?? '';
      }
    return joined;
  });
  const runOf = (row: number): Run => (pieces.find(({ end }) => row < end) ?? pieces[0]).run;
  return { columns, count: total, starts: pieces.map(({ start }) => start), runOf };
}

/** The runs that agree in these parameters, by a place such as " at scheme = euler". */
export function groupsOf(runs: Run[], varied: string[]): Map<string, Run[]> {
  const groups = new Map<string, Run[]>();
  for (const run of runs) {
    const place = placeOf({ parameters: run.parameters, varied });
    if (!groups.get(place)?.push(run)) groups.set(place, [run]);
  }
  return groups;
}

/** Of runs that give one row each: their table, and their numbers by name, to follow across versions. */
export function overview(runs: Run[], ignored: string[] = [], chosen?: string[]): Pick<Outcome, 'tables' | 'values'> {
  if (runs.length === 0 || chosen?.length === 0 || runs.some((run) => rowCount(run.values) !== 1)) return {};
  const shown = runs.slice(0, SHOWN.rows);
  const reported = (chosen?.map((name) => columnOf(runs[0], name)) ?? runs[0].values.columns)
    .map(({ name }) => name)
    .filter((name) => !ignored.includes(name) && !runs[0].varied.includes(name))
    .filter((name) => shown.every((run) => findColumn(run.values.columns, name)?.values.length === 1))
    .slice(0, FOLLOWED_COLUMNS);
  const columns = [...runs[0].varied, ...reported.slice(0, SHOWN.columns)];
  const mixed = reported.filter((name) => unitClash(shown, name));
  const cell = (run: Run, name: string): ReturnType<typeof cellAt> => {
    const column = columnOf(run, name);
    return mixed.includes(name) ? `${cellAt(column, 0)} ${column.unit ?? ''}` : cellAt(column, 0);
  };
  // Where errors tie, round-off decides the worst place.
  const followed = reported.filter((name) => !(runs[0].measured && name.includes('worstAt')));
  const values = shown.flatMap((run) => followed.map((name) => [name + placeOf(run), cell(run, name)]));
  return {
    tables: [{ title: 'Runs', columns, rows: shown.map((run) => columns.map((name) => cell(run, name))) }],
    values: Object.fromEntries(values.filter(([, value]) => Number.isFinite(value))),
  };
}

/** What the reader took for a title, a footer or units, since no judge has seen it. */
export function skippedLines(runs: Run[]): Table[] {
  const rows = runs.flatMap((run) => (run.values.notes ?? []).map((note) => [sourceOf(run), note]));
  return rows.length > 0
    ? [
        {
          title: runs[0].measured ? 'How the field was read' : 'Lines that are not rows',
          columns: ['result', 'note'],
          rows: rows.slice(0, SHOWN.rows),
        },
      ]
    : [];
}
