// NetCDF's variables as arrays, unpacked as the CF conventions say.
import type { Arrays, Column } from '../../core/dataset.js';
import { total } from '../../core/sums.js';
import { productOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { meaningOf } from './cf.js';
import { unreadOf } from './unread.js';
import type { Netcdf } from './variables.js';

export function netcdfArrays(file: Netcdf): Arrays {
  const { source, variables } = file;
  const sizes = variables.map(({ axes }) => productOf(axes.map(({ size }) => size)));
  enforceLimit(source, 'values', total(sizes));
  const used = new Map<string, Set<string>>();
  const columns = variables.flatMap(({ name, axes, attributes, type, read }): Column[] => {
    if (!type) return [];
    const { traits, applied, decode } = meaningOf(name, attributes, type);
    used.set(name, applied);
    return [{ name, axes, ...traits, ...decode(read()) }];
  });
  const skipped = [
    ...variables.filter(({ type }) => !type).map(({ name }) => `"${name}" (not numbers of a type that is read)`),
    ...unreadOf(file, (owner, key) => used.get(owner)?.has(key) ?? false),
  ];
  return { kind: 'arrays', source, skipped, columns };
}
