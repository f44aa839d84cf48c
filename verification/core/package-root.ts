import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The folder with package.json, golden/ and examples/, whether this runs from the source or from dist/. */
export const PACKAGE_ROOT = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../..' : '../../..', import.meta.url),
);

/** A compiled module, by its path from the root. Threads and child processes cannot load TypeScript. */
export function builtModule(path: string): URL {
  return pathToFileURL(join(PACKAGE_ROOT, 'dist', path));
}
