// The variables of a NetCDF file, whichever of its two containers holds them.
import { InputError } from '../../core/errors.js';
import { decodeNumbers, type Numbers, productOf, type ScalarType } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { type Attributes, type Entry, type Hdf5File, type Listing, numberType } from '../hdf5/file.js';
import { nameOf } from '../hdf5/arrays.js';
import { fillOf, paddedTo } from './fill.js';
import { classicHeader } from './header.js';

export interface Variable {
  name: string;
  axes: { name?: string; size: number }[];
  attributes: Attributes;
  /** Absent for characters, and for types that are not read. */
  type?: ScalarType;
  /** All of it, or one index of its first axis. Characters come as their codes. */
  read(record?: number): Numbers;
}

export interface Netcdf {
  source: string;
  dimensions: Map<string, number>;
  variables: Variable[];
  /** The root comes first. */
  groups: Listing['groups'];
  /** What is neither a variable nor a group, in words. */
  others: string[];
}

export function classicNetcdf(bytes: Buffer, source: string): Netcdf {
  const header = classicHeader((start, length) => bytes.subarray(start, start + length), bytes.length, source);
  enforceLimit(source, 'columns', header.variables.length);
  const variables = header.variables.map(({ name, axes, attributes, type, offset, length, step }): Variable => {
    const recordSize = productOf(axes.slice(1).map(({ size }) => size));
    const read = (record?: number): Numbers => {
      const count = record === undefined ? (axes[0]?.size ?? 1) : 1;
      const start = offset + (record ?? 0) * step;
      enforceLimit(source, 'values', count * Math.max(recordSize, 1));
      if (count > 0 && start + (count - 1) * step + length > bytes.length)
        throw new InputError(`${source}: the variable "${name}" is cut short`);
      const data =
        step === length
          ? bytes.subarray(start)
          : Buffer.concat(
              Array.from({ length: count }, (_, k) => bytes.subarray(start + k * step, start + k * step + length)),
            );
      return decodeNumbers(data, type ?? 'UInt8', count * recordSize, false);
    };
    return { name, axes, type, read, attributes };
  });
  return {
    source,
    dimensions: new Map(header.dimensions.map(({ name, size }) => [name, size])),
    variables,
    groups: [{ path: '/', attributes: header.attributes }],
    others: [],
  };
}

export const isNetcdf4 = ({ groups, entries }: Listing): boolean =>
  '_NCProperties' in groups[0].attributes ||
  entries.some(
    ({ attributes }) => '_Netcdf4Dimid' in attributes || /^This is a netCDF dimension/.test(String(attributes.NAME)),
  );

/** A dimension is a dimension scale, which is also a variable unless its name says that it is not. */
export function netcdf4(file: Hdf5File, { entries, groups, others }: Listing): Netcdf {
  const scales = new Set(entries.filter(({ attributes }) => attributes.CLASS?.[0] === 'DIMENSION_SCALE'));
  const byId = new Map([...scales].map(({ path, attributes }) => [attributes._Netcdf4Dimid?.[0] ?? path, path]));
  const shapeOf = ({ metadata }: Entry): number[] => metadata.shape ?? [0];
  // No scale can be attached to a scale, which so gives its further dimensions by number.
  const dimensionOf = (entry: Entry, axis: number): string | undefined => {
    const own = axis === 0 ? entry.path : byId.get(entry.attributes._Netcdf4Coordinates?.[axis] ?? NaN);
    const path = scales.has(entry) ? own : entry.scales[axis];
    return path && nameOf(path);
  };
  // Along an unlimited dimension each variable is stored as far as it was written. The longest gives the size.
  const dimensions = new Map<string, number>();
  for (const entry of entries)
    shapeOf(entry).forEach((size, axis) => {
      const name = dimensionOf(entry, axis);
      if (name) dimensions.set(name, Math.max(size, dimensions.get(name) ?? 0));
    });
  const variables = entries
    .filter(({ attributes }) => !/^This is a netCDF dimension/.test(String(attributes.NAME)))
    .map((entry): Variable => {
      const { attributes, metadata } = entry;
      const type = numberType(metadata);
      const axes = shapeOf(entry).map((size, axis) => {
        const name = dimensionOf(entry, axis);
        return { name, size: (metadata.maxshape?.[axis] !== size && name && dimensions.get(name)) || size };
      });
      const written = (record?: number): Numbers =>
        type || metadata.size > 1
          ? file.numbersOf(entry, record)
          : { values: new Float64Array(file.bytesOf(entry, record)) };
      const read = (record?: number): Numbers => {
        const [stored, whole] = [shapeOf(entry), axes.map(({ size }) => size)];
        const fill = fillOf(attributes, type);
        enforceLimit(file.source, 'values', productOf(whole.slice(record === undefined ? 0 : 1)));
        if (record === undefined) return paddedTo(written(), stored, whole, fill);
        const isWritten = record < stored[0];
        const numbers = isWritten ? written(record) : { values: new Float64Array(0), single: type === 'Float32' };
        return paddedTo(numbers, stored.with(0, Number(isWritten)), whole.with(0, 1), fill);
      };
      return { name: nameOf(entry.path).replace('_nc4_non_coord_', ''), axes, type, read, attributes };
    });
  return { source: file.source, dimensions, variables, groups, others };
}
