import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../verification/core/errors.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import { LAUNCHER, PACKAGE_ROOT, STARTER_SUITE } from '../../verification/core/package-root.js';
import { workflowFor } from './workflow.js';

const EXAMPLES = [STARTER_SUITE, 'example-solver.mjs', 'golden-files/example-profile.csv'];

/** A link counts, even one that leads nowhere. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw new InputError(`${path}: cannot be written (${(error as Error).message})`);
  }
}

/** Writes the starter's files, except where something is already in the way. */
export function writeStarter(folder: string): { path: string; written: boolean; lacks?: string }[] {
  const example = (name: string): string =>
    readFileSync(join(PACKAGE_ROOT, 'examples', 'starter', name), 'utf8').replaceAll(
      'npx nudgecheck',
      LAUNCHER.join(' '),
    );
  // A project that has its own suite has no use for the example's solver.
  const examples = isTaken(join(folder, STARTER_SUITE)) ? [STARTER_SUITE] : EXAMPLES;
  const files = [
    ...examples.map((name) => ({ name, text: example(name) })),
    { name: '.github/workflows/nudgecheck.yml', ...workflowFor(folder, STARTER_SUITE) },
  ].map(({ name, ...rest }) => ({ path: join(folder, name), written: !isTaken(join(folder, name)), ...rest }));
  for (const { path, text, written } of files) if (written) writeAtomically(path, text);
  return files;
}
