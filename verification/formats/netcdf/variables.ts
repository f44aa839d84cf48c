// The variables of a NetCDF file, whichever of its two containers holds them.
import type { Box } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { decodeNumbers, type Numbers, productOf, type ScalarType, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { bytesInBox, stridesOf, wholeBox } from '../files/slabs.js';
import type { Store } from '../files/store.js';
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
  /** All of it, or a part. Characters come as their codes. */
  read(box?: Box): Numbers;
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

export function classicNetcdf(store: Store, source: string): Netcdf {
  const header = classicHeader(store.read, store.size, source);
  enforceLimit(source, 'columns', header.variables.length);
  const variables = header.variables.map(({ name, axes, attributes, type, offset, length, step }): Variable => {
    const shape = axes.map(({ size }) => size);
    const [records = 1] = shape;
    if (records > 0 && offset + (records - 1) * step + length > store.size)
      throw new InputError(`${source}: the variable "${name}" is cut short`);
    const itemBytes = sizeOf(type ?? 'UInt8');
    const strides = stridesOf(shape, itemBytes).map((stride, axis) => (axis === 0 ? step : stride));
    const read = (box = wholeBox(shape)): Numbers => {
      const bytes = bytesInBox(store, { offset, strides, itemBytes }, box, source);
      return decodeNumbers(bytes, type ?? 'UInt8', productOf(box.count), false);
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
      const read = ({ start, count }: Box = wholeBox(axes.map(({ size }) => size))): Numbers => {
        enforceLimit(file.source, 'values to hold at once', productOf(count));
        const stored = shapeOf(entry).map((size, axis) => Math.max(Math.min(size - start[axis], count[axis]), 0));
        const box = { start, count: stored };
        const written =
          type || metadata.size > 1
            ? file.numbersOf(entry, box)
            : { values: new Float64Array(file.bytesOf(entry, box)) };
        return paddedTo(written, stored, [...count], fillOf(attributes, type));
      };
      return { name: nameOf(entry.path).replace('_nc4_non_coord_', ''), axes, type, read, attributes };
    });
  return { source: file.source, dimensions, variables, groups, others };
}
