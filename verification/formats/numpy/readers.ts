// Recognises .npy, and .npz, which is a zip archive of them.
import type { Arrays } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import type { Reader, StoredFile } from '../files/reader.js';
import { NPY_START, parseNpy } from './npy.js';
import { membersOf } from './zip.js';

/** A lone array has no name of its own. */
export const LONE_ARRAY = 'array';

function readNpy({ bytes, source }: StoredFile): Arrays {
  const columns = parseNpy(bytes, LONE_ARRAY, source);
  if (typeof columns === 'string') throw new InputError(`${source}: ${columns}`);
  return { kind: 'arrays', source, columns };
}

function readNpz({ bytes, source }: StoredFile): Arrays {
  const members = membersOf(bytes, source);
  enforceLimit(
    source,
    'values',
    members.reduce((sum, { size }) => sum + size / 8, 0),
  );
  let total = 0;
  const skipped: string[] = [];
  const each = members.map(({ name, read }) => {
    const columns = name.endsWith('.npy') ? parseNpy(read(), name.slice(0, -4), `${source}, ${name}`) : 'is no array';
    if (typeof columns === 'string') {
      skipped.push(`${name} (${columns.split(/[;.] /)[0]})`);
      return [];
    }
    for (const { values } of columns) enforceLimit(source, 'values', (total += values.length));
    return columns;
  });
  return { kind: 'arrays', source, columns: each.flat(), skipped };
}

export const numpyReaders: Reader[] = [
  { name: 'npy', takes: 'bytes', recognises: ({ head }) => head.startsWith(NPY_START), read: readNpy },
  {
    name: 'npz',
    takes: 'bytes',
    recognises: ({ head }) => head.startsWith('PK\x03\x04') && head.includes('.npy'),
    read: readNpz,
  },
];
