// NetCDF's variables as arrays, unpacked as the CF conventions say.
import type { Arrays, Column } from '../../core/dataset.js';
import { storedArray } from '../files/slabs.js';
import { meaningOf } from './cf.js';
import { unreadOf } from './unread.js';
import type { Netcdf } from './variables.js';

export function netcdfArrays(file: Netcdf): Arrays {
  const { source, variables } = file;
  const used = new Map<string, Set<string>>();
  const columns = variables.flatMap(({ name, axes, attributes, type, read }): Column[] => {
    if (!type) return [];
    const { traits, applied, decode } = meaningOf(name, attributes, type);
    used.set(name, applied);
    return [
      storedArray(
        axes.map(({ size }) => size),
        (box) => ({ name, axes, ...traits, ...decode(read(box)) }),
      ),
    ];
  });
  const skipped = [
    ...variables.filter(({ type }) => !type).map(({ name }) => `"${name}" (not numbers of a type that is read)`),
    ...unreadOf(file, (owner, key) => used.get(owner)?.has(key) ?? false),
  ];
  return { kind: 'arrays', source, skipped, columns };
}
