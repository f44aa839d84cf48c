import { type Column, type Dataset, findColumn, rowCount } from '../core/dataset.js';
import { DEFAULT_FLOOR } from './order.js';

/**
 * Both datasets, with the footer values that both have as further columns. A table still equals itself without its
 * footer. A lone value has no column to give it a scale, so two under the floor of round-off are left out.
 */
export function withFooters(actual: Dataset, golden: Dataset): [Dataset, Dataset] {
  const pairs = (rowCount(golden) > 0 ? (golden.footer ?? []) : []).flatMap((theirs): Column[][] => {
    const mine = findColumn(actual.footer ?? [], theirs.name);
    if (!mine || [mine, theirs].every(({ values }) => Math.abs(values[0]) < DEFAULT_FLOOR)) return [];
    const name = findColumn(golden.columns, theirs.name) ? `${theirs.name} (footer)` : theirs.name;
    return [[mine, theirs].map((column) => ({ ...column, name }))];
  });
  const widened = (data: Dataset, side: number): Dataset => ({
    ...data,
    columns: [...data.columns, ...pairs.map((pair) => pair[side])],
  });
  return [widened(actual, 0), widened(golden, 1)];
}
