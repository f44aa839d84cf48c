// The members of a zip archive. Node's zlib unpacks them, since it can stop at the size that the archive states.
// fflate checks no CRC, and so would give the numbers of a damaged file.
import { constants, crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import type { Store } from '../files/store.js';

export interface Member extends Pick<Store, 'size' | 'read'> {
  name: string;
  /** Its first bytes, unchecked, which cost little however large it is. */
  start(): Buffer;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const SIGNATURES = { entry: 0x02014b50, locator64: 0x07064b50 };
/** In a field of four bytes: the value is among the entry's wide ones. */
const SEE_ZIP64 = 0xffffffff;
const START_BYTES = 2 ** 12;
const SLAB_BYTES = 2 ** 23;

/** The offsets are those of PKWARE's APPNOTE, 4.3.7, 4.3.12, 4.3.14 to 4.3.16, and 4.5.3. */
export function membersOf(archive: Store, source: string): Member[] {
  const damaged = (what = 'its directory'): never => {
    throw new InputError(`${source}: is a zip archive, but ${what} is damaged or cut short`);
  };
  const field = (at: number, bytes: number): number =>
    at >= 0 && at + bytes <= archive.size ? archive.read(at, bytes).readUIntLE(0, Math.min(bytes, 6)) : damaged();
  const tail = Math.max(archive.size - 2 ** 16 - 22, 0);
  const end = tail + archive.read(tail, archive.size - tail).lastIndexOf(END_OF_DIRECTORY);
  if (end < tail) damaged();
  const end64 = end >= 20 && field(end - 20, 4) === SIGNATURES.locator64 ? field(end - 12, 8) : undefined;
  const count = end64 === undefined ? field(end + 10, 2) : field(end64 + 32, 8);
  enforceLimit(source, 'columns', count);
  let next = end64 === undefined ? field(end + 16, 4) : field(end64 + 48, 8);
  // One member is kept unpacked, since its times are often read in turn.
  let unpacked: { at: number; bytes: Buffer } | undefined;

  return Array.from({ length: count }, (): Member => {
    const at = next;
    if (field(at, 4) !== SIGNATURES.entry) damaged();
    const name = archive.read(at + 46, field(at + 28, 2)).toString();
    let extra = at + 46 + field(at + 28, 2);
    const extrasEnd = extra + field(at + 30, 2);
    next = extrasEnd + field(at + 32, 2);
    while (extra < extrasEnd && field(extra, 2) !== 1) extra += 4 + field(extra + 2, 2);
    let wide = 0;
    const [size, packedSize, local] = [24, 20, 42]
      .map((place) => field(at + place, 4))
      .map((value) => (value === SEE_ZIP64 ? field(extra + 4 + 8 * wide++, 8) : value));
    const [isPacked, checksum] = [field(at + 10, 2) !== 0, field(at + 16, 4)];
    const first = local + 30 + field(local + 26, 2) + field(local + 28, 2);
    if (first + packedSize > archive.size || (!isPacked && size !== packedSize)) damaged(name);

    const inflated = (length: number, options: object): Buffer => {
      const packed = archive.read(first, length);
      try {
        return inflateRawSync(packed, { maxOutputLength: Math.max(size, 1), ...options });
      } catch {
        return damaged(name);
      }
    };
    const whole = (): Buffer => {
      if (unpacked?.at === at) return unpacked.bytes;
      enforceLimit(`${source}, ${name}`, 'values to hold at once', Math.max(size, packedSize) / 8);
      unpacked = undefined;
      const bytes = inflated(packedSize, { chunkSize: Math.max(size + 1, 64) });
      if (bytes.length !== size || crc32(bytes) !== checksum) damaged(name);
      unpacked = { at, bytes };
      return bytes;
    };
    let isChecked = false;
    const stored = (start: number, length: number): Buffer => {
      let sum = 0;
      for (let done = 0; !isChecked && done < size; done += SLAB_BYTES)
        sum = crc32(archive.read(first + done, Math.min(SLAB_BYTES, size - done)), sum);
      isChecked ||= sum === checksum || damaged(name);
      return archive.read(first + start, length);
    };
    const some = Math.min(packedSize, START_BYTES);
    return {
      name,
      size,
      start: () => (isPacked ? inflated(some, { finishFlush: constants.Z_SYNC_FLUSH }) : archive.read(first, some)),
      read: isPacked ? (start, length) => whole().subarray(start, start + length) : stored,
    };
  });
}
