// Decodes the DataArray elements of a VTK XML file: ASCII, base64 or raw, inline or appended, plain, zlib or LZ4.
import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import { decodeNumbers, isScalarType, type Numbers, parseNumbers, type Refuse, sizeOf } from '../files/binary.js';
import { enforceLimit } from '../files/limits.js';
import { childrenNamed, descendants, refusing, type XmlElement } from '../files/xml.js';
import type { VtkDocument } from './document.js';

interface Lz4 {
  decompressBlock(packed: Buffer, target: Buffer, start: number, length: number, at: number): number;
}

/** Each fills `target` from one block, stops at its end, and says how long the block is. */
const DECOMPRESSORS: Record<string, ((packed: Buffer, target: Buffer) => number) | undefined> = {
  vtkZLibDataCompressor: (packed, target) =>
    inflateSync(packed, { maxOutputLength: target.length, chunkSize: Math.max(target.length + 1, 64) }).copy(target),
  vtkLZ4DataCompressor: (packed, target) =>
    // No block is longer than this, which bounds the work on a false one.
    packed.length > 1.01 * target.length + 16
      ? 0
      : (createRequire(import.meta.url)('lz4js') as Lz4).decompressBlock(packed, target, 0, packed.length, 0),
};

/** Writers encode the header and the data together or apart, so padding may stand in the middle. */
function decodeBase64(encoded: Buffer, refuse: Refuse): Buffer {
  const bytes = Buffer.allocUnsafe(Math.ceil(0.75 * encoded.length));
  let length = 0;
  for (let start = 0; start < encoded.length;) {
    const padding = encoded.indexOf('=', start);
    const run = encoded.toString('latin1', start, padding < 0 ? undefined : padding);
    if (/[^A-Za-z\d+/\s]/.test(run)) refuse('is not valid base64');
    length += bytes.write(run.trim(), length, 'base64');
    start += run.length + 1;
  }
  return bytes.subarray(0, length);
}

/** Plain data follows its length. Compressed blocks follow their number, size, last size and packed sizes. */
function payload(bytes: Buffer, length: number, { attributes }: XmlElement, refuse: Refuse): Buffer {
  const { header_type: word = 'UInt32', compressor } = attributes;
  if (!isScalarType(word) || !/Int(32|64)$/.test(word)) return refuse('has an unknown header_type');
  const header = (count: number): Float64Array =>
    bytes.length < count * sizeOf(word)
      ? refuse('is cut short')
      : decodeNumbers(bytes, word, count, attributes.byte_order !== 'BigEndian').values;
  const wrongLength = (declared: number): never => refuse(`declares ${declared} bytes, but ${length} are needed`);
  const [first] = header(1);
  if (!compressor) {
    if (first !== length) wrongLength(first);
    return bytes.length < sizeOf(word) + length ? refuse('is cut short') : bytes.subarray(sizeOf(word));
  }
  const decompress = Object.hasOwn(DECOMPRESSORS, compressor) && DECOMPRESSORS[compressor];
  if (!decompress) return refuse(`is packed by ${compressor}; save it with zlib, with LZ4 or uncompressed`);
  const sizes = header(3 + Math.max(first, 0));
  const [blocks, blockSize, partialSize] = sizes;
  const lastSize = partialSize || blockSize;
  const declared = blocks > 0 ? (blocks - 1) * blockSize + lastSize : 0;
  if (declared !== length || blockSize < 0 || lastSize < 0) wrongLength(declared);
  const output = Buffer.allocUnsafeSlow(length);
  let at = sizes.length * sizeOf(word);
  for (const [block, packedSize] of sizes.subarray(3).entries()) {
    const size = block === blocks - 1 ? lastSize : blockSize;
    let unpacked = -1;
    try {
      unpacked = decompress(
        bytes.subarray(at, at + packedSize),
        output.subarray(block * blockSize, block * blockSize + size),
      );
    } catch {
      // Refused below.
    }
    if (unpacked !== size) refuse(`has a compressed block that does not unpack to its ${size} bytes`);
    at += packedSize;
  }
  return output;
}

/** How much has been read for one mesh, over all its files. */
export interface Tally {
  values: number;
  pieces: number;
}

export type ArrayReader = (element: XmlElement, count: number) => Numbers;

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

  return (element, count) => {
    const { Name: name = '', type, format = 'ascii' } = element.attributes;
    const refuse = refusing(source, element, `the array "${name}"`);
    tally.values += count;
    enforceLimit(source, 'values', tally.values);
    if (!isScalarType(type)) return refuse(`has the type "${type}", which is not a type of number`);
    if (format === 'ascii') return parseNumbers(contents.get(element)?.toString() ?? element.text, type, count, refuse);
    if (count === 0) return { values: new Float64Array(0) };
    const bytes = payload(storedBytes(element, refuse), count * sizeOf(type), root, refuse);
    return decodeNumbers(bytes, type, count, root.attributes.byte_order !== 'BigEndian');
  };
}
