// Recognises .npy, and .npz, which is a zip archive of them.
import type { Arrays } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import type { OpenFile, Reader } from '../files/reader.js';
import { NPY_START, parseNpy } from './npy.js';
import { membersOf } from './zip.js';

/** A lone array has no name of its own. */
export const LONE_ARRAY = 'array';

function readNpy({ store, source }: OpenFile): Arrays {
  const columns = parseNpy(store, store.read(0, 2 ** 16), LONE_ARRAY, source);
  if (typeof columns === 'string') throw new InputError(`${source}: ${columns}`);
  return { kind: 'arrays', source, columns };
}

function readNpz({ store, source }: OpenFile): Arrays {
  const members = membersOf(store, source);
  const skipped: string[] = [];
  const each = members.map((member) => {
    const { name } = member;
    const columns = name.endsWith('.npy')
      ? parseNpy(member, member.start(), name.slice(0, -4), `${source}, ${name}`)
      : 'is no array';
    if (typeof columns === 'string') {
      skipped.push(`${name} (${columns.split(/[;.] /)[0]})`);
      return [];
    }
    return columns;
  });
  return { kind: 'arrays', source, columns: each.flat(), skipped };
}

export const numpyReaders: Reader[] = [
  { name: 'npy', takes: 'parts', recognises: ({ head }) => head.startsWith(NPY_START), read: readNpy },
  {
    name: 'npz',
    takes: 'parts',
    recognises: ({ head }) => head.startsWith('PK\x03\x04') && head.includes('.npy'),
    read: readNpz,
  },
];
