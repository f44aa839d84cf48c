// How the commands that judge files read them, and end.
import { oneLine } from '../../reports/markup.js';
import type { Dataset, ReadOptions } from '../../verification/core/dataset.js';
import type { Verdict } from '../../verification/core/results.js';
import { readBytes } from '../../verification/formats/files/text.js';
import { datasetOfBytes, goldenDatasetOf, readDataset } from '../../verification/formats/read.js';

export const readInput = (path: string, options?: ReadOptions): Dataset =>
  path === '-' ? datasetOfBytes(readBytes(0), 'standard input', undefined, options) : readDataset(path, path, options);

export const readGolden = (path: string, options?: ReadOptions): Dataset =>
  path === '-' ? readInput(path, options) : goldenDatasetOf(path, path, options);

export function tell({ source, notes = [] }: Pick<Dataset, 'source' | 'notes'>): void {
  for (const note of notes) console.error(oneLine(`${source}: ${note}`));
}

export function finish(
  record: { verdict?: Verdict } & Record<string, unknown>,
  text: () => string,
  json = false,
): void {
  console.log(json ? JSON.stringify(record, null, 2) : text());
  process.exitCode = (record.verdict ?? 'pass') === 'pass' ? 0 : 1;
}
