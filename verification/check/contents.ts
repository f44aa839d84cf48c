// Digests of the files that state a check's problem, so that `diff` sees an edit to one as it sees an edit to the suite.
import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { chunksOf } from '../golden/own-files.js';

/** What editors and interpreters leave in a folder is in one checkout and not in the next. */
const LITTER = /^\.|^__pycache__$|~$/;

function digestOf(path: string): string {
  const hash = createHash('sha256');
  const status = statSync(path);
  if (status.isFile()) for (const chunk of chunksOf(path)) hash.update(chunk);
  if (status.isDirectory())
    for (const name of readdirSync(path).sort())
      if (!LITTER.test(name)) hash.update(`${name}\0${digestOf(join(path, name))}`);
  return hash.digest('hex').slice(0, 12);
}

/** Reads each file or folder once. One that cannot be read has no digest: its check fails, and says why. */
export function digester(): (path: string) => string | undefined {
  const known = new Map<string, string>();
  return (path) => {
    try {
      if (!known.has(path)) known.set(path, digestOf(path));
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
    }
    return known.get(path);
  };
}
