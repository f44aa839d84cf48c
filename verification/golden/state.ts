// What a run records of its golden files, so that a later one can tell that they were rewritten, why, and how far.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { type Dataset, footerOf } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { GoldenState } from '../core/results.js';
import { digestOf } from './digest.js';
import { stampFileOf, stampIn } from './format.js';
import { chunksOf, companionsOf } from './own-files.js';
import { type GoldenFile, readGolden, realPath } from './store.js';

/** With the pieces of every time. If one is unreadable, the check says so. */
function partsOf(data: Dataset): string[] {
  try {
    return companionsOf(data).filter((path) => existsSync(path));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A file that cannot be read has no state. Its check fails, and says why. */
export function statesOf(files: GoldenFile[], folder: string): GoldenState[] {
  return files.flatMap((file) => {
    const stored = readGolden(file);
    if (!('data' in stored)) return [];
    const { data } = stored;
    const hash = createHash('sha256');
    const beside = stampFileOf(realPath(file.path));
    let head = existsSync(beside) ? readFileSync(beside, 'utf8') : undefined;
    for (const path of [file.path, ...partsOf(data)])
      for (const chunk of chunksOf(path)) {
        head ??= new TextDecoder().decode(chunk.subarray(0, 2 ** 14));
        hash.update(chunk);
      }
    return {
      file: relative(folder, file.path).replaceAll(sep, '/'),
      digest: hash.digest('hex').slice(0, 16),
      ...stampIn(head ?? ''),
      values: { ...Object.fromEntries(footerOf(data).map(({ name, values }) => [name, values[0]])), ...digestOf(data) },
    };
  });
}
