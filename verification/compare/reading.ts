// A golden file may have been written from the plain reading of a result, and is then held against that reading.
import { type Column, type Dataset, findColumn, tablesOf } from '../core/dataset.js';
import { ignoring } from './columns.js';

const isBracketedText = (column: Column): boolean => /[()[\]]/.test(column.texts?.[0] ?? '');
const plain = (data: Dataset): Dataset => (data.kind === 'table' && data.plainReading?.()) || data;
const settled = (data: Dataset): Dataset => (data.kind === 'table' ? { ...data, plainReading: undefined } : data);

/** Results and their golden data, all in the plain reading if only that gives them the same columns. */
export function readAlike(
  results: Dataset[],
  golden: Dataset,
  ignore: readonly string[] = [],
): { results: Dataset[]; golden: Dataset } {
  const fits = (result: Dataset, stored: Dataset): boolean =>
    tablesOf(result).length === 1 &&
    ignoring(result, ignore).columns.every((column) => {
      const theirs = findColumn(stored.columns, column.name);
      return theirs !== undefined && isBracketedText(theirs) === isBracketedText(column);
    });
  const mayFitPlainly = (result: Dataset): unknown =>
    result.kind === 'table' && result.plainReading && !fits(result, golden);
  if (tablesOf(golden).length === 1 && results.some(mayFitPlainly)) {
    const other = { results: results.map(plain).map(settled), golden: settled(plain(golden)) };
    if (other.results.every((result) => fits(result, other.golden))) return other;
  }
  return { results: results.map(settled), golden: settled(golden) };
}
