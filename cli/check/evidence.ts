// What `--out` writes.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../verification/core/errors.js';
import type { Illustration } from '../../reports/maps/illustration.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import { uniqueNames } from '../../reports/file-names.js';
import { tableToCsv } from '../../reports/tables/index.js';

/** None may replace an input. */
export function writeFiles(files: Record<string, string>, folder: string, inputs: string[]): void {
  const sources = inputs.filter(existsSync).map((path) => realpathSync(path));
  const paths = Object.keys(files).map((name) => join(folder, name));
  const clash = paths.find((path) => existsSync(path) && sources.includes(realpathSync(path)));
  if (clash) throw new InputError(`${clash}: would be overwritten. Choose another folder for --out.`);
  for (const [name, text] of Object.entries(files)) writeAtomically(join(folder, name), text);
}

/** Each table and plot under its title, and any further files. */
export async function writeEvidence(
  { tables = [], plots = [], files = {} }: Illustration,
  folder: string,
  inputs: string[],
): Promise<void> {
  const { renderPlot } = await import('../../reports/svg/index.js');
  const [tableName, plotName] = [uniqueNames(), uniqueNames()];
  const named = [
    ...tables.map((table) => [`${tableName(table.title)}.csv`, tableToCsv(table)]),
    ...plots.map((plot) => [`${plotName(plot.title.startsWith('The ') ? 'map' : plot.title)}.svg`, renderPlot(plot)]),
    ...Object.entries(files).map(([name, format]) => [name, format()]),
  ];
  writeFiles(Object.fromEntries(named), folder, inputs);
}
