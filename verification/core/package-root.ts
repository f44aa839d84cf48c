import { fileURLToPath } from 'node:url';

/** The folder with package.json, golden/ and examples/, whether this runs from the source or from dist/. */
export const PACKAGE_ROOT = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../..' : '../../..', import.meta.url),
);
