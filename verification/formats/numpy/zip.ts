// The members of a zip archive. Node's zlib unpacks them, since it can stop at the size that the archive states.
// fflate checks no CRC, and so would give the numbers of a damaged file.
import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';

export interface Member {
  name: string;
  size: number;
  read(): Buffer;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');

function unpack(packed: Buffer, method: number, size: number, checksum: number): Buffer | undefined {
  try {
    const bytes = method === 0 ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(size, 1) });
    return bytes.length === size && crc32(bytes) === checksum ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** The offsets are those of PKWARE's APPNOTE, 4.3.7, 4.3.12 and 4.3.16. */
export function membersOf(archive: Buffer, source: string): Member[] {
  const damaged = (what = 'its directory'): never => {
    throw new InputError(`${source}: is a zip archive, but ${what} is damaged or cut short`);
  };
  const field = (at: number, bytes: number): number =>
    at >= 0 && at + bytes <= archive.length ? archive.readUIntLE(at, bytes) : damaged();
  const end = archive.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) damaged();
  const count = field(end + 10, 2);
  enforceLimit(source, 'columns', count);
  let next = field(end + 16, 4);
  return Array.from({ length: count }, () => {
    const at = next;
    if (field(at, 4) !== 0x02014b50) damaged();
    const name = archive.toString('utf8', at + 46, at + 46 + field(at + 28, 2));
    next += 46 + field(at + 28, 2) + field(at + 30, 2) + field(at + 32, 2);
    const size = field(at + 24, 4);
    const read = (): Buffer => {
      const local = field(at + 42, 4);
      const start = local + 30 + field(local + 26, 2) + field(local + 28, 2);
      return (
        unpack(archive.subarray(start, start + field(at + 20, 4)), field(at + 10, 2), size, field(at + 16, 4)) ??
        damaged(name)
      );
    };
    return { name, size, read };
  });
}
