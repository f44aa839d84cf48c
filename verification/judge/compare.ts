// Holds columns of values against golden ones. It knows no file format and no mesh.
import { cellAt, type Column, type Dataset, listNames, looseName, storable } from '../core/dataset.js';
import type { Cell, Measure, Outcome, Table } from '../core/results.js';
import { allowance, excess, rounding, toleranceOf } from './compare-tolerance.js';
import type { Tolerance, Tolerances } from './compare-tolerance.js';
import { withFooters } from './compare-footer.js';
import { hiddenNanRow } from './hidden-nan.js';
import { atMost } from './measure.js';
import { brief } from '../core/format-number.js';

/** For each golden point and cell, the number of the actual one. */
export type Matching = Record<'points' | 'cells', Int32Array>;

/** What the caller knows of the rows: how they pair up, and what each is called. */
export interface Alignment {
  /** Absent where rows pair up in order. A sentence says why they cannot be paired at all. */
  matching?: Matching | string;
  /** Names the place of a golden row, such as "row 3". */
  placeOf(column: Column, row: number): string;
}

export interface ColumnDifference {
  column: string;
  /** How many cells were compared, and how many of them differ. */
  compared: number;
  differing: number;
  /** The worst cell, or the first if all are equal. */
  where: string;
  actual: Cell;
  golden: Cell;
  /** Absent unless both are finite numbers. */
  difference?: number;
  allowed?: number;
}

export interface Comparison {
  outcome: Outcome;
  /** Missing and extra columns, rows and points, as sentences. */
  mismatches: string[];
  differences: ColumnDifference[];
}

/** For each golden column, the actual one of that name. Letter case and spacing count only where they tell two apart. */
export function pairColumns(actual: Dataset, golden: Dataset): Map<Column, Column> {
  const pairs = new Map<Column, Column>();
  const unpaired = new Set(actual.columns);
  for (const spell of [(name: string): string => name, looseName]) {
    const key = ({ on, name }: Column): string => `${on}/${spell(name)}`;
    const byKey = new Map([...unpaired].map((column) => [key(column), column]));
    for (const column of golden.columns.filter((other) => !pairs.has(other))) {
      const partner = byKey.get(key(column));
      if (partner && unpaired.delete(partner)) pairs.set(column, partner);
    }
  }
  return pairs;
}

const leftOver = ({ columns }: Dataset, paired: Iterable<Column>): Column[] => {
  const taken = new Set(paired);
  return columns.filter((column) => !taken.has(column));
};

/** Every column that a tolerance may name. */
export function columnsOfBoth(now: Dataset, before: Dataset): Column[] {
  const [actual, golden] = withFooters(now, before);
  const extra = leftOver(actual, pairColumns(actual, golden).values());
  return [...golden.columns, ...extra, ...(now.footer ?? []), ...(before.footer ?? [])];
}

/** Where the actual column has the value that the golden one has at `index`. `order` gives each golden row's partner. */
export function partnerIndex(index: number, components: number, order?: Int32Array): number {
  if (!order) return index;
  const row = Math.floor(index / components);
  return order[row] * components + (index % components);
}

function shapeMismatch(actual: Column, golden: Column): string | undefined {
  if ((actual.components ?? 1) !== (golden.components ?? 1))
    return `"${golden.name}" has ${actual.components} components, but ${golden.components} in the golden data`;
  if (actual.unit && golden.unit && actual.unit !== golden.unit)
    return `"${golden.name}" is in ${actual.unit}, but in ${golden.unit} in the golden data`;
  return undefined;
}

interface Scan {
  compared: number;
  differing: number;
  /** Cells whose difference has no size. */
  unmeasured: number;
  /** The largest share of an allowance, and the golden index and actual value that have it. */
  worst: number;
  index: number;
  actual: Cell;
}

/** Walks the cells that both columns have. `order` gives the actual point or cell for each golden one. */
function scan(actual: Column, golden: Column, tolerance: Tolerance, order?: Int32Array): Scan {
  const { components = 1 } = golden;
  const found: Scan = { compared: 0, differing: 0, unmeasured: 0, worst: -1, index: 0, actual: null };
  for (let index = 0; index < Math.min(actual.values.length, golden.values.length); index++) {
    const mine = cellAt(actual, partnerIndex(index, components, order));
    const theirs = cellAt(golden, index);
    const share = excess(mine, theirs, tolerance);
    if (share > 0 || typeof theirs === 'string' || Number.isFinite(theirs)) found.compared++;
    if (share > 1) found.differing++;
    if (share === Infinity) found.unmeasured++;
    if (share > found.worst) Object.assign(found, { worst: share, index, actual: mine });
  }
  return found;
}

function placeOfValue(column: Column, index: number, alignment: Alignment): string {
  const { components = 1, inFooter } = column;
  if (inFooter) return 'the footer';
  const place = alignment.placeOf(column, Math.floor(index / components));
  return components > 1 ? `${place}, component ${index % components}` : place;
}

const shown = (cell: Cell): string => (cell === null ? 'empty' : typeof cell === 'string' ? `"${cell}"` : String(cell));

function hintFor(mismatches: string[], differences: ColumnDifference[], doubts: string[]): string {
  if (mismatches.length > 0)
    return 'The output has another shape: a renamed quantity, another mesh, or a run that ended early.';
  if (
    doubts.length > 0 ||
    differences.some(({ actual, golden }) => [actual, golden].some((cell) => storable(cell) !== cell))
  )
    return 'NaN or infinity usually means a run that blew up. Where it is meant, allow it for that column by name.';
  const small = ({ difference = Infinity, golden }: ColumnDifference): boolean =>
    difference <= 1e-5 * Math.abs(Number(golden));
  return differences.every(small)
    ? 'Differences this small come from a solver tolerance, fewer printed digits, or a slightly changed coefficient.'
    : 'The values have really moved. Find the change that did it before accepting them as golden.';
}

function worstRows(results: ColumnDifference[], differences: ColumnDifference[]): Table {
  const listed = differences.length > 0 ? differences : results;
  return {
    title: differences.length > 0 ? 'Differing columns, each with its worst row' : 'The worst row of each column',
    columns: ['column', 'differing', 'worst at', 'actual', 'golden', 'difference', 'allowed'],
    rows: listed.map((d) => [
      ...[d.column, `${d.differing} of ${d.compared}`, d.where],
      // As text, they keep the digits in which they differ.
      ...[d.actual, d.golden].map((cell) => (cell === null ? null : String(cell))),
      ...[d.difference, d.allowed].map((size) => (size === undefined ? null : Number(brief(size, 3)))),
    ]),
  };
}

/** The first differing column in full, and the others by name. */
function describeDifferences([first, ...others]: ColumnDifference[]): string[] {
  if (!first) return [];
  const sentence = `${first.column} is ${shown(first.actual)} in ${first.where}, but golden is ${shown(first.golden)}`;
  if (others.length === 0) return [sentence];
  return [sentence, `also differing: ${listNames(others.map(({ column }) => ({ name: column })))}`];
}

export function compareColumns(
  now: Dataset,
  before: Dataset,
  tolerances: Tolerances,
  alignment: Alignment,
): Comparison {
  const { matching } = alignment;
  const [actual, golden] = withFooters(now, before);
  const pairs = pairColumns(actual, golden);
  const missing = leftOver(golden, pairs.keys());
  const extra = leftOver(actual, pairs.values());
  const noun = (columns: Column[]): string => `${columns[0].on ? 'field' : 'column'}${columns.length > 1 ? 's' : ''}`;
  const mismatches = new Set<string>();
  if (missing.length > 0) mismatches.add(`${actual.source} lacks the ${noun(missing)} ${listNames(missing)}`);
  if (extra.length > 0) mismatches.add(`${actual.source} has the extra ${noun(extra)} ${listNames(extra)}`);
  if (typeof matching === 'string') mismatches.add(matching);

  const measures: Measure[] = [];
  const results: ColumnDifference[] = [];
  const doubts: string[] = [];
  const even = [now, before].every(({ columns }) => new Set(columns.map(({ values }) => values.length)).size === 1);
  for (const [theirs, mine] of typeof matching === 'string' ? [] : pairs) {
    const misshapen = shapeMismatch(mine, theirs);
    const rows = mine.values.length;
    const goldenRows = theirs.values.length;
    if (misshapen) mismatches.add(misshapen);
    else if (rows !== goldenRows)
      mismatches.add(
        `${actual.source} has ${rows} rows${even ? '' : ` of "${mine.name}"`}, but ${golden.source} has ${goldenRows}`,
      );
    if (misshapen || Math.min(rows, goldenRows) === 0) continue;
    const tolerance = toleranceOf(theirs, tolerances, golden.columns);
    const found = scan(mine, theirs, tolerance, theirs.on && (matching as Matching)[theirs.on]);
    const column = theirs.on === 'cells' ? `${theirs.name} (cells)` : theirs.name;
    const value = found.actual;
    const goldenValue = cellAt(theirs, found.index);
    const difference =
      typeof value === 'number' && typeof goldenValue === 'number' ? Math.abs(value - goldenValue) : NaN;
    const sizes = Number.isFinite(difference) && { difference, allowed: allowance(Number(goldenValue), tolerance) };
    const { compared, differing } = found;
    const doubtful = differing > 0 || tolerance.allowNan ? -1 : hiddenNanRow(mine);
    if (doubtful >= 0)
      doubts.push(`${column} is ${mine.texts?.[doubtful] || 'null'} in row ${doubtful + 1}, which may stand for NaN`);
    results.push({
      column,
      compared,
      differing,
      where: placeOfValue(theirs, found.index, alignment),
      actual: value,
      golden: goldenValue,
      ...sizes,
    });
    const noisy = !(difference > 1000 * rounding(theirs));
    if (found.unmeasured > 0) measures.push(atMost(`differing cells of ${column}`, differing, 0));
    else measures.push(atMost(`worst difference of ${column}, in tolerances`, found.worst, 1, { noisy }));
  }

  const compared = results.reduce((sum, result) => sum + result.compared, 0);
  const points = typeof matching === 'object' ? matching.points.length : 0;
  // Two bare meshes are a comparison; fields that hold nothing to compare are not.
  if (mismatches.size === 0 && compared === 0 && (points === 0 || pairs.size > 0))
    mismatches.add('there are no values to compare, and comparing nothing never passes');
  measures.unshift(atMost('mismatches in columns, rows or mesh', mismatches.size, 0));
  if (doubts.length > 0) measures.push(atMost('columns that may hold NaN', doubts.length, 0));
  const differences = results.filter((result) => result.differing > 0);
  const faults = [...mismatches, ...doubts.slice(0, 12), ...describeDifferences(differences)];
  const evidence = { measures, tables: results.length > 0 ? [worstRows(results, differences)] : [] };
  const agreed = `${points > 0 ? 'The mesh and all' : 'All'} ${compared} values match ${golden.source}.`;
  const outcome: Outcome =
    faults.length === 0
      ? { verdict: 'pass', summary: agreed, ...evidence }
      : {
          verdict: 'fail',
          summary: `${faults.join('; ')}.`,
          ...evidence,
          hint: hintFor([...mismatches], differences, doubts),
        };
  return { outcome, mismatches: [...mismatches], differences };
}
