import { join } from 'node:path';
import { datasetRows, type Row } from '../../core/dataset.js';
import { readDataset } from '../../formats/read.js';
import { PACKAGE_ROOT } from '../../core/package-root.js';

/** The rows of a table in golden/reference/, whose README gives their source. */
export function referenceRows(file: string): Row[] {
  return datasetRows(readDataset(join(PACKAGE_ROOT, 'golden', 'reference', file)));
}
