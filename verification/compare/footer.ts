// Numbers outside the table: which are compared, and which are listed as not judged.
import { type Column, type Dataset, findColumn, rowCount } from '../core/dataset.js';

/** What a number is called beside the columns of its table. */
export function footerName({ name }: Column, columns: readonly Column[]): string {
  return findColumn(columns, name) ? `${name} (footer)` : name;
}

/**
 * Both datasets, with the numbers outside their tables as further columns. One that only the result has is left in
 * its `footer`: the golden file may be older than that line of output.
 */
export function withFooters(actual: Dataset, golden: Dataset): [Dataset, Dataset] {
  const renamed = ({ footer = [], columns }: Dataset): Column[] =>
    footer.map((column) => ({ ...column, name: footerName(column, columns) }));
  const theirs = [...golden.columns, ...(rowCount(golden) > 0 ? renamed(golden) : [])];
  const mine = renamed(actual);
  const wanted = mine.filter(({ name }) => findColumn(theirs, name));
  return [
    { ...actual, columns: [...actual.columns, ...wanted], footer: mine.filter((column) => !wanted.includes(column)) },
    { ...golden, columns: theirs, footer: [] },
  ];
}

const WHY = { run: 'describes the run', comment: 'a comment', text: 'no named number' };

/** Of a dataset that `withFooters` gave. */
export function numbersNotJudged({ source, footer = [], unread = [], skipped = [] }: Dataset): string[] {
  return [
    ...skipped.map((what) => `${what} in ${source}`),
    ...footer.map(({ name, values }) => `${name} = ${values[0]} in ${source} (the golden data lacks it)`),
    ...unread.map(({ line, text, why }) => `"${text}" in line ${line} of ${source} (${WHY[why]})`),
  ];
}
