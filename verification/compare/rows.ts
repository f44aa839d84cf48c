// Brings the rows of a result to those of the golden table: by a key, or by interpolation.
import { cellAt, type Column, type Dataset, exactInteger, findColumn, hasMesh, rowCount } from '../core/dataset.js';
import { sampled } from '../core/columns.js';
import { InputError } from '../core/errors.js';
import { scaleOf } from './scale.js';
import { keysOf } from './tolerance.js';
import type { Tolerances } from './options.js';

/** The result on the golden rows, or a sentence that says why it cannot be put there. */
export type Arranged = { data: Dataset; notJudged: string[] } | string;

/** Keys and the ends of a range may differ by this share, as sums of steps do. It is not the user's rtol. */
const SLACK = 1e-9;

const hasRows = ({ values, components = 1 }: Column, count: number): boolean => values.length === count * components;

/** Lists of another length, as JSON allows, belong to no row and stay as they are. */
export function withRows(data: Dataset, count: number, rows: readonly number[]): Dataset {
  const columns = data.columns.map((column) => (hasRows(column, count) ? sampled(column, rows) : column));
  return data.kind === 'table' ? { ...data, columns, lines: undefined } : { ...data, columns };
}

/** The last index at which ascending values are at most x, or 0. */
function lastAtMost(sorted: Float64Array, x: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (sorted[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Spells the keys of a golden column and of its partner alike where they differ by round-off. */
function keySpeller(golden: Column): (column: Column, row: number) => string {
  const noise = 4 * Number.EPSILON * scaleOf(golden);
  const near = (a: number, b: number): boolean =>
    Math.abs(a - b) <= noise + (Number.isInteger(a) && Number.isInteger(b) ? 0 : SLACK * Math.abs(b));
  const sorted = golden.values.filter(Number.isFinite).sort();
  // A grid repeats each coordinate, not always to the last bit.
  const known = sorted.filter((x, k) => k === 0 || Math.abs(x - sorted[k - 1]) > Math.min(noise, 0.5));
  return (column, row) => {
    const cell = cellAt(column, row);
    if (typeof cell !== 'number') return JSON.stringify(cell);
    if (column.integers?.[row] !== undefined) return String(exactInteger(column, row));
    const k = lastAtMost(known, cell);
    const nearest = Math.abs(known[k + 1] - cell) < Math.abs(known[k] - cell) ? known[k + 1] : known[k];
    return String(near(cell, nearest) ? nearest : cell);
  };
}

function byKey(actual: Dataset, golden: Dataset, mine: Column[], theirs: Column[]): Arranged {
  const spellers = theirs.map(keySpeller);
  const rowsByKey = (columns: Column[], source: string): Map<string, number> | string => {
    const rows = new Map<string, number>();
    for (let row = 0; row < columns[0].values.length; row++) {
      const key = columns.map((column, k) => `${theirs[k].name} = ${spellers[k](column, row)}`).join(', ');
      const earlier = rows.get(key);
      if (earlier !== undefined) return `${source} has the key ${key} twice, in rows ${earlier + 1} and ${row + 1}`;
      rows.set(key, row);
    }
    return rows;
  };
  const wanted = rowsByKey(theirs, golden.source);
  if (typeof wanted === 'string') throw new InputError(`${wanted}. A key may have several columns.`);
  const found = rowsByKey(mine, actual.source);
  if (typeof found === 'string') return found;
  const odd = (keys: Map<string, number>, others: Map<string, number>, verb: string): string[] => {
    const [first, ...more] = [...keys.keys()].filter((key) => !others.has(key));
    return first ? [`${actual.source} ${verb} with ${first}${more.length > 0 ? ` and ${more.length} more` : ''}`] : [];
  };
  const faults = [...odd(wanted, found, 'lacks the row'), ...odd(found, wanted, 'has an extra row')];
  if (faults.length > 0) return faults.join('; ');
  const rows = Array.from(wanted.keys(), (key) => found.get(key) ?? 0);
  return { data: withRows(actual, found.size, rows), notJudged: [] };
}

/** A run that blew up between two golden rows must not pass because nobody looked there. */
function blownUp({ columns, source }: Dataset, unused: number[], { allowNan = [] }: Tolerances): string | undefined {
  const allowed = allowNan.map((name) => findColumn(columns, name));
  for (const column of columns.filter((each) => !allowed.includes(each))) {
    const row = unused.find((k) => typeof cellAt(column, k) === 'number' && !Number.isFinite(column.values[k]));
    if (row !== undefined) return `${column.name} is ${column.values[row]} in row ${row + 1} of ${source}`;
  }
  return undefined;
}

function interpolated(actual: Dataset, golden: Dataset, mine: Column, theirs: Column, options: Tolerances): Arranged {
  const gap = ({ name, values }: Column, source: string): string | undefined => {
    const row = values.findIndex((value) => !Number.isFinite(value));
    return row < 0
      ? undefined
      : `${name} is no finite number in row ${row + 1} of ${source}, so nothing is interpolated`;
  };
  const goldenGap = gap(theirs, golden.source);
  if (goldenGap) throw new InputError(`${goldenGap}.`);
  const actualGap = gap(mine, actual.source);
  if (actualGap) return actualGap;

  const count = mine.values.length;
  const direction = mine.values[count - 1] < mine.values[0] ? -1 : 1;
  const xs = mine.values.map((x) => direction * x);
  const turn = xs.findIndex((x, row) => row > 0 && x <= xs[row - 1]);
  if (turn >= 0)
    return `${mine.name} must be strictly monotone to interpolate in it, but goes from ${mine.values[turn - 1]} to ${mine.values[turn]} in row ${turn + 1} of ${actual.source}`;
  const [first, last] = [xs[0], xs[count - 1]];
  const slack = SLACK * (last - first) + 4 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last));
  const outside = theirs.values.find((x) => direction * x < first - slack || direction * x > last + slack);
  if (outside !== undefined)
    return `${actual.source} covers ${mine.name} from ${mine.values[0]} to ${mine.values[count - 1]}, but the golden range reaches ${outside}`;

  const rows = Array.from(theirs.values, (value) => {
    const x = Math.min(Math.max(direction * value, first), last);
    const row = lastAtMost(xs, x);
    return x === xs[row] ? row : row + (x - xs[row]) / (xs[row + 1] - xs[row]);
  });
  const used = new Set(rows.flatMap((row) => [Math.floor(row), Math.ceil(row)]));
  const unused = Array.from(xs.keys()).filter((row) => !used.has(row));
  const blown = blownUp(actual, unused, options);
  if (blown) return blown;
  const data = withRows(actual, count, rows);
  data.columns[actual.columns.indexOf(mine)].values = theirs.values;
  const skipped = `${unused.length} of ${count} rows of ${actual.source} (beside no golden row)`;
  return { data, notJudged: unused.length > 0 ? [skipped] : [] };
}

/** A table that has none of the named columns, as one of several may, keeps its order. */
export function arrangeRows(actual: Dataset, golden: Dataset, options: Tolerances): Arranged {
  const names = options.interpolate === undefined ? keysOf(options) : [options.interpolate];
  if (names.length > 0 && (hasMesh(actual) || hasMesh(golden)))
    throw new InputError('Meshes are matched by position. Only the rows of tables take a key or are interpolated.');
  const [mine, theirs] = [actual, golden].map(({ columns }) =>
    names.flatMap((name) => findColumn(columns, name) ?? []),
  );
  // A missing column and an empty table are reported by the comparison itself.
  const lacking = theirs.length === 0 || mine.length !== theirs.length;
  if (lacking || rowCount(actual) === 0 || rowCount(golden) === 0) return { data: actual, notJudged: [] };
  return options.interpolate === undefined
    ? byKey(actual, golden, mine, theirs)
    : interpolated(actual, golden, mine[0], theirs[0], options);
}
