// Finds the file that a run wrote, and keeps any other from passing for it.
import { lstatSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { RunError } from '../../core/failure.js';

/** Stands for the user's `*` in a pattern. No path holds it, so a star in a folder's name or a parameter is text. */
export const WILDCARD = '\0';
/** In seconds since 1970. No run writes a file at this time. */
const LONG_AGO = 1e9;

/** As in a shell, a wildcard stays within one name, and does not match the dot of a hidden file. */
export function matches(pattern: string, path: string): boolean {
  const literals = pattern.split(WILDCARD).map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${literals.join('(?!(?<=[/\\\\])\\.)[^/\\\\]*')}$`).test(path);
}

function pathsMatching(pattern: string): string[] {
  if (!pattern.includes(WILDCARD)) return lstatSync(pattern, { throwIfNoEntry: false }) ? [pattern] : [];
  return pathsMatching(dirname(pattern))
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => matches(pattern, path))
    .sort();
}

const filesMatching = (pattern: string): string[] =>
  pathsMatching(pattern).filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());

const asideOf = (path: string): string => join(dirname(path), `.${basename(path)}.earlier`);

/** Undoes what a killed run left. A file in the way may be half of that run's or a later one of the user's, so it is kept. */
function restoreEarlierFiles(pattern: string): void {
  for (const aside of filesMatching(asideOf(pattern))) {
    const path = join(dirname(aside), basename(aside).slice(1, -'.earlier'.length));
    if (lstatSync(path, { throwIfNoEntry: false })) {
      let kept = `${path}.interrupted`;
      while (lstatSync(kept, { throwIfNoEntry: false })) kept += '~';
      renameSync(path, kept);
      console.error(`A run was killed. The earlier ${path} is back, and what stood there is now ${basename(kept)}.`);
    }
    renameSync(aside, path);
  }
}

/** Moves files out of a run's way, so that none can be taken for the result. Each returns unless the run replaces it. */
export async function withoutEarlierFiles<T>(pattern: string, run: () => Promise<T>): Promise<T> {
  restoreEarlierFiles(pattern);
  const earlier = pattern.includes(WILDCARD) ? filesMatching(pattern) : pathsMatching(pattern);
  const odd = earlier.find((path) => !lstatSync(path).isFile());
  if (odd) throw new RunError(`The result ${odd} is a folder, a link or a device, which no run can replace.`);
  const moved: { path: string; aside: string }[] = [];
  try {
    for (const path of earlier) {
      const aside = asideOf(path);
      renameSync(path, aside);
      moved.push({ path, aside });
    }
    return await run();
  } finally {
    for (const { path, aside } of moved) {
      if (lstatSync(path, { throwIfNoEntry: false })) rmSync(aside, { force: true });
      else if (lstatSync(aside, { throwIfNoEntry: false })) renameSync(aside, path);
    }
  }
}

/** Marks what the templates brought. It may be an input, so it stays, but it is no result until the run writes it. */
export function backdate(pattern: string): void {
  for (const path of filesMatching(pattern)) utimesSync(path, LONG_AGO, LONG_AGO);
}

/** The one file that the run wrote, if any. `name` is the pattern as the user knows it. */
export function writtenFile(pattern: string, name: string): string | undefined {
  const files = filesMatching(pattern).filter((path) => statSync(path).mtimeMs !== LONG_AGO * 1000);
  if (files.length <= 1) return files.at(0);
  const root = dirname(pattern.slice(0, pattern.indexOf(WILDCARD) + 1));
  const shown = files.slice(0, 5).map((path) => relative(root, path));
  if (files.length > shown.length) shown.push('…');
  throw new RunError(`${files.length} files match ${name}, but a result is one file: ${shown.join(', ')}.`);
}
