// The header of classic NetCDF. CDF-2 widens the offsets to 64 bits, and CDF-5 the counts too.
import { InputError } from '../../core/errors.js';
import { decodeNumbers, productOf, type Refuse, type ScalarType, sizeOf } from '../files/binary.js';
import type { Attributes } from '../hdf5/file.js';

export interface Dimension {
  name: string;
  size: number;
}

export interface StoredVariable {
  name: string;
  axes: Dimension[];
  attributes: Attributes;
  /** Absent for characters. */
  type?: ScalarType;
  offset: number;
  /** The bytes of one index of the first axis, and those from its start to that of the next. */
  length: number;
  step: number;
}

export interface Header {
  dimensions: Dimension[];
  attributes: Attributes;
  variables: StoredVariable[];
}

/** The types 1 to 11. The second is that of characters. */
// prettier-ignore
const TYPES: (ScalarType | undefined)[] = [
  'Int8', undefined, 'Int16', 'Int32', 'Float32', 'Float64', 'UInt8', 'UInt16', 'UInt32', 'Int64', 'UInt64',
];
const TAGS = { dimensions: 10, variables: 11, attributes: 12 };

const padded = (length: number): number => 4 * Math.ceil(length / 4);

/** `bytesAt` gives that part of a file of `size` bytes. */
export function classicHeader(
  bytesAt: (start: number, length: number) => Buffer,
  size: number,
  source: string,
): Header {
  const damaged: Refuse = (cause) => {
    throw new InputError(`${source}: has a NetCDF header that is damaged or cut short (${cause})`);
  };
  let at = 0;
  const take = (length: number): Buffer => {
    if (at + length > size) damaged(`it needs ${length} bytes at byte ${at}`);
    const bytes = bytesAt(at, length);
    at += padded(length);
    return bytes;
  };
  const version = take(4)[3];
  const whole = (wide: boolean): number => (wide ? Number(take(8).readBigUInt64BE()) : take(4).readUInt32BE());
  const count = (): number => whole(version === 5);
  const text = (): string => take(count()).toString('utf8').replace(/\0+$/, '');
  const typeOf = (code: number): ScalarType | undefined =>
    code >= 1 && code <= TYPES.length ? TYPES[code - 1] : damaged(`it has the unknown type ${code}`);
  const list = <T>(what: keyof typeof TAGS, item: () => T): T[] => {
    const [tag, length] = [whole(false), count()];
    if (length > 0 && (tag !== TAGS[what] || 8 * length > size - at)) damaged(`in its list of ${what}`);
    return Array.from({ length }, item);
  };
  const attribute = (): [string, Attributes[string]] => {
    const [name, type] = [text(), typeOf(whole(false))];
    if (!type) return [name, [text()]];
    const length = count();
    return [name, [...decodeNumbers(take(length * sizeOf(type)), type, length, false).values]];
  };

  const records = count();
  const dimensions = list('dimensions', () => ({ name: text(), size: count() }));
  const unlimited = dimensions.find((dimension) => dimension.size === 0);
  if (unlimited) unlimited.size = records;
  const attributes = Object.fromEntries(list('attributes', attribute));
  const variables = list('variables', (): StoredVariable => {
    const [name, rank] = [text(), count()];
    if (4 * rank > size - at) damaged(`"${name}" has ${rank} dimensions`);
    const axes = Array.from(
      { length: rank },
      () => dimensions[count()] ?? damaged(`"${name}" has an unknown dimension`),
    );
    const own = Object.fromEntries(list('attributes', attribute));
    const type = typeOf(whole(false));
    // The stated size overflows past 4 GiB, so it is computed.
    count();
    const length = productOf(axes.slice(1).map((axis) => axis.size)) * sizeOf(type ?? 'UInt8');
    return { name, axes, attributes: own, type, offset: whole(version > 1), length, step: length };
  });
  // Records are interleaved and padded, but those of a lone variable have nothing between them.
  const byRecord = variables.filter(({ axes }) => unlimited && axes[0] === unlimited);
  const step = byRecord.reduce((sum, { length }) => sum + padded(length), 0);
  if (byRecord.length > 1) for (const variable of byRecord) variable.step = step;
  return { dimensions, attributes, variables };
}
