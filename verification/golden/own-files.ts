// Keeps a solver's own files, where we do not write their format.
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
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
  let main = readBytes(data.path);
  let folder = '';
  if (parts.length > 0) {
    const root = commonFolder(parts);
    const hash = createHash('sha256');
    for (const part of parts) hash.update(`${relative(root, part)}\0`).update(readBytes(part));
    folder = `${basename(target).replace(/[^\w.-]/g, '_')}.parts-${hash.digest('hex').slice(0, 12)}`;
    const moved = new Map(parts.map((part) => [part, [folder, ...relative(root, part).split(sep)].join('/')]));
    for (const [part, name] of moved) writeAtomically(join(dirname(target), name), readBytes(part));
    const renamed = (name: string): string | undefined =>
      moved
        .get(resolve(home, name.replaceAll('&amp;', '&').replace(/\\+/g, '/')))
        ?.replaceAll('&', name.includes('&amp;') ? '&amp;' : '&');
    main = Buffer.from(withNamesChanged(decodeText(main, data.source), renamed));
  }
  writeAtomically(target, main);
  const own = `${basename(target).replace(/[^\w.-]/g, '_')}.parts-`;
  for (const name of readdirSync(dirname(target)))
    if (PARTS.test(name) && name.slice(0, -12) === own && name !== folder)
      rmSync(join(dirname(target), name), { recursive: true, force: true });
}

let shelf: string | undefined;

/** The same result from a copy of its files, which lasts until the process ends: the next run may replace them. */
export function held(data: Dataset): Dataset {
  if (shelf === undefined || !existsSync(shelf)) {
    const folder = (shelf = mkdtempSync(join(tmpdir(), 'nudgecheck-')));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  }
  const target = join(mkdtempSync(shelf + sep), basename(data.path ?? 'result'));
  copyOwnFiles(data, target);
  const copy = readDataset(target, data.source);
  const outside = companionsOf(copy).find((path) => !path.startsWith(dirname(target) + sep));
  if (outside)
    throw new InputError(
      `${data.source}: a part of it names ${basename(outside)} by an absolute path, so it cannot be copied`,
    );
  return copy;
}
