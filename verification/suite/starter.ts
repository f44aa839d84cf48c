import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { writeAtomically } from '../formats/files/atomic.js';
import { PACKAGE_ROOT } from '../core/package-root.js';

export const STARTER_SUITE = 'nudgecheck.yaml';

/** Where each file of examples/starter goes. */
const FILES = {
  [STARTER_SUITE]: STARTER_SUITE,
  'example-solver.mjs': 'example-solver.mjs',
  'golden/example-profile.csv': 'golden/example-profile.csv',
  'workflow.yml': '.github/workflows/nudgecheck.yml',
};

/** A link counts, even one that leads nowhere. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw new InputError(`${path}: cannot be written (${(error as Error).message})`);
  }
}

/** Writes the starter's files, except where something is already in the way. */
export function writeStarter(folder: string): { path: string; written: boolean }[] {
  const files = Object.entries(FILES).map(([source, target]) => {
    const path = join(folder, target);
    return { source, path, written: !isTaken(path) };
  });
  for (const { source, path, written } of files)
    if (written) writeAtomically(path, readFileSync(join(PACKAGE_ROOT, 'examples', 'starter', source)));
  return files;
}
