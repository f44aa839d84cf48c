// Finds the step and the judged quantity among the columns of a refinement study.
import {
  errorLikeness,
  isDegreeName,
  isEstimatorName,
  isRateName,
  kindOfName,
  type StepKind,
} from '../core/column-names.js';
import { type Column, type Dataset, findColumn, hasMesh, listNames } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { gridCounts, isNumbering, readStepColumn, type StepReading } from './steps.js';

export interface ColumnChoice {
  /** The column of step sizes or counts, by name or by number from 1. */
  against?: string;
  /** The column that is judged. */
  of?: string;
  /** A count stands for the step count^(−1/dimension). The default is 1. */
  dimension?: number;
  /** Overrides what the name and the values of the step suggest. */
  againstIs?: StepKind;
}

/** What is judged: errors against a step, values against a step, or errors against a degree. */
export type Subject = 'error' | 'value' | 'spectrum';

export interface Study extends StepReading {
  x: string;
  y: string;
  values: number[];
  /** The columns as they were read, without closing rows. */
  columns: { x: Column; y: Column };
  notes: string[];
}

const SUMMARY_ROW = /^(?:total|sum|mean|average|avg|overall|rates?|orders?|slope|fit|expected|theory|eoc)\b/i;

function named({ source, columns }: Dataset, name: string): Column {
  const unitless = columns.map((column) => ({ column, name: column.name.replace(/\s*[[(][^[(]*$/, '') }));
  const column = findColumn(columns, name) ?? findColumn(unitless, name)?.column ?? columns[Number(name) - 1];
  if (!column) throw new InputError(`${source}: has no column "${name}"; its columns are ${listNames(columns)}`);
  return column;
}

function theOnly({ source, columns }: Dataset, candidates: Column[], what: string, option: string): Column {
  if (candidates.length === 1) return candidates[0];
  const doubt =
    candidates.length > 1 ? `${listNames(candidates)} could each be` : `none of ${listNames(columns)} looks like`;
  throw new InputError(`${source}: ${doubt} the ${what}. Choose a column with ${option}.`);
}

/** Columns such as h and Δt that shrink together give the same order, so it does not matter which is taken. */
function proportional(a: Column, b: Column): boolean {
  return a.values.every((value, row) => !(Math.abs((value * b.values[0]) / (b.values[row] * a.values[0]) - 1) > 0.01));
}

const firstFilled = (lists: Column[][]): Column[] => lists.find((list) => list.length > 0) ?? [];
const ofKind = (columns: Column[], kind: ReturnType<typeof kindOfName>): Column[] =>
  columns.filter(({ name }) => kindOfName(name) === kind);
const hasNumber = ({ values, texts }: Column): boolean =>
  values.length === 0 || values.some((_, row) => texts?.[row] === undefined);
const varies = ({ values }: Column): boolean => values.length < 2 || values.some((value) => value !== values[0]);

/** The columns whose names say most clearly that they are to be judged. */
function judgedCandidates(free: Column[], what: Subject): Column[] {
  if (what === 'value') return free.filter(({ name }) => /^(?:value|result|phi|φ|wert)\b/i.test(name));
  return firstFilled([2, 1].map((likeness) => free.filter(({ name }) => errorLikeness(name) === likeness)));
}

/** The columns with the best claim to be the step. */
function stepCandidates(data: Dataset, free: Column[], judged: Column | undefined): Column[] {
  const sizes = ofKind(free, 'size').filter(varies);
  const counts = ofKind(free, 'count').filter(varies);
  const unnamed = ofKind(free, undefined).filter(({ name }) => errorLikeness(name) === 0 && !isEstimatorName(name));
  return firstFilled([
    sizes.filter((column, k) => k === 0 || !proportional(column, sizes[0])),
    data.columns.filter(gridCounts).slice(0, 1),
    // In deal.II's "n cells", n numbers the cycles.
    counts.filter(({ values }) => !isNumbering(values)).slice(0, 1),
    counts.slice(0, 1),
    [...ofKind(free, 'size'), ...ofKind(free, 'count')],
    !judged && free.length === 2 ? free.slice(0, 1) : unnamed,
    ofKind(free, 'level'),
  ]);
}

const nounOf = (subject: Subject): string => (subject === 'value' ? 'value' : 'error');

function chooseColumns(data: Dataset, choice: ColumnChoice, subject: Subject): [Column, Column] {
  const what = nounOf(subject);
  let x = choice.against === undefined ? undefined : named(data, choice.against);
  let y = choice.of === undefined ? undefined : named(data, choice.of);
  const usable = data.columns.filter((column) => !isRateName(column.name) && hasNumber(column));
  const free = (): Column[] => usable.filter((column) => column !== x && column !== y);

  const byName = judgedCandidates(free(), subject);
  if (byName.length > 0) y ??= theOnly(data, byName, what, '--y ("of" in a suite)');
  if (subject === 'spectrum') {
    const whole = data.columns.filter(({ values }) => values.slice(0, 3).every(Number.isInteger));
    const degrees = whole.filter((column) => column !== y && isDegreeName(column.name) && varies(column));
    if (degrees.length > 0) x ??= degrees[0];
  }
  x ??= theOnly(data, stepCandidates(data, free(), y), 'step', '--x ("against" in a suite)');
  const rest = ofKind(free(), undefined).filter(({ name }) => !isEstimatorName(name));
  const estimator = free().find(({ name }) => isEstimatorName(name));
  if (!y && estimator && rest.length === 0)
    throw new InputError(
      `${data.source}: "${estimator.name}" is an estimate, not the ${what}. To judge it, choose it with --y.`,
    );
  y ??= theOnly(data, rest, what, '--y ("of" in a suite)');
  if (x === y) throw new InputError(`${data.source}: "${x.name}" cannot be both the step and the ${what}`);
  return [x, y];
}

/** The study of two known columns. The steps of a spectrum are its degrees. */
export function studyOfColumns(x: Column, y: Column, { dimension, againstIs }: ColumnChoice, subject: Subject): Study {
  const reading =
    subject === 'spectrum'
      ? { steps: [...(gridCounts(x) ?? x.values)], label: x.name, reading: `${x.name} is read as a degree.` }
      : readStepColumn(x, dimension, againstIs);
  return { ...reading, x: x.name, y: y.name, values: [...y.values], columns: { x, y }, notes: [] };
}

/** Every row is a level, but for closing rows such as "mean". A cell that is no number is refused, never skipped. */
export function studyOf(data: Dataset, choice: ColumnChoice, subject: Subject): Study {
  const { source } = data;
  const lines = data.kind === 'table' ? data.lines : undefined;
  if (hasMesh(data)) throw new InputError(`${source}: is a mesh with fields, but a table of levels is needed`);
  if (data.columns.length < 2)
    throw new InputError(
      `${source}: needs a column of steps and one of ${nounOf(subject)}s, but has ${listNames(data.columns) || 'none'}`,
    );
  const [chosen, y] = chooseColumns(data, choice, subject);
  const grids = gridCounts(chosen);
  const x: Column = grids ? { name: chosen.name, values: grids } : chosen;
  if (x.values.length !== y.values.length)
    throw new InputError(
      `${source}: "${x.name}" has ${x.values.length} values, but "${y.name}" has ${y.values.length}`,
    );
  const place = (row: number): string => (lines ? `${source}:${lines[row]}` : `${source}, row ${row + 1}`);
  const notes = [...(data.notes ?? [])];
  let count = x.values.length;
  const label = (row: number): string => data.columns[0].texts?.[row] ?? x.texts?.[row] ?? '';
  while (count > 0 && x.texts?.[count - 1] !== undefined && SUMMARY_ROW.test(label(count - 1))) {
    count--;
    notes.push(`skipped the closing row "${label(count)}"`);
  }

  const seen = new Set<number>();
  for (let row = 0; row < count; row++) {
    for (const { name, texts } of [x, y]) {
      const text = texts?.[row];
      if (text !== undefined)
        throw new InputError(
          `${place(row)}: "${name}" is ${text ? `"${text.slice(0, 60)}"` : 'empty'}, but must be a number`,
        );
    }
    const step = x.values[row];
    if (step <= 0 && subject !== 'spectrum' && kindOfName(x.name) !== 'level')
      throw new InputError(`${place(row)}: "${x.name}" is ${step}, but must be positive`);
    if (seen.has(step))
      throw new InputError(
        `${place(row)}: "${x.name}" is ${step} a second time (a duplicate), but each level needs its own`,
      );
    if (!Number.isNaN(step)) seen.add(step);
  }
  try {
    const levels = (column: Column): Column => ({ ...column, values: column.values.subarray(0, count) });
    return { ...studyOfColumns(levels(chosen), levels(y), choice, subject), notes };
  } catch (error) {
    throw new InputError(`${source}: ${(error as Error).message}`);
  }
}
