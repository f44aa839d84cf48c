// What the CF conventions make of stored numbers. Any block of a variable's values can be decoded on its own.
import { type Column, UNWRITTEN } from '../../core/dataset.js';
import { type Numbers, type ScalarType, sizeOf } from '../files/binary.js';
import type { Attributes } from '../hdf5/file.js';
import { DEFAULT_FILLS } from './fill.js';

export type Decoded = Numbers & Pick<Column, 'missing'>;

export interface Meaning {
  /** What holds for the whole variable. */
  traits: Pick<Column, 'unit' | 'calendar' | 'bounds' | 'fillsWithNan'>;
  /** The attributes that were taken into account. */
  applied: Set<string>;
  decode(stored: Numbers): Decoded;
}

const SAME_CALENDARS: Record<string, string> = { gregorian: 'standard', '365_day': 'noleap', '366_day': 'all_leap' };

/** One name for calendars that give the same dates. The standard one has been Gregorian since 1582. */
function calendarOf(stated: string | undefined, unit = ''): string | undefined {
  const year = /\ssince\s+(-?\d+)/i.exec(unit)?.[1];
  const name = stated?.trim().toLowerCase() ?? (year && 'standard');
  if (name === 'proleptic_gregorian' && Number(year) > 1582) return 'standard';
  return name && Object.hasOwn(SAME_CALENDARS, name) ? SAME_CALENDARS[name] : name;
}

export function meaningOf(name: string, attributes: Attributes, type: ScalarType): Meaning {
  const applied = new Set<string>();
  const numbers = (key: string, fit = (values: number[]): boolean => values.length === 1): number[] => {
    const values = attributes[key];
    if (!values?.every((value) => typeof value === 'number') || !fit(values)) return [];
    applied.add(key);
    return values;
  };
  const text = (key: string): string | undefined => {
    const [value] = attributes[key] ?? [];
    if (typeof value !== 'string') return undefined;
    applied.add(key);
    return value;
  };

  const isUnsigned = text('_Unsigned')?.toLowerCase() === 'true' && type.startsWith('Int');
  const wrap = isUnsigned ? 2 ** (8 * sizeOf(type)) : 0;
  const asStored = (value: number): number =>
    type === 'Float32' ? Math.fround(value) : value < 0 ? value + wrap : value;
  const fill = numbers('_FillValue');
  const declared = [...fill, ...numbers('missing_value', () => true)].map(asStored);
  // Every value of a byte may be meant, so bytes have no default.
  const exactDefault = fill.length === 0 && sizeOf(type) > 1 ? DEFAULT_FILLS[type] : NaN;
  const unwritten = asStored(Number(exactDefault));
  // The valid range is of the stored numbers. One with fractions is not meant for stored integers.
  const limits = (key: string, count: number): number[] =>
    numbers(key, (all) => all.length === count && (type.startsWith('Float') || all.every(Number.isInteger))).map(
      asStored,
    );
  const [least = limits('valid_min', 1)[0] ?? -Infinity, most = limits('valid_max', 1)[0] ?? Infinity] = limits(
    'valid_range',
    2,
  );
  const [scale = 1] = numbers('scale_factor');
  const [offset = 0] = numbers('add_offset');
  const isPacked = scale !== 1 || offset !== 0;

  /** NaN is never missing, nor is infinity for being out of range: a run that blew up writes them too. */
  const decode = (stored: Numbers): Decoded => {
    const result: Decoded = { ...stored };
    const { length } = stored.values;
    // The stored values may be the file's own bytes, so they are copied before the first change.
    const set = (index: number, value: number): void => {
      if (result.values === stored.values) result.values = stored.values.slice();
      result.values[index] = value;
    };
    if (stored.integers)
      result.integers = isPacked
        ? undefined
        : stored.integers.map((n) => (n && isUnsigned ? BigInt.asUintN(64, n) : n));
    for (let index = 0; index < length; index++) {
      const raw = stored.values[index];
      const value = raw < 0 ? raw + wrap : raw;
      let mark = 0;
      if (declared.length > 0 && !Number.isNaN(value) && declared.includes(value)) mark = 1;
      else if (value === unwritten && (stored.integers?.[index] ?? exactDefault) === exactDefault) mark = UNWRITTEN;
      else if ((value < least || value > most) && Number.isFinite(value)) mark = 1;
      if (mark) {
        (result.missing ??= new Uint8Array(length))[index] = mark;
        if (result.integers) result.integers[index] = undefined;
        set(index, NaN);
      } else if (isPacked || isUnsigned) set(index, value * scale + offset);
    }
    return result;
  };

  const [unit, bounds] = [text('units'), text('bounds')];
  const calendar = calendarOf(text('calendar'), unit);
  const traits = {
    ...(unit !== undefined && { unit }),
    ...(calendar && { calendar }),
    ...(bounds && { bounds: bounds.startsWith('/') ? bounds.slice(1) : name.replace(/[^/]*$/, () => bounds) }),
    ...(declared.includes(NaN) && { fillsWithNan: true }),
  };
  return { traits, applied, decode };
}
