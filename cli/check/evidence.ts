// What `--out` writes for `field`, `diagnose` and `compare`.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../verification/core/errors.js';
import type { Outcome } from '../../verification/core/results.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import { uniqueNames } from '../../reports/file-names.js';
import { tableToCsv } from '../../reports/tables/index.js';

/** Each table and plot under its title, and any further files. None may replace an input. */
export async function writeEvidence(
  { tables = [], plots = [] }: Outcome,
  folder: string,
  inputs: string[],
  further: Record<string, string> = {},
): Promise<void> {
  const { renderPlot } = await import('../../reports/svg/index.js');
  const [tableName, plotName] = [uniqueNames(), uniqueNames()];
  const files = [
    ...tables.map((table) => [`${tableName(table.title)}.csv`, tableToCsv(table)]),
    ...plots.map((plot) => [`${plotName(plot.title.startsWith('The ') ? 'map' : plot.title)}.svg`, renderPlot(plot)]),
    ...Object.entries(further),
  ].map(([name, text]) => [join(folder, name), text]);
  const sources = inputs.filter(existsSync).map((path) => realpathSync(path));
  const clash = files.find(([path]) => existsSync(path) && sources.includes(realpathSync(path)));
  if (clash) throw new InputError(`${clash[0]}: would be overwritten. Choose another folder for --out.`);
  for (const [path, text] of files) writeAtomically(path, text);
}
