import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The folder with package.json, golden/ and examples/, whether this runs from the source or from dist/. */
export const PACKAGE_ROOT = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../..' : '../../..', import.meta.url),
);

/** The folder of the Node that the archive and the wheel carry. */
export const OWN_RUNTIME = [join(PACKAGE_ROOT, 'runtime')].find((folder) => existsSync(folder));

/** What a user types to start nudgecheck. */
export const LAUNCHER = OWN_RUNTIME ? ['nudgecheck'] : ['npx', 'nudgecheck'];

/** The suite that `init` writes. */
export const STARTER_SUITE = 'nudgecheck.yaml';

/** A compiled module, by its path from the root. Threads and child processes cannot load TypeScript. */
export function builtModule(path: string): URL {
  return pathToFileURL(join(PACKAGE_ROOT, 'dist', path));
}
