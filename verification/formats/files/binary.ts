// Arrays of numbers as files store them, in binary or as words.
import type { Column } from '../../core/dataset.js';
import { longInteger, parseNumber } from './number.js';

export type Refuse = (cause: string) => never;

const ARRAYS = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

export type ScalarType = keyof typeof ARRAYS;
export type Numbers = Pick<Column, 'values' | 'integers' | 'single'>;

export const isScalarType = (name = ''): name is ScalarType => Object.hasOwn(ARRAYS, name);
export const sizeOf = (type: ScalarType): number => ARRAYS[type].BYTES_PER_ELEMENT;

export function scalarType(kind: 'Int' | 'UInt' | 'Float', bytes: number): ScalarType | undefined {
  const name = `${kind}${8 * bytes}`;
  return isScalarType(name) ? name : undefined;
}

/** The bytes in the machine's order, and aligned for a typed array. They are copied only if they must be. */
function native(bytes: Uint8Array, size: number, littleEndian: boolean): Uint8Array {
  if ((littleEndian || size === 1) && bytes.byteOffset % size === 0) return bytes;
  const copy = Buffer.from(new Uint8Array(bytes).buffer);
  if (littleEndian || size === 1) return copy;
  return size === 2 ? copy.swap16() : size === 4 ? copy.swap32() : copy.swap64();
}

/** From the two halves of each, which is many times faster than through bigint. */
function longIntegers({ buffer, byteOffset }: Uint8Array, type: 'Int64' | 'UInt64', count: number): Numbers {
  const low = new Uint32Array(buffer, byteOffset, 2 * count);
  const high = type === 'Int64' ? new Int32Array(buffer, byteOffset, 2 * count) : low;
  const exact = new ARRAYS[type](buffer as ArrayBuffer, byteOffset, count);
  const values = new Float64Array(count);
  const numbers: Numbers = { values };
  for (let k = 0; k < count; k++) {
    const value = high[2 * k + 1] * 2 ** 32 + low[2 * k];
    values[k] = value;
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) (numbers.integers ??= [])[k] = exact[k];
  }
  return numbers;
}

/** The values may share their memory with `bytes`, which must be long enough. */
export function decodeNumbers(bytes: Uint8Array, type: ScalarType, count: number, littleEndian: boolean): Numbers {
  const data = native(bytes.subarray(0, count * sizeOf(type)), sizeOf(type), littleEndian);
  if (type === 'Int64' || type === 'UInt64') return longIntegers(data, type, count);
  const stored = new ARRAYS[type](data.buffer as ArrayBuffer, data.byteOffset, count);
  const values = stored instanceof Float64Array ? stored : new Float64Array(stored);
  return type === 'Float32' ? { values, single: true } : { values };
}

/** Exactly `count` numbers between blanks. */
export function parseNumbers(text: string, type: ScalarType, count: number, refuse: Refuse): Numbers {
  const numbers: Numbers = { values: new Float64Array(Math.min(count, text.length)) };
  const isLong = type === 'Int64' || type === 'UInt64';
  let found = 0;
  for (const [word] of text.matchAll(/\S+/g)) {
    const long = isLong && longInteger(word);
    if (long) (numbers.integers ??= [])[found] = long;
    numbers.values[found++] = parseNumber(word) ?? refuse(`holds "${word.slice(0, 40)}", which is not a number`);
  }
  if (found !== count) refuse(`has ${found} values, but ${count} are needed`);
  return type === 'Float32' ? { ...numbers, single: true } : numbers;
}

/** The numbers at the places that `indexOf` gives. */
export function picked(numbers: Numbers, count: number, indexOf: (place: number) => number): Numbers {
  const result: Numbers = { values: new Float64Array(count), single: numbers.single };
  for (let place = 0; place < count; place++) {
    const index = indexOf(place);
    result.values[place] = numbers.values[index];
    if (numbers.integers?.[index] !== undefined) (result.integers ??= [])[place] = numbers.integers[index];
  }
  return result;
}

export const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);
