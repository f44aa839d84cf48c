// NumPy's .npy, versions 1 to 3: a Python dictionary as text, and then the values.
import type { Column } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { decodeNumbers, type Numbers, picked, productOf, type Refuse, scalarType, sizeOf } from '../files/binary.js';
import { bytesInBox, storedArray, stridesOf } from '../files/slabs.js';
import type { Store } from '../files/store.js';

export const NPY_START = '\x93NUMPY';
const KINDS = { f: 'Float', c: 'Float', i: 'Int', u: 'UInt', b: 'UInt' } as const;

function inCOrder(numbers: Numbers, shape: readonly number[]): Numbers {
  const strides = shape.map((_, axis) => productOf(shape.slice(0, axis)));
  return picked(numbers, numbers.values.length, (place) => {
    let index = 0;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      index += (place % shape[axis]) * strides[axis];
      place = Math.floor(place / shape[axis]);
    }
    return index;
  });
}

/** One array, or the two parts of a complex one. Of any other type, it says why it is not read. `bytes` start the file. */
export function parseNpy(
  file: Pick<Store, 'size' | 'read'>,
  bytes: Buffer,
  name: string,
  source: string,
): Column[] | string {
  const refuse: Refuse = (cause) => {
    throw new InputError(`${source}: ${cause}`);
  };
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== NPY_START) refuse('is no NumPy array, or is cut short');
  const [start, length] = bytes[6] === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const header = bytes.toString('latin1', start, start + Math.min(length, 65536));
  const [, sizes] = /['"]shape['"]:\s*\(([\d,L\s]*)\)/.exec(header) ?? refuse('has a NumPy header without a shape');
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const [description, order, kind, width] = /['"]descr['"]:\s*['"]([<>|=]?)([fciub])(\d+)['"]/.exec(header) ?? [];
  if (/['"]descr['"]:\s*\[/.test(header)) return 'holds a structured array; save each of its fields with savez';
  if (!description) return 'holds no numbers. Pickled objects are never loaded';
  const parts = kind === 'c' ? ['.re', '.im'] : [''];
  const type = scalarType(KINDS[kind as keyof typeof KINDS], Number(width) / parts.length);
  if (!type) return `has the type ${kind}${width}, which is not read; save it as float64`;
  const itemBytes = parts.length * sizeOf(type);
  const offset = start + length;
  const end = offset + productOf(shape) * itemBytes;
  if (file.size < end) refuse('is cut short');
  if (file.size > end) refuse('has more data after its array; save several arrays with savez');
  const isFortran = /['"]fortran_order['"]:\s*True/.test(header);
  const asStored = (list: readonly number[]): readonly number[] => (isFortran ? list.toReversed() : list);
  const layout = { offset, itemBytes, strides: stridesOf(asStored(shape), itemBytes) };
  return parts.map((suffix, part) =>
    storedArray(shape, (box) => {
      const count = productOf(box.count);
      const data = bytesInBox(file, layout, { start: asStored(box.start), count: asStored(box.count) }, source);
      const all = decodeNumbers(data, type, parts.length * count, order !== '>');
      const numbers = parts.length === 1 ? all : picked(all, count, (k) => 2 * k + part);
      const ordered = isFortran ? inCOrder(numbers, box.count) : numbers;
      return { name: name + suffix, axes: shape.map((size) => ({ size })), ...ordered };
    }),
  );
}
