// Keeps a solver's own files, where we do not write their format.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, mkdtempSync, openSync, readdirSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Dataset, hasMesh, snapshotsOf } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { writeAtomically } from '../formats/files/atomic.js';
import { decodeText, readBytes } from '../formats/files/text.js';
import { readDataset } from '../formats/read.js';

const OWN_FORMATS =
  /\.(?:pvd|pvt[uiprs]|vtm|vtpc?d?|series|vt[kirs]|xdmf|xmf|h5|hdf5?|mat|nc4?|cdf|e|exo|ex2|exii|frd|g|np[yz])$/i;
const PARTS = /\.parts-[\da-f]{12}$/;

export const hasOwnFormat = (path: string): boolean => OWN_FORMATS.test(path);

/** Whether a golden file of this name is a copy of the files that the result was read from. */
export const keepsOwnFiles = (path: string, result: Dataset): boolean =>
  hasOwnFormat(path) && (hasMesh(result) || result.columns.some(({ axes }) => axes));

export function companionsOf(data: Dataset): string[] {
  if (!hasMesh(data) || !data.companions?.length) return [];
  return [...new Set([...data.companions, ...snapshotsOf(data).flatMap(({ read }) => read().companions ?? [])])];
}

/** Heavy data may be larger than memory. Each chunk lasts until the next is asked for. */
export function* chunksOf(path: string): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(2 ** 20);
  const file = openSync(path, 'r');
  try {
    for (let count; (count = readSync(file, buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    closeSync(file);
  }
}

const partsPrefix = (name: string): string => `${name.replace(/[^\w.-]/g, '_')}.parts-`;

/** Files such as u-α.pvd and u-β.pvd have one prefix, so a folder goes only if none of them names it. */
function removeUnusedParts(target: string): void {
  const home = dirname(target);
  const prefix = partsPrefix(basename(target));
  const names = readdirSync(home);
  const folders = names.filter((name) => PARTS.test(name) && name.slice(0, -12) === prefix);
  if (folders.length === 0) return;
  const owners = names.filter((name) => partsPrefix(name) === prefix).map((name) => readBytes(join(home, name)));
  for (const folder of folders)
    if (!owners.some((owner) => owner.includes(folder))) rmSync(join(home, folder), { recursive: true, force: true });
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0]);
  while (dirname(folder) !== folder && !paths.every((path) => path.startsWith(folder + sep))) folder = dirname(folder);
  return folder;
}

/** A name stands in quotes, or in an element's text before any path inside that file. */
function withNamesChanged(text: string, change: (name: string) => string | undefined): string {
  return text.replace(
    /(?<==\s*"|:\s*")[^"<>]+(?=")|(?<==\s*')[^'<>]+(?=')|(?<=>\s*)[^\s<>][^<>:]*?(?=\s*[:<])/g,
    (name) => change(name) ?? name,
  );
}

/**
 * The parts go into a new folder beside `target`, named after their content, and then one rename puts in place the
 * file that names them. So at any moment `target` is the whole old result or the whole new one.
 */
export function copyOwnFiles(data: Dataset, target: string): void {
  if (data.path === undefined)
    throw new InputError(`${data.source} is no file, so it cannot be kept. Name the file under "result".`);
  const home = dirname(data.path);
  const parts = companionsOf(data);
  let main: string | Generator<Uint8Array> = chunksOf(data.path);
  if (parts.length > 0) {
    const root = commonFolder(parts);
    const hash = createHash('sha256');
    for (const part of parts) {
      hash.update(`${relative(root, part)}\0`);
      for (const chunk of chunksOf(part)) hash.update(chunk);
    }
    const folder = partsPrefix(basename(target)) + hash.digest('hex').slice(0, 12);
    const moved = new Map(parts.map((part) => [part, [folder, ...relative(root, part).split(sep)].join('/')]));
    for (const [part, name] of moved) writeAtomically(join(dirname(target), name), chunksOf(part));
    const renamed = (name: string): string | undefined =>
      moved
        .get(resolve(home, name.replaceAll('&amp;', '&').replace(/\\+/g, '/')))
        ?.replaceAll('&', name.includes('&amp;') ? '&amp;' : '&');
    main = withNamesChanged(decodeText(readBytes(data.path), data.source), renamed);
  }
  writeAtomically(target, main);
  removeUnusedParts(target);
}

let shelf: string | undefined;

/** A place for a file of this name, which lasts until the process ends. */
export function shelved(name: string): string {
  if (shelf === undefined || !existsSync(shelf)) {
    const folder = (shelf = mkdtempSync(join(tmpdir(), 'nudgecheck-')));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  }
  return join(mkdtempSync(shelf + sep), name);
}

/** The same result from a copy of its files: the next run may replace them. */
export function held(data: Dataset): Dataset {
  if (shelf !== undefined && data.path?.startsWith(shelf + sep)) return data;
  const target = shelved(basename(data.path ?? 'result'));
  copyOwnFiles(data, target);
  const copy = readDataset(target, data.source);
  const outside = companionsOf(copy).find((path) => !path.startsWith(dirname(target) + sep));
  if (outside)
    throw new InputError(
      `${data.source}: a part of it names ${basename(outside)} by an absolute path, so it cannot be copied`,
    );
  return copy;
}
