// A file from which any part can be read, so that its size does not matter.
import { readSync, type Stats, statSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import { Descriptor } from './descriptor.js';
import { readBytes } from './text.js';

export interface Store {
  size: number;
  /** Fewer bytes come only at the end of the file. They are not to be changed. */
  read(start: number, length: number): Buffer;
  /** All of a small file, or else the descriptor of a large one. */
  handle: Buffer | Descriptor;
}

/** A file up to this size is read at once. */
const SMALL_BYTES = 16 * 2 ** 20;
/** Short reads that follow one another share one call to the system. */
const WINDOW_BYTES = 4096;

const closing = new FinalizationRegistry<Descriptor>((descriptor) => descriptor.close());

export const storeOf = (bytes: Buffer): Store => ({
  size: bytes.length,
  read: (start, length) => bytes.subarray(start, start + length),
  handle: bytes,
});

function openLarge(path: string, source: string): Store | undefined {
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch {
    return undefined; // Reading it whole will say what is wrong.
  }
  const { size } = stats;
  if (!stats.isFile() || size <= SMALL_BYTES) return undefined;
  const descriptor = new Descriptor(path, stats, source);
  const fetch = (start: number, length: number): Buffer => {
    const file = descriptor.number();
    const bytes = Buffer.allocUnsafeSlow(Math.max(Math.min(length, size - start), 0));
    try {
      for (let done = 0, count = 1; done < bytes.length && count > 0; done += count)
        count = readSync(file, bytes, done, Math.min(bytes.length - done, 2 ** 30), start + done);
    } catch (error) {
      throw new InputError(`${source}: cannot be read (${(error as Error).message})`);
    }
    descriptor.refuseChanged();
    return bytes;
  };
  let window = { start: 0, bytes: fetch(0, WINDOW_BYTES) };
  const read = (start: number, length: number): Buffer => {
    if (length > WINDOW_BYTES) return fetch(start, length);
    if (start < window.start || start + length > window.start + window.bytes.length)
      window = { start, bytes: fetch(start, WINDOW_BYTES) };
    return window.bytes.subarray(start - window.start, start - window.start + length);
  };
  closing.register(read, descriptor);
  return { size, read, handle: descriptor };
}

/** A large file stays open while it is in use, so it can still be read after it is deleted or replaced. */
export const openStore = (path: string, source = path): Store => openLarge(path, source) ?? storeOf(readBytes(path));
