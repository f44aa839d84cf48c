import type { Mesh } from '../../../solver/mesh/mesh.js';
import { InputError } from '../../core/errors.js';
import { assembleMesh } from './assemble.js';
import { Cursor } from './cursor.js';
import { readSections } from './sections.js';
import { decodeText, readBytes } from '../files/text.js';

const MAX_BYTES = 64 * 2 ** 20;

/** A sweep asks for its mesh and its observation cells again and again, so the latest two are kept, by content. */
let latest: { bytes: Buffer; mesh: Mesh }[] = [];

/** Reads MSH 2.2 or 4.1, text or binary: its tetrahedra if it has any, and otherwise its triangles. */
export function readGmsh(path: string): Mesh {
  const bytes = readBytes(path, { maxBytes: MAX_BYTES });
  const entry = latest.find((known) => known.bytes.equals(bytes)) ?? { bytes, mesh: parseGmsh(bytes, path) };
  latest = [entry, ...latest.filter((known) => known !== entry)].slice(0, 2);
  return entry.mesh;
}

export function parseGmsh(bytes: Buffer, source: string): Mesh {
  const isBinary = /\$MeshFormat\s+\S+\s+1\s/.test(bytes.toString('latin1', 0, 4096));
  const file = new Cursor(isBinary ? bytes : Buffer.from(decodeText(bytes, source)), source);
  return assembleMesh(readSections(file), (cause) => {
    throw new InputError(`${source}: ${cause}`);
  });
}
