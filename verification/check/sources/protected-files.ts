import { resolve, sep } from 'node:path';
import { realPath } from '../../golden/store.js';
import { matches } from './result-file.js';

/** The files and folders that no run may overwrite: the suite, its cases, its templates and its golden files. */
export class ProtectedFiles {
  private readonly paths = new Set<string>();

  add(path: string): void {
    this.paths.add(resolve(path)).add(realPath(path));
  }

  /** Whether writing there would change one of them, under whatever name. */
  holds(path: string): boolean {
    const real = realPath(path);
    return [...this.paths].some((file) => real === file || real.startsWith(file + sep));
  }

  matchedBy(pattern: string): boolean {
    return [...this.paths].some((file) => matches(pattern, file));
  }
}
