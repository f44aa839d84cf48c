// What a run records of its golden files, so that a later one can tell that they were rewritten, why, and how far.
import { createHash } from 'node:crypto';
import { relative, sep } from 'node:path';
import { footerOf, hasMesh } from '../core/dataset.js';
import type { GoldenState } from '../core/results.js';
import { digestOf } from './digest.js';
import { stampIn } from './format.js';
import { chunksOf } from './own-files.js';
import { type GoldenFile, readGolden } from './store.js';

/** A file that cannot be read has no state. Its check fails, and says why. */
export function statesOf(files: GoldenFile[], folder: string): GoldenState[] {
  return files.flatMap((file) => {
    const stored = readGolden(file);
    if (!('data' in stored)) return [];
    const { data } = stored;
    const hash = createHash('sha256');
    let head: string | undefined;
    for (const path of [file.path, ...((hasMesh(data) && data.companions) || [])])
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
