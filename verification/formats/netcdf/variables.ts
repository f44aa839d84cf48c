// The variables of a NetCDF file, whichever of its two containers holds them.
import { createRequire } from 'node:module';
import { InputError } from '../../core/errors.js';
import { decodeNumbers, type Numbers, productOf, type ScalarType, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { type Attributes, type Hdf5File, type Listing, numberType } from '../hdf5/file.js';
import { nameOf } from '../hdf5/arrays.js';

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
  attributes: Attributes;
}

const CLASSIC_TYPES: Record<string, ScalarType | undefined> = {
  byte: 'Int8',
  short: 'Int16',
  int: 'Int32',
  float: 'Float32',
  double: 'Float64',
};

function classicAttributes(list: { name: string; type: string; value: unknown }[] = []): Attributes {
  const entries = list.map(({ name, type, value }) => {
    const values = [value].flat() as (number | string)[];
    // The library reads bytes without their sign.
    return [name, type === 'byte' ? [...Int8Array.from(values as number[])] : values];
  });
  return Object.fromEntries(entries);
}

function classicHeader(bytes: Buffer, source: string): import('netcdfjs').NetCDFReader['header'] {
  if (bytes[3] === 5) throw new InputError(`${source}: is a CDF-5 file; convert it with "nccopy -k nc4"`);
  const { NetCDFReader } = createRequire(import.meta.url)('netcdfjs') as typeof import('netcdfjs');
  try {
    return new NetCDFReader(bytes).header;
  } catch (error) {
    throw new InputError(`${source}: has a NetCDF header that is damaged or cut short (${(error as Error).message})`);
  }
}

/** The library reads the header. Its data come as plain lists that include the padding, so they are decoded here. */
export function classicNetcdf(bytes: Buffer, source: string): Netcdf {
  const { dimensions = [], variables = [], globalAttributes, recordDimension } = classicHeader(bytes, source);
  enforceLimit(source, 'columns', variables.length);
  const sized = dimensions.map(({ name, size }, id) => ({
    name,
    size: id === recordDimension.id ? recordDimension.length : size,
  }));
  const interleaved = variables.filter(({ record }) => record).length > 1;
  const described = variables.map((variable): Variable => {
    const { name, offset, record: byRecord } = variable;
    const refuse = (cause: string): never => {
      throw new InputError(`${source}: the variable "${name}" ${cause}`);
    };
    const axes = variable.dimensions.map((id) => sized[id] ?? refuse('has an unknown dimension'));
    const type = CLASSIC_TYPES[variable.type];
    const stored = type ?? 'UInt8';
    const recordSize = productOf(axes.slice(1).map(({ size }) => size));
    const length = recordSize * sizeOf(stored);
    // The records of a lone record variable have no padding between them.
    const step = byRecord && interleaved ? (recordDimension.recordStep ?? 0) : length;
    const read = (record?: number): Numbers => {
      const count = record === undefined ? (axes[0]?.size ?? 1) : 1;
      const start = offset + (record ?? 0) * step;
      enforceLimit(source, 'values', count * Math.max(recordSize, 1));
      if (count > 0 && start + (count - 1) * step + length > bytes.length) refuse('is cut short');
      const data =
        step === length
          ? bytes.subarray(start)
          : Buffer.concat(
              Array.from({ length: count }, (_, k) => bytes.subarray(start + k * step, start + k * step + length)),
            );
      return decodeNumbers(data, stored, count * recordSize, false);
    };
    return { name, axes, type, read, attributes: classicAttributes(variable.attributes) };
  });
  return {
    source,
    dimensions: new Map(sized.map(({ name, size }) => [name, size])),
    variables: described,
    attributes: classicAttributes(globalAttributes),
  };
}

export const isNetcdf4 = ({ groups, entries }: Listing): boolean =>
  '_NCProperties' in groups[0].attributes ||
  entries.some(
    ({ attributes }) => '_Netcdf4Dimid' in attributes || /^This is a netCDF dimension/.test(String(attributes.NAME)),
  );

/** A dimension is a dimension scale, which is also a variable unless its name says that it is not. */
export function netcdf4(file: Hdf5File, { entries, groups }: Listing): Netcdf {
  const scales = entries.filter(({ attributes }) => attributes.CLASS?.[0] === 'DIMENSION_SCALE');
  const variables = entries
    .filter(({ attributes }) => !/^This is a netCDF dimension/.test(String(attributes.NAME)))
    .map((entry): Variable => {
      const type = numberType(entry.metadata);
      const axisName = (axis: number): string | undefined =>
        entry.scales[axis] ?? (axis === 0 && scales.includes(entry) ? entry.path : undefined);
      const axes = (entry.metadata.shape ?? [0]).map((size, axis) => ({
        size,
        name: axisName(axis)?.replace(/^\/+/, ''),
      }));
      const read = (record?: number): Numbers =>
        type || entry.metadata.vlen
          ? file.numbersOf(entry, record)
          : { values: new Float64Array(file.bytesOf(entry, record)) };
      return {
        name: nameOf(entry.path).replace('_nc4_non_coord_', ''),
        axes,
        type,
        read,
        attributes: entry.attributes,
      };
    });
  const dimensions = new Map(scales.map(({ path, metadata }) => [nameOf(path), metadata.shape?.[0] ?? 0]));
  return { source: file.source, dimensions, variables, attributes: groups[0].attributes };
}
