// Decodes the DataArray elements of a VTK XML file: ASCII, base64 or raw, inline or appended, plain or compressed.
import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import { decodeNumbers, isScalarType, type Numbers, parseNumbers, type Refuse, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { childrenNamed, descendants, refusing, type XmlElement } from '../files/xml.js';
import type { VtkDocument } from './document.js';
import { unpackLzma } from './lzma.js';

interface Lz4 {
  decompressBlock(packed: Buffer, target: Buffer, start: number, length: number, at: number): number;
}

function unpackLz4(packed: Buffer, size: number): Buffer | undefined {
  // No block is longer than this, which bounds the work on a false one.
  if (packed.length > 1.01 * size + 16) return undefined;
  const block = Buffer.allocUnsafeSlow(size);
  const lz4 = createRequire(import.meta.url)('lz4js') as Lz4;
  return lz4.decompressBlock(packed, block, 0, packed.length, 0) === size ? block : undefined;
}

/** Each unpacks one block, and stops at its size. */
const DECOMPRESSORS = new Map<string, (packed: Buffer, size: number) => Buffer | undefined>([
  [
    'vtkZLibDataCompressor',
    (packed, size) => inflateSync(packed, { maxOutputLength: size, chunkSize: Math.max(size + 1, 64) }),
  ],
  ['vtkLZ4DataCompressor', unpackLz4],
  ['vtkLZMADataCompressor', unpackLzma],
]);

const STRETCH = 2 ** 16;

/** Writers encode the header and the data together or apart, so padding may stand in the middle. */
function decodeBase64(encoded: Buffer, refuse: Refuse): Buffer {
  const bytes = Buffer.allocUnsafe(Math.ceil(0.75 * encoded.length));
  if (encoded.includes('-') || encoded.includes('_')) refuse('is not valid base64');
  let length = 0;
  for (let start = 0; start < encoded.length; start++) {
    if (encoded[start] <= 32) continue;
    const padding = encoded.indexOf('=', start);
    const end = padding < 0 ? encoded.length : padding;
    // A stretch that gives its full length has no stray character, and needs no other test.
    while (
      start + STRETCH < end &&
      bytes.write(encoded.toString('latin1', start, start + STRETCH), length, 'base64') === 0.75 * STRETCH
    ) {
      start += STRETCH;
      length += 0.75 * STRETCH;
    }
    const rest = encoded.toString('latin1', start, end);
    if (/[^A-Za-z\d+/\s]/.test(rest)) refuse('is not valid base64');
    length += bytes.write(rest, length, 'base64');
    start = end;
  }
  return bytes.subarray(0, length);
}

/** Plain data follows its length. Compressed blocks follow their number, size, last size and packed sizes. */
function* blocksOf(bytes: Buffer, length: number, { attributes }: XmlElement, refuse: Refuse): Generator<Buffer> {
  const { header_type: word = 'UInt32', compressor } = attributes;
  if (!isScalarType(word) || !/Int(32|64)$/.test(word)) return refuse('has an unknown header_type');
  const header = (count: number): Float64Array =>
    bytes.length < count * sizeOf(word)
      ? refuse('is cut short')
      : decodeNumbers(bytes, word, count, attributes.byte_order !== 'BigEndian').values;
  const wrongLength = (declared: number): never => refuse(`declares ${declared} bytes, but ${length} are needed`);
  const [first] = header(1);
  if (!compressor) {
    // GetFEM writes a count there, as a float. Data that end just where they should need no length.
    if (first !== length && bytes.length !== sizeOf(word) + length) wrongLength(first);
    if (bytes.length < sizeOf(word) + length) refuse('is cut short');
    for (let at = 0; at < length; at += STRETCH)
      yield bytes.subarray(sizeOf(word) + at, sizeOf(word) + Math.min(at + STRETCH, length));
    return;
  }
  const decompress = DECOMPRESSORS.get(compressor);
  if (!decompress) return refuse(`is packed by ${compressor}; save it with zlib, LZ4 or LZMA, or uncompressed`);
  const sizes = header(3 + Math.max(first, 0));
  const [blocks, blockSize, partialSize] = sizes;
  const lastSize = partialSize || blockSize;
  const declared = blocks > 0 ? (blocks - 1) * blockSize + lastSize : 0;
  if (declared !== length || blockSize < 0 || lastSize < 0) wrongLength(declared);
  let at = sizes.length * sizeOf(word);
  for (const [block, packedSize] of sizes.subarray(3).entries()) {
    const size = block === blocks - 1 ? lastSize : blockSize;
    let unpacked: Buffer | undefined;
    try {
      unpacked = decompress(bytes.subarray(at, at + packedSize), size);
    } catch {
      // Refused below.
    }
    yield unpacked?.length === size
      ? unpacked
      : refuse(`has a compressed block that does not unpack to its ${size} bytes`);
    at += packedSize;
  }
}

function firstNonIndex(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if ((values[k] | 0) !== values[k]) return k;
  return -1;
}

/** How much has been read for one mesh, over all its files. */
export interface Tally {
  values: number;
  pieces: number;
}

export interface ArrayReader {
  /** The arrays that have been read. */
  taken: Set<XmlElement>;
  numbers(element: XmlElement, count: number): Numbers;
  /** For the numbers of points and cells, which need half the memory. */
  indices(element: XmlElement, count: number): Int32Array;
}

/** The caller says how many values an array must have, so nothing is allocated or inflated on the file's word alone. */
export function arrayReader({ root, contents, appended }: VtkDocument, source: string, tally: Tally): ArrayReader {
  const offsets = descendants(root)
    .flatMap(({ attributes }) => (attributes.offset === undefined ? [] : Number(attributes.offset)))
    .sort((a, b) => a - b);

  const storedBytes = (element: XmlElement, refuse: Refuse): Buffer => {
    const { format } = element.attributes;
    if (format === 'binary') return decodeBase64(contents.get(element) ?? Buffer.from(element.text), refuse);
    if (format !== 'appended') refuse(`has the unknown format "${format}"`);
    const offset = Number(element.attributes.offset);
    if (!appended || !(offset >= 0 && offset <= appended.length)) return refuse('points outside the appended data');
    if (childrenNamed(root, 'AppendedData')[0]?.attributes.encoding === 'raw') return appended.subarray(offset);
    return decodeBase64(
      appended.subarray(
        offset,
        offsets.find((other) => other > offset),
      ),
      refuse,
    );
  };

  /** The numbers block by block, so that an array is never held twice. */
  function* partsOf(element: XmlElement, count: number, refuse: Refuse): Generator<Numbers> {
    const { type, format = 'ascii' } = element.attributes;
    if (!isScalarType(type)) return refuse(`has the type "${type}", which is not a type of number`);
    if (format === 'ascii') yield parseNumbers(contents.get(element)?.toString() ?? element.text, type, count, refuse);
    if (format === 'ascii' || count === 0) return;
    let rest: Buffer = Buffer.alloc(0);
    for (const block of blocksOf(storedBytes(element, refuse), count * sizeOf(type), root, refuse)) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, block]) : block;
      const whole = Math.floor(bytes.length / sizeOf(type));
      yield decodeNumbers(bytes, type, whole, root.attributes.byte_order !== 'BigEndian');
      rest = bytes.subarray(whole * sizeOf(type));
    }
  }

  const taken = new Set<XmlElement>();
  const admitted = (element: XmlElement, count: number): Refuse => {
    taken.add(element);
    tally.values += count;
    enforceLimit(source, 'values', tally.values);
    return refusing(source, element, `the array "${element.attributes.Name ?? ''}"`);
  };

  return {
    taken,
    numbers(element, count) {
      const refuse = admitted(element, count);
      const all: Numbers = { values: new Float64Array(count), single: element.attributes.type === 'Float32' };
      let at = 0;
      for (const { values, integers } of partsOf(element, count, refuse)) {
        all.values.set(values, at);
        integers?.forEach((integer, index) => ((all.integers ??= [])[at + index] = integer));
        at += values.length;
      }
      return all;
    },
    indices(element, count) {
      const refuse = admitted(element, count);
      const all = new Int32Array(count);
      let at = 0;
      for (const { values } of partsOf(element, count, refuse)) {
        const stray = firstNonIndex(values);
        if (stray >= 0) refuse(`holds ${values[stray]}, which is no number of a point or a cell`);
        all.set(values, at);
        at += values.length;
      }
      return all;
    },
  };
}
