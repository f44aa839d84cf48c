// NetCDF's variables as arrays, unpacked as the CF conventions say.
import { type Arrays, type Column, UNWRITTEN } from '../../core/dataset.js';
import { total } from '../../core/sums.js';
import { productOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { meaningOf } from './cf.js';
import { unreadOf } from './unread.js';
import type { Netcdf, Variable } from './variables.js';

/** NetCDF-4 stores no records of a variable past the last that was written, where a classic file has its fill. */
function withAllRecords(column: Column, records: number): Column {
  const [first, ...rest] = column.axes ?? [];
  if (!first || first.size >= records) return column;
  const axes = [{ ...first, size: records }, ...rest];
  const values = new Float64Array(productOf(axes.map(({ size }) => size))).fill(NaN);
  const missing = new Uint8Array(values.length).fill(UNWRITTEN, column.values.length);
  values.set(column.values);
  missing.set(column.missing ?? []);
  return { ...column, axes, values, missing, integers: undefined };
}

export function netcdfArrays(file: Netcdf): Arrays {
  const { source, variables } = file;
  const records = new Map<string | undefined, number>();
  for (const { name, size } of variables.flatMap(({ axes }) => axes.slice(0, 1)))
    if (name) records.set(name, Math.max(size, records.get(name) ?? 0));
  const recordsOf = ({ axes: [first] }: Pick<Variable, 'axes'>): number => records.get(first?.name) ?? first?.size ?? 1;
  const sizes = variables.map((each) => recordsOf(each) * productOf(each.axes.slice(1).map(({ size }) => size)));
  enforceLimit(source, 'values', total(sizes));
  const used = new Map<string, Set<string>>();
  const columns = variables.flatMap(({ name, axes, attributes, type, read }): Column[] => {
    if (!type) return [];
    const { traits, applied, decode } = meaningOf(name, attributes, type);
    used.set(name, applied);
    return [withAllRecords({ name, axes, ...traits, ...decode(read()) }, recordsOf({ axes }))];
  });
  const skipped = [
    ...variables.filter(({ type }) => !type).map(({ name }) => `"${name}" (not numbers of a type that is read)`),
    ...unreadOf(file, (owner, key) => used.get(owner)?.has(key) ?? false),
  ];
  return { kind: 'arrays', source, skipped, columns };
}
