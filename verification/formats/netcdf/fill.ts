// What NetCDF gives where nothing was written.
import { type Numbers, productOf, type ScalarType } from '../files/binary.js';
import type { Attributes } from '../hdf5/file.js';

export const DEFAULT_FILLS: Record<ScalarType, number | bigint> = {
  Int8: -127,
  UInt8: 255,
  Int16: -32767,
  UInt16: 65535,
  Int32: -2147483647,
  UInt32: 4294967295,
  Int64: -9223372036854775806n,
  UInt64: 18446744073709551614n,
  Float32: 9.969209968386869e36,
  Float64: 9.969209968386869e36,
};

/** Characters, which have no type, are filled with zeros. */
export const fillOf = (attributes: Attributes, type?: ScalarType): number =>
  type ? Number(attributes._FillValue?.[0] ?? DEFAULT_FILLS[type]) : 0;

/** A block of the shape `stored`, in the first corner of one of the shape `whole`. */
export function paddedTo(numbers: Numbers, stored: number[], whole: number[], fill: number): Numbers {
  if (stored.every((size, axis) => size === whole[axis])) return numbers;
  const result: Numbers = { values: new Float64Array(productOf(whole)).fill(fill), single: numbers.single };
  numbers.values.forEach((value, index) => {
    let place = 0;
    for (let axis = stored.length - 1, rest = index, stride = 1; axis >= 0; stride *= whole[axis--]) {
      place += (rest % stored[axis]) * stride;
      rest = Math.floor(rest / stored[axis]);
    }
    result.values[place] = value;
    if (numbers.integers?.[index] !== undefined) (result.integers ??= [])[place] = numbers.integers[index];
  });
  return result;
}
