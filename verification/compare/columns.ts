// Holds the columns of one table or mesh against golden ones. It knows no file format and no mesh.
import { cellAt, type Column, type Dataset, footerOf, listNames, looseName, tablesOf } from '../core/dataset.js';
import { borrowed, lengthOf } from '../core/deferred.js';
import type { Cell, Measure } from '../core/results.js';
import { numbersNotJudged, withFooters } from './footer.js';
import { columnsNamed, withWholes } from './parts.js';
import { reordered } from '../core/columns.js';
import { arrangeRows } from './rows.js';
import { toleranceOf } from './tolerance.js';
import type { Tolerances } from './options.js';
import { scan, withoutFreedom } from './values.js';
import { hiddenNanRow } from './hidden-nan.js';
import { atMost } from '../judge/measure.js';

/** For each golden point and cell, the number of the actual one. Absent where they are in the same order. */
export interface Matching {
  points?: Int32Array;
  cells?: Int32Array;
  /** Where a golden point has several partners: the golden point of each entry of `points`. */
  goldenPoints?: Int32Array;
}

/** What the caller knows of the rows: how they pair up, and what each is called. */
export interface Alignment {
  /** Absent where rows pair up in order. A sentence says why they cannot be paired at all. */
  matching?: Matching | string;
  /** Names the place of a golden row, such as "row 3". */
  placeOf(column: Column, row: number): string;
  /** Follows the names of columns, to tell the tables of a file apart. */
  suffix?: string;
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
  /** Those two are of the whole column, in this norm. */
  norm?: 'max' | 'l2';
}

/** The values of a column that only the default atol lets pass, and the one that differs most. */
export interface Excused extends Pick<ColumnDifference, 'column' | 'where' | 'actual' | 'golden'> {
  count: number;
  difference: number;
}

export interface Findings {
  /** Missing and extra columns, rows and points, as sentences. */
  mismatches: string[];
  /** Cells that may stand for NaN. */
  doubts: string[];
  /** One for each column that was compared. */
  results: ColumnDifference[];
  /** What an option calls the columns that differ. */
  differing: string[];
  measures: Measure[];
  excused: Excused[];
  notJudged: string[];
  /** What the options did to the result. */
  remarks: string[];
}

export function noFindings(): Findings {
  return {
    mismatches: [],
    doubts: [],
    results: [],
    differing: [],
    measures: [],
    excused: [],
    notJudged: [],
    remarks: [],
  };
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

/** Every column that an option may name. */
export function columnsOfBoth(now: Dataset, before: Dataset): Column[] {
  const [actual, golden] = withFooters(now, before);
  const extra = leftOver(actual, pairColumns(actual, golden).values());
  return [...golden.columns, ...extra, ...footerOf(now), ...footerOf(before)];
}

/** Such as "T (cells)", by which `ignore` tells two fields of one name apart. */
export const placedName = ({ name, on }: Column): string => (on ? `${name} (${on})` : name);

/** The dataset without these columns and numbers outside its table. Where one of `tables` has a "t", that means no "T". */
export function ignoring<D extends Dataset>(
  data: D,
  names: readonly string[] = [],
  tables: Dataset[] = tablesOf(data),
): D {
  const namedIn = (table: Dataset): Column[] => [...table.columns, ...footerOf(table)];
  const meant = (name: string): string[] =>
    tables.flatMap(namedIn).some((column) => column.name === name)
      ? [name]
      : columnsNamed(namedIn(data), name).map((column) => column.name);
  const dropped = names.flatMap(meant);
  const kept = (column: Column): boolean => !dropped.includes(column.name) && !names.includes(placedName(column));
  return {
    ...data,
    columns: data.columns.filter(kept),
    ...(data.kind === 'table' && {
      footer: data.footer?.filter(kept),
      furtherTables: data.furtherTables?.map((table) => ignoring(table, names, tables)),
    }),
    ...(data.kind === 'series' && {
      snapshots: data.snapshots.map(({ time, read }) => ({ time, read: () => ignoring(read(), names) })),
    }),
  };
}

function shapeMismatch(actual: Column, golden: Column): string | undefined {
  if ((actual.components ?? 1) !== (golden.components ?? 1))
    return `"${golden.name}" has ${actual.components} components, but ${golden.components} in the golden data`;
  const [shape, goldenShape] = [actual, golden].map(({ axes = [] }) =>
    axes.flatMap(({ size }) => (size === 1 ? [] : size)).join(' × '),
  );
  if (actual.axes && golden.axes && shape !== goldenShape)
    return `"${golden.name}" has the shape ${shape || 1}, but ${goldenShape || 1} in the golden data`;
  const [order, goldenOrder] = [actual, golden].map(({ axes = [] }) => axes.map(({ name }) => name));
  if (order.join() !== goldenOrder.join() && order.toSorted().join() === goldenOrder.toSorted().join())
    return `"${golden.name}" has the axes ${order.join(', ')}, but ${goldenOrder.join(', ')} in the golden data`;
  if (actual.unit && golden.unit && actual.unit !== golden.unit)
    return `"${golden.name}" is in ${actual.unit}, but in ${golden.unit} in the golden data`;
  if (actual.calendar && golden.calendar && actual.calendar !== golden.calendar)
    return `"${golden.name}" has the calendar ${actual.calendar}, but ${golden.calendar} in the golden data`;
  return undefined;
}

function unpaired(actual: Dataset, golden: Dataset, pairs: Map<Column, Column>): string[] {
  const missing = leftOver(golden, pairs.keys());
  const kinds: [string, Column[]][] = [
    ['lacks the', missing.filter(({ inFooter }) => !inFooter)],
    ['lacks the', missing.filter(({ inFooter }) => inFooter)],
    ['has the extra', leftOver(actual, pairs.values())],
  ];
  return kinds.flatMap(([verb, columns]) => {
    if (columns.length === 0) return [];
    const noun = columns[0].inFooter ? 'number' : columns[0].on ? 'field' : 'column';
    return `${actual.source} ${verb} ${noun}${columns.length > 1 ? 's' : ''} ${listNames(columns)}`;
  });
}

function placeOfValue(column: Column, index: number, alignment: Alignment): string {
  const { components = 1, inFooter, aboveTable } = column;
  if (inFooter) return aboveTable ? 'the title' : 'the footer';
  const place = alignment.placeOf(column, Math.floor(index / components));
  return components > 1 ? `${place}, component ${index % components}` : place;
}

/** A long integer is given as text, which keeps its digits. */
const exactCell = (column: Column, index: number): Cell =>
  column.integers?.[index]?.toString() ?? cellAt(column, index);

/** Adds to `findings` what one pair of columns shows. `columns` are all the golden ones. */
function judgePair(
  [actual, golden]: [Column, Column],
  columns: Column[],
  options: Tolerances,
  alignment: Alignment,
  findings: Findings,
): void {
  const { name, on } = golden;
  const column = (on === 'cells' ? `${name} (cells)` : name) + (alignment.suffix ?? '');
  const stated = toleranceOf(golden, options, columns);
  const { column: mine, tolerance, removed } = withoutFreedom(actual, golden, stated, options.norm);
  if (removed) findings.remarks.push(`${column} has ${removed}, which was taken out`);
  if (tolerance.upTo === 'constant' && golden.values.length === 1)
    findings.mismatches.push(`${column} is one value, of which nothing is left to compare up to a constant`);

  const found = scan(mine, golden, tolerance, options.norm);
  const { compared, differing, sizes, excused } = found;
  const at = (index: number): Pick<Excused, 'column' | 'where' | 'actual' | 'golden'> => ({
    column,
    where: placeOfValue(golden, index, alignment),
    actual: exactCell(mine, index),
    golden: exactCell(golden, index),
  });
  const norm = found.inNorm && { norm: options.norm };
  findings.results.push({ ...at(found.index), compared, differing, ...sizes, ...norm });
  if (differing > 0) findings.differing.push(name);
  if (excused.count > 0)
    findings.excused.push({ ...at(excused.index), count: excused.count, difference: excused.difference });
  if (found.apart > 0)
    findings.remarks.push(
      `the norm of ${column} leaves out ${found.apart} values that stand far apart, which were compared one by one; ` +
        'state markers with --fill, or the allowance with --atol',
    );

  const doubtful = differing > 0 || tolerance.allowNan ? -1 : hiddenNanRow(mine);
  if (doubtful >= 0) {
    const text = mine.texts?.[doubtful] || 'null';
    findings.doubts.push(`${column} is ${text} in row ${doubtful + 1}, which may stand for NaN`);
  }
  const size = Math.max(tolerance.scales?.[found.index] ?? tolerance.scale, Math.abs(golden.values[found.index]));
  const noisy = !(sizes && sizes.difference > 250 * tolerance.roundings * size);
  findings.measures.push(
    found.worst === Infinity
      ? atMost(`differing cells of ${column}`, differing, 0)
      : atMost(`worst difference of ${column}, in tolerances`, Math.max(found.worst, 0), 1, { noisy }),
  );
}

export function compareColumns(now: Dataset, before: Dataset, options: Tolerances, alignment: Alignment): Findings {
  const findings = noFindings();
  const arranged = arrangeRows(now, before, options);
  const matching = typeof arranged === 'string' ? arranged : alignment.matching;
  const rows = typeof arranged === 'string' ? { data: now, notJudged: [] } : arranged;
  const [actual, golden] = withFooters(...withWholes(rows.data, before, Object.keys(options.upTo ?? {})));
  const pairs = pairColumns(actual, golden);
  // A golden table may have been written before attributes of some type were read.
  const isOfTable = actual.kind === 'arrays' && golden.kind === 'table';
  const newer = leftOver(actual, pairs.values()).filter(({ axes, newlyRead }) => newlyRead || (isOfTable && !axes));
  findings.mismatches.push(
    ...unpaired(newer.length > 0 ? { ...actual, columns: leftOver(actual, newer) } : actual, golden, pairs),
  );
  findings.notJudged = [...rows.notJudged, ...numbersNotJudged(actual), ...numbersNotJudged(golden)];
  findings.notJudged.push(
    ...newer.map(({ name }) => `"${name}" in ${actual.source} (the golden ${isOfTable ? 'table' : 'data'} lacks it)`),
  );
  if (typeof matching === 'string') return { ...findings, mismatches: [...findings.mismatches, matching] };

  const even = [now, before].every(({ columns }) => new Set(columns.map(lengthOf)).size === 1);
  for (const [stored, given] of pairs) {
    const mine = reordered(borrowed(given), stored.on && matching?.[stored.on]);
    const theirs = reordered(borrowed(stored), stored.on === 'points' ? matching?.goldenPoints : undefined);
    const misshapen = shapeMismatch(mine, theirs);
    const count = mine.values.length;
    const goldenCount = theirs.values.length;
    if (misshapen) findings.mismatches.push(misshapen);
    else if (count !== goldenCount)
      findings.mismatches.push(
        `${actual.source} has ${count} rows${even ? '' : ` of "${mine.name}"`}, but ${golden.source} has ${goldenCount}`,
      );
    if (misshapen || Math.min(count, goldenCount) === 0) continue;
    judgePair([mine, theirs], golden.columns, options, alignment, findings);
  }
  return findings;
}
