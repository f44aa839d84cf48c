// A table holds a vector or a complex number as several columns, such as U[0] and U[1], or z.re and z.im.
import { type Column, type Dataset, findColumn, looseName } from '../core/dataset.js';

const PART = /(?<=.)(?:\[\d+\]|\.re|\.im)$/;

/** The name of the quantity of which this column is a part, or else its own. */
export const wholeOf = (name: string): string => name.replace(PART, '');

/** The columns that an option means by a name: one, or all parts of a quantity. */
export function columnsNamed<T extends { name: string }>(columns: readonly T[], name: string): T[] {
  const column = findColumn(columns, name);
  return column
    ? [column]
    : columns.filter((each) => PART.test(each.name) && looseName(wholeOf(each.name)) === looseName(name));
}

function joined(name: string, parts: Column[]): Column {
  const components = parts.length;
  const values = new Float64Array(components * parts[0].values.length);
  parts.forEach((part, k) => part.values.forEach((value, row) => (values[row * components + k] = value)));
  return { name, values, components, unit: parts[0].unit };
}

/** Both datasets with the parts of each of these quantities as one column, so that they take one sign or constant. */
export function withWholes(actual: Dataset, golden: Dataset, names: readonly string[]): [Dataset, Dataset] {
  const both: [Dataset, Dataset] = [actual, golden];
  for (const name of names) {
    const theirs = columnsNamed(golden.columns, name);
    const mine = theirs.flatMap((part) => findColumn(actual.columns, part.name) ?? []);
    const even = (parts: Column[]): boolean => parts.every(({ values }) => values.length === parts[0].values.length);
    if (theirs.length < 2 || mine.length < theirs.length || !even(mine) || !even(theirs)) continue;
    [mine, theirs].forEach((parts, side) => {
      const others = both[side].columns.filter((column) => !parts.includes(column));
      both[side] = { ...both[side], columns: [...others, joined(wholeOf(theirs[0].name), parts)] };
    });
  }
  return both;
}
