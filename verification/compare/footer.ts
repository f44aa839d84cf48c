// Numbers outside the table: which are compared, and which are listed as not judged.
import { type Column, type Dataset, findColumn, footerOf, rowCount } from '../core/dataset.js';

/** What a number is called beside the columns of its table. */
export function footerName({ name }: Column, columns: readonly Column[]): string {
  return findColumn(columns, name) ? `${name} (footer)` : name;
}

/**
 * Both datasets, with the numbers outside their tables as further columns. One that only the result has is left in
 * its `footer`: the golden file may be older than that line of output.
 */
export function withFooters(actual: Dataset, golden: Dataset): [Dataset, Dataset] {
  const renamed = (data: Dataset): Column[] =>
    footerOf(data).map((column) => ({ ...column, name: footerName(column, data.columns) }));
  const theirs = [...golden.columns, ...(rowCount(golden) > 0 ? renamed(golden) : [])];
  const mine = renamed(actual);
  const wanted = mine.filter(({ name }) => findColumn(theirs, name));
  const footer = mine.filter((column) => !wanted.includes(column));
  return [
    actual.kind === 'table' ? { ...actual, columns: [...actual.columns, ...wanted], footer } : actual,
    golden.kind === 'table' ? { ...golden, columns: theirs, footer: [] } : golden,
  ];
}

const WHY = {
  run: 'describes the run, by its name; --extract would judge it',
  comment: 'a comment',
  text: 'no named number',
};

/** Of a dataset that `withFooters` gave. */
export function numbersNotJudged(data: Dataset): string[] {
  const skipped = (data.skipped ?? []).map((what) => `${what} in ${data.source}`);
  if (data.kind !== 'table') return skipped;
  const { source, footer = [], unread = [] } = data;
  return [
    ...skipped,
    ...footer.map(({ name, values }) => `${name} = ${values[0]} in ${source} (the golden data lacks it)`),
    ...unread.map(({ line, text, why }) => `"${text}" in line ${line} of ${source} (${WHY[why]})`),
  ];
}
