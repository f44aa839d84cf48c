// Decodes the DataArray elements of a VTK XML file: ASCII, base64 or raw, inline or appended, plain or zlib.
import { inflateSync } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { longInteger, parseNumber } from '../files/number.js';
import { childrenNamed, type XmlElement } from './xml.js';

type Scalar = [size: number, get: (view: DataView, at: number, littleEndian: boolean) => number];

const SCALARS = new Map<string | undefined, Scalar>([
  ['Int8', [1, (view, at) => view.getInt8(at)]],
  ['UInt8', [1, (view, at) => view.getUint8(at)]],
  ['Int16', [2, (view, at, little) => view.getInt16(at, little)]],
  ['UInt16', [2, (view, at, little) => view.getUint16(at, little)]],
  ['Int32', [4, (view, at, little) => view.getInt32(at, little)]],
  ['UInt32', [4, (view, at, little) => view.getUint32(at, little)]],
  ['Int64', [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ['UInt64', [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ['Float32', [4, (view, at, little) => view.getFloat32(at, little)]],
  ['Float64', [8, (view, at, little) => view.getFloat64(at, little)]],
]);

type Refuse = (cause: string) => never;

/** Told of each whole number that its double has rounded. */
type OnLongInteger = (index: number, value: bigint) => void;

function parseAscii(text: string, count: number, refuse: Refuse, onLong?: OnLongInteger): Float64Array {
  const values = new Float64Array(Math.min(count, text.length));
  let found = 0;
  for (const [word] of text.matchAll(/\S+/g)) {
    const long = onLong && longInteger(word);
    if (long) onLong(found, long);
    values[found++] = parseNumber(word) ?? refuse(`holds "${word.slice(0, 40)}", which is not a number`);
  }
  return found === count ? values : refuse(`has ${found} values, but ${count} are needed`);
}

/** Writers encode the header and the data together or apart, so padding may stand in the middle. */
function decodeBase64(text: string, refuse: Refuse): Buffer {
  if (/[^A-Za-z\d+/=\s]/.test(text)) refuse('is not valid base64');
  const bytes = Buffer.allocUnsafe(text.length);
  let length = 0;
  for (const [run] of text.matchAll(/[^=]+/g)) length += bytes.write(run, length, 'base64');
  return bytes.subarray(0, length);
}

function inflateBlock(packed: Buffer, size: number, refuse: Refuse): Buffer {
  try {
    const block = inflateSync(packed, { maxOutputLength: size });
    if (block.length === size) return block;
  } catch {
    // Refused below.
  }
  return refuse(`has a compressed block that does not unpack to its ${size} bytes`);
}

function appendedOffsets(element: XmlElement): number[] {
  const { offset } = element.attributes;
  return offset === undefined ? element.children.flatMap(appendedOffsets) : [Number(offset)];
}

export type ArrayReader = (element: XmlElement, count: number, onLong?: OnLongInteger) => Float64Array;

/** The caller says how many values an array must have, so nothing is allocated or inflated on the file's word alone. */
export function arrayReader(root: XmlElement, appended: Buffer | undefined, source: string): ArrayReader {
  const { byte_order: byteOrder = 'LittleEndian', header_type: headerType = 'UInt32', compressor } = root.attributes;
  const little = byteOrder !== 'BigEndian';
  const offsets = appendedOffsets(root).sort((a, b) => a - b);
  const decoded = new Map<number, Buffer>();
  let total = 0;

  const numbers = (bytes: Buffer, [size, get]: Scalar, count: number, refuse: Refuse): Float64Array => {
    if (bytes.length < count * size) refuse('is cut short');
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++) values[index] = get(view, index * size, little);
    return values;
  };

  const storedBytes = ({ attributes, text }: XmlElement, refuse: Refuse): Buffer => {
    if (attributes.format === 'binary') return decodeBase64(text, refuse);
    if (attributes.format !== 'appended') refuse(`has the unknown format "${attributes.format}"`);
    const offset = Number(attributes.offset);
    if (!appended || !(offset >= 0 && offset <= appended.length)) return refuse('points outside the appended data');
    if (childrenNamed(root, 'AppendedData')[0]?.attributes.encoding === 'raw') return appended.subarray(offset);
    const next = offsets.find((other) => other > offset);
    const bytes = decoded.get(offset) ?? decodeBase64(appended.toString('latin1', offset, next), refuse);
    decoded.set(offset, bytes);
    return bytes;
  };

  /** Plain data follows its length. Compressed blocks follow their number, size, last size and packed sizes. */
  const payload = (bytes: Buffer, length: number, refuse: Refuse): Buffer => {
    const word = /^U?Int(32|64)$/.test(headerType) ? SCALARS.get(headerType) : undefined;
    if (!word) return refuse('has an unknown header_type');
    const [wordSize] = word;
    const wrongLength = (declared: number): never => refuse(`declares ${declared} bytes, but ${length} are needed`);
    const [first] = numbers(bytes, word, 1, refuse);
    if (!compressor) return first === length ? bytes.subarray(wordSize) : wrongLength(first);
    if (compressor !== 'vtkZLibDataCompressor') refuse(`is packed by ${compressor}; save it with zlib or uncompressed`);
    const header = numbers(bytes, word, 3 + Math.max(first, 0), refuse);
    const [blocks, blockSize, partialSize] = header;
    const lastSize = partialSize || blockSize;
    const packedSizes = header.subarray(3);
    const declared = blocks > 0 ? (blocks - 1) * blockSize + lastSize : 0;
    if (declared !== length || blockSize < 0 || lastSize < 0) wrongLength(declared);
    const output = Buffer.allocUnsafe(length);
    let at = header.length * wordSize;
    for (const [block, packedSize] of packedSizes.entries()) {
      const size = block === blocks - 1 ? lastSize : blockSize;
      inflateBlock(bytes.subarray(at, at + packedSize), size, refuse).copy(output, block * blockSize);
      at += packedSize;
    }
    return output;
  };

  return (element, count, onLong) => {
    const { Name: name = '', type, format = 'ascii' } = element.attributes;
    const refuse: Refuse = (cause) => {
      throw new InputError(`${source}:${element.line}: the array "${name}" ${cause}`);
    };
    total += count;
    enforceLimit(source, 'values', total);
    const scalar = SCALARS.get(type) ?? refuse(`has the type "${type}", which is not a type of number`);
    const isLong = type === 'Int64' || type === 'UInt64';
    if (format === 'ascii') return parseAscii(element.text, count, refuse, isLong ? onLong : undefined);
    if (count === 0) return new Float64Array(0);
    const [size] = scalar;
    const bytes = payload(storedBytes(element, refuse), count * size, refuse);
    const values = numbers(bytes, scalar, count, refuse);
    if (isLong && onLong) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const get = type === 'Int64' ? 'getBigInt64' : 'getBigUint64';
      values.forEach((value, index) => Number.isSafeInteger(value) || onLong(index, view[get](8 * index, little)));
    }
    return values;
  };
}
