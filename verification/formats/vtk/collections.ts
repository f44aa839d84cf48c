// VTK's files that list others: the pieces of a parallel run, the blocks of a mesh, and the times of a series.
import { realpathSync } from 'node:fs';
import type { Mesh, Series } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { companionOf } from '../files/companion.js';
import { joinPieces, withDataOfWhole } from '../files/join.js';
import { enforceLimit } from '../files/limits.js';
import type { Origin } from '../files/reader.js';
import { seriesOf } from '../files/series.js';
import { decodeText, readBytes, wideEncoding } from '../files/text.js';
import { descendants, type XmlElement } from '../files/xml.js';
import { arrayReader, type Tally } from './arrays.js';
import { parseVtkXml, type VtkDocument } from './document.js';
import { LEGACY_START, parseLegacy } from './legacy.js';
import { readPieces, withRestOfFile } from './pieces.js';
import { unreadIn } from './unread.js';

const newTally = (): Tally => ({ values: 0, pieces: 0 });

const attributeOf = (elements: XmlElement[], attribute: string): string[] =>
  elements.flatMap(({ attributes }) => attributes[attribute] || []);

/** `above` are the files through which this one was reached. */
function readListed(file: Required<Origin>, tally: Tally, above: string[]): Mesh {
  const real = realpathSync(file.path);
  if (above.includes(real)) throw new InputError(`${file.source}: lists itself`);
  enforceLimit(file.source, 'pieces', ++tally.pieces);
  enforceLimit(file.source, 'levels of nesting', above.length);
  const stored = readBytes(file.path);
  const isLegacy = LEGACY_START.test(stored.toString('latin1', 0, 32));
  const bytes =
    !isLegacy && wideEncoding(stored.subarray(0, 32)) ? Buffer.from(decodeText(stored, file.source)) : stored;
  const piece = isLegacy
    ? parseLegacy(bytes, file.source)
    : readMesh(parseVtkXml(bytes, file.source), file, tally, [...above, real]);
  return { ...piece, companions: [file.path, ...(piece.companions ?? [])] };
}

function readMesh(document: VtkDocument, origin: Origin, tally: Tally, above: string[]): Mesh {
  const { root } = document;
  const { source } = origin;
  if (root.name !== 'VTKFile') throw new InputError(`${source}: is XML, but neither a VTK nor an XDMF file`);
  const { type = '' } = root.attributes;
  const kind = /^P[A-Z]/.test(type)
    ? 'pieces'
    : /^vtk(?:MultiBlock|Partitioned)DataSet/.test(type)
      ? 'blocks'
      : undefined;
  if (!kind) return readPieces(document, source, tally);
  const files = attributeOf(descendants(root), kind === 'pieces' ? 'Source' : 'file').map((name) =>
    companionOf(origin, name),
  );
  const parts = files.map((file) => readListed(file, tally, above));
  return withRestOfFile(joinPieces(parts, source, kind), document, arrayReader(document, source, tally));
}

/** The files of one time are its blocks. */
function readTimes(origin: Origin, entries: { time: number; name: string }[], skipped: string[] = []): Series {
  const byTime = new Map<number, Map<string, Required<Origin>>>();
  for (const { time, name } of entries) {
    const file = companionOf(origin, name);
    const files = byTime.get(time) ?? new Map<string, Required<Origin>>();
    // A time that is written again moves to the end.
    byTime.delete(time);
    byTime.set(time, files.set(file.path, file));
  }
  const snapshots = [...byTime].map(([time, files]) => ({
    time,
    read(): Mesh {
      const tally = newTally();
      const blocks = [...files.values()].map((file) => readListed(file, tally, []));
      return withDataOfWhole(joinPieces(blocks, origin.source, 'blocks'), [], skipped);
    },
  }));
  return seriesOf(origin.source, snapshots);
}

/** A restart may list a time again. The later entry then replaces the earlier of the same part. */
function entriesOfPvd(root: XmlElement): { time: number; name: string }[] {
  const entries = new Map<string, { time: number; name: string }>();
  for (const { attributes } of descendants(root)) {
    const { file, timestep = '0', group = '', part = '', name = '' } = attributes;
    const block =
      attributes.part === undefined || attributes.timestep === undefined ? file : [group, part, name].join('/');
    const key = `${Number(timestep)} ${block}`;
    if (!file) continue;
    entries.delete(key);
    entries.set(key, { time: Number(timestep), name: file });
  }
  return [...entries.values()];
}

export function readVtkXml(bytes: Buffer, origin: Origin): Mesh | Series {
  const document = parseVtkXml(bytes, origin.source);
  if (document.root.attributes.type === 'Collection')
    return readTimes(origin, entriesOfPvd(document.root), unreadIn(document.root, new Set()));
  const mesh = readMesh(document, origin, newTally(), []);
  const ghosts = mesh.columns.find(({ name, on }) => name === 'vtkGhostType' && on)?.values;
  const isAlone = !mesh.grid.joined && !mesh.companions?.length && ghosts?.some((flags) => flags & 1);
  return isAlone
    ? { ...mesh, warnings: ['has ghosts, so it is one piece of a parallel run. Give the .pvtu or .pvd file'] }
    : mesh;
}

/** ParaView's list of files and times, in JSON. */
export function readFileSeries(text: string, origin: Origin): Series {
  let files: unknown;
  try {
    files = JSON.parse(text).files;
  } catch (error) {
    throw new InputError(`${origin.source}: is not valid JSON (${(error as Error).message})`);
  }
  if (!Array.isArray(files) || !files.every((file) => typeof file?.name === 'string' && typeof file.time === 'number'))
    throw new InputError(`${origin.source}: needs a list of "files", each with a "name" and a "time"`);
  return readTimes(origin, files);
}
