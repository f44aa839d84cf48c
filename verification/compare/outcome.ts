// Puts what a comparison found into a verdict, its sentences and its tables.
import { listNames } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import type { Cell, Outcome, Table } from '../core/results.js';
import type { ColumnDifference, Excused, Findings } from './columns.js';
import { atMost } from '../judge/measure.js';

export interface Comparison extends Pick<Findings, 'mismatches' | 'excused' | 'notJudged'> {
  outcome: Outcome;
  differences: ColumnDifference[];
}

const MAX_LISTED = 40;

/** Long integers come as text, and need no quotes. */
function shown(cell: Cell): string {
  if (cell === null) return 'empty';
  return typeof cell === 'string' && !/^-?\d+$/.test(cell) ? `"${cell}"` : String(cell);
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

function excusedRows(excused: Excused[]): Table {
  return {
    title: 'Excused as round-off by the default atol',
    columns: ['column', 'excused', 'largest at', 'actual', 'golden', 'difference'],
    rows: excused.map((e) => [
      e.column,
      e.count,
      e.where,
      shown(e.actual),
      shown(e.golden),
      Number(brief(e.difference, 3)),
    ]),
  };
}

function notJudgedRows(notJudged: string[]): Table {
  const more = notJudged.length - MAX_LISTED;
  const listed =
    more > 0 ? [...notJudged.slice(0, MAX_LISTED), `and ${more} more, which compare --json lists`] : notJudged;
  return { title: 'Not judged', columns: ['not judged'], rows: listed.map((text) => [text]) };
}

/** The first differing column in full, and the others by name. */
function describeDifferences([first, ...others]: ColumnDifference[]): string[] {
  if (!first) return [];
  const { column, norm, difference = NaN, allowed = NaN } = first;
  const value = `${column} is ${shown(first.actual)} in ${first.where}, but golden is ${shown(first.golden)}`;
  const sentence = norm
    ? `${column} differs by ${brief(difference, 3)} in the ${norm} norm, where ${brief(allowed, 3)} is allowed: ${value}`
    : value;
  if (others.length === 0) return [sentence];
  return [sentence, `also differing: ${listNames(others.map((other) => ({ name: other.column })))}`];
}

function describeExcused(excused: Excused[]): string[] {
  if (excused.length === 0) return [];
  const count = excused.reduce((sum, each) => sum + each.count, 0);
  const { column, where, difference } = excused.reduce((a, b) => (b.difference > a.difference ? b : a));
  const values = `${count} value${count > 1 ? 's' : ''}`;
  return [
    `The default atol excused ${values} as round-off; the largest difference is ${brief(difference, 3)}, of ${column} in ${where}.`,
  ];
}

/** Whether values were excused or not judged, which even a brief report of a pass must say. */
export function hasCaveat({ tables = [] }: Outcome): boolean {
  return tables.length > 1;
}

/** `agreed` is the summary of a pass. */
export function comparisonOf(findings: Findings, agreed: string): Comparison {
  const { results, doubts, excused, notJudged, remarks } = findings;
  const mismatches = [...new Set(findings.mismatches)];
  const differences = results.filter((result) => result.differing > 0);
  const faults = [...mismatches, ...doubts.slice(0, 12), ...describeDifferences(differences)];
  const measures = [atMost('mismatches in columns, rows or mesh', mismatches.length, 0), ...findings.measures];
  if (doubts.length > 0) measures.push(atMost('columns that may hold NaN', doubts.length, 0));
  // What the user did not ask to leave out comes first, and is a warning too.
  const unasked = notJudged.find((text) => !text.endsWith('(ignored)'));
  const more = notJudged.length > 1 ? `, and ${notJudged.length - 1} more` : '';
  const omission = notJudged.length > 0 ? [`Not judged: ${unasked ?? notJudged[0]}${more}.`] : [];
  const sentences = [
    faults.length === 0 ? agreed : `${faults.join('; ')}.`,
    ...remarks.slice(0, 12).map((remark) => `${remark}.`),
    ...describeExcused(excused),
    ...omission,
  ];
  const tables = [
    ...(results.length > 0 ? [worstRows(results, differences)] : []),
    ...(excused.length > 0 ? [excusedRows(excused)] : []),
    ...(notJudged.length > 0 ? [notJudgedRows(notJudged)] : []),
  ];
  const verdict = faults.length === 0 ? 'pass' : 'fail';
  return {
    outcome: { verdict, summary: sentences.join(' '), measures, tables, warnings: unasked ? omission : [] },
    mismatches,
    differences,
    excused,
    notJudged,
  };
}
