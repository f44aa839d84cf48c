// The one place that turns files into text.
import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../core/errors.js';

export interface TextLimits {
  /** The default is 256 MiB. */
  maxBytes?: number;
  /** A way round that limit. */
  advice?: string;
}

const MIB = 2 ** 20;
const MAX_FILE_BYTES = 256 * MIB;

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file (a part of the path is not a folder)',
  EISDIR: 'is a folder, but a file is needed',
  EACCES: 'cannot be read (permission denied)',
};

/** Git leaves a few lines of text in the place of a large file that it has not fetched. */
function refuseLfsPointer(bytes: Buffer, source: string): Buffer {
  if (bytes.length < 1024 && /^\W*version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\//.test(bytes.toString()))
    throw new InputError(`${source}: is a Git LFS pointer, and not the data. Fetch the file with "git lfs pull".`);
  return bytes;
}

/** The bytes of a file, a pipe, or standard input (0). Nothing past the limit is read. */
export function readBytes(from: string | 0, { maxBytes = MAX_FILE_BYTES, advice }: TextLimits = {}): Buffer {
  const path = from === 0 ? 'standard input' : from;
  const limit = maxBytes >= MIB ? `${maxBytes / MIB} MiB` : `${maxBytes} bytes`;
  const tooLarge = new InputError(`${path}: is larger than the limit of ${limit}${advice ? `. ${advice}` : ''}`);
  let file: number | undefined;
  try {
    file = from === 0 ? from : openSync(from, 'r');
    const { size } = fstatSync(file);
    if (size > maxBytes) throw tooLarge;
    // A pipe reports no size, so the buffer grows until the end is seen.
    let buffer = Buffer.allocUnsafe(Math.max(size + 1, 65536));
    for (let length = 0; ;) {
      const count = readSync(file, buffer, length, buffer.length - length, null);
      if (count === 0) return refuseLfsPointer(buffer.subarray(0, length), path);
      length += count;
      if (length > maxBytes) throw tooLarge;
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, maxBytes + 1));
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? `cannot be read (${message})`}`);
  } finally {
    if (file) closeSync(file);
  }
}

/** The first bytes of files that people take for text, with what to do about each. */
const SIGNATURES: [hex: string, advice: string][] = [
  ['504b0304', 'is a zip archive or a spreadsheet workbook; unpack it, or save it as CSV'],
  ['d0cf11e0', 'is an Office document; save it as CSV'],
  ['1f8b', 'is compressed with gzip; unpack it first'],
  ['89484446', 'is an HDF5 file, not text'],
  ['255044462d', 'is a PDF file, not text'],
];

/** By the byte-order mark, or else by where the zero bytes of mostly Latin text fall. */
export function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  const [a, b, c, d] = [0, 1, 2, 3].map((offset) => {
    const column = sample.filter((_, index) => index % 4 === offset);
    return column.filter((byte) => byte === 0).length / column.length;
  });
  if (c > 0.9 && d === 1 && a < 0.1) return 'utf-32le';
  if (a === 1 && b > 0.9 && d < 0.1) return 'utf-32be';
  if (b + d > 0.6 && a + c < 0.2) return 'utf-16le';
  if (a + c > 0.6 && b + d < 0.2) return 'utf-16be';
  return undefined;
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 16384) {
    const codes: number[] = [];
    for (let at = start; at < Math.min(bytes.length, start + 16384); at += 4)
      codes.push(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join('');
}

function decode(bytes: Buffer, source: string): string {
  const wide = wideEncoding(bytes);
  // Streaming avoids a shortcut by which some Node versions read Windows-1252 as Latin-1.
  if (!wide)
    return isUtf8(bytes) ? bytes.toString('utf8') : new TextDecoder('windows-1252').decode(bytes, { stream: true });
  try {
    if (wide.startsWith('utf-32')) return decodeUtf32(bytes, wide === 'utf-32le');
    return new TextDecoder(wide, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${source}: starts as ${wide.toUpperCase()} text, but is damaged or cut short`);
  }
}

/** Text with `\n` line ends and no byte-order mark. Bytes that are not Unicode are read as Windows-1252. */
export function decodeText(bytes: Buffer, source: string): string {
  const start = bytes.toString('hex', 0, 8);
  const signature = SIGNATURES.find(([hex]) => start.startsWith(hex));
  if (signature) throw new InputError(`${source}: ${signature[1]}`);
  const marked = start.startsWith('efbbbf');
  let text = decode(marked ? bytes.subarray(3) : bytes, source);
  if (text.includes('\0')) throw new InputError(`${source}: is not a text file (it holds zero bytes)`);
  if (text.length < 1024) refuseLfsPointer(Buffer.from(text), source);
  // DOS tools end a file with Ctrl-Z; files joined with `cat` have marks in the middle.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.replace(/^\uFEFF+/gm, '').replace(/\r\r?\n|\r/g, '\n');
}

export function readText(path: string, limits?: TextLimits): string {
  return decodeText(readBytes(path, limits), path);
}
