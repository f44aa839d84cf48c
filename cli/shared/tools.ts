// The work of `order`, `gci` and `compare`.
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { oneLine } from '../../reports/markup.js';
import { outcomeToText } from '../../reports/outcome-text.js';
import { tableToCsv, tableToLatex, tableToMarkdown } from '../../reports/tables/index.js';
import { type Dataset, storable } from '../../verification/core/dataset.js';
import { InputError } from '../../verification/core/errors.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import { datasetOfBytes, readDataset } from '../../verification/formats/read.js';
import { readBytes } from '../../verification/formats/files/text.js';
import type { Tolerances } from '../../verification/judge/compare-tolerance.js';
import { compareDatasets } from '../../verification/fields/compare.js';
import { gridConvergence } from '../../verification/judge/gci.js';
import { brief } from '../../verification/core/format-number.js';
import { judgeOrderTable, type OrderOptions } from '../../verification/judge/order-table.js';
import { type ColumnChoice, studyOf } from '../../verification/judge/study.js';
import type { Outcome, Verdict } from '../../verification/core/results.js';

export type OrderFlags = OrderOptions & { expect: number; out?: string; json?: boolean };
export type GciFlags = ColumnChoice & { json?: boolean };
export type CompareFlags = Tolerances & { json?: boolean };

const read = (path: string): Dataset =>
  path === '-' ? datasetOfBytes(readBytes(0), 'standard input') : readDataset(path);

function tell({ source, notes = [] }: Pick<Dataset, 'source' | 'notes'>): void {
  for (const note of notes) console.error(oneLine(`${source}: ${note}`));
}

function finish(record: { verdict: Verdict } & Record<string, unknown>, text: () => string, json = false): void {
  console.log(json ? JSON.stringify(record, null, 2) : text());
  process.exitCode = record.verdict === 'pass' ? 0 : 1;
}

async function writeRates({ tables = [], plots = [] }: Outcome, folder: string): Promise<void> {
  const { renderPlot } = await import('../../reports/svg/index.js');
  for (const [ending, format] of Object.entries({ md: tableToMarkdown, csv: tableToCsv, tex: tableToLatex }))
    writeAtomically(join(folder, `order.${ending}`), format(tables[0]));
  // An earlier run's plot must not stand beside a table that has none.
  if (plots.length === 0) rmSync(join(folder, 'order.svg'), { force: true });
  else writeAtomically(join(folder, 'order.svg'), renderPlot(plots[0]));
}

function refuseOverwriting(path: string, folder: string): void {
  const target = join(folder, basename(path));
  if (
    /^order\.(?:md|csv|tex)$/.test(basename(path)) &&
    existsSync(target) &&
    realpathSync(target) === realpathSync(path)
  )
    throw new InputError(`${path}: would be overwritten by the rate table. Choose another folder for --out.`);
}

export async function order(path: string, flags: OrderFlags): Promise<void> {
  const data = read(path);
  const { outcome, study, levels, order } = judgeOrderTable(data, flags.expect, flags);
  tell({ ...data, notes: study.notes });
  if (flags.out !== undefined) {
    refuseOverwriting(path, flags.out);
    await writeRates(outcome, flags.out);
  }
  const { verdict, summary, hint, measures } = outcome;
  const { x, y, reading } = study;
  const pairs = levels.slice(1).map((level) => level.order);
  const record = { verdict, order, pairs, expected: flags.expect, summary, hint, x, y, reading, levels, measures };
  finish(record, () => outcomeToText(outcome, [reading]), flags.json);
}

export function gci(path: string, flags: GciFlags): void {
  const data = read(path);
  const { steps, values, label, reading, x, y, notes } = studyOf(data, flags, 'value');
  tell({ ...data, notes });
  const result = gridConvergence(steps, values);
  const rows = steps.map((step, level) => [step, values[level]]).sort((a, b) => b[0] - a[0]);
  const index = Number.isNaN(result.gci) ? '' : `${brief(100 * result.gci, 3)}%, or `;
  const remarks = [
    reading,
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    ...(result.verdict === 'pass' ? [`The fine-grid GCI is ${index}±${brief(result.uncertainty)}.`] : []),
  ];
  const tables = [{ title: y, columns: [label, y], rows }];
  finish({ ...result, x, y, reading }, () => outcomeToText({ ...result, tables }, remarks), flags.json);
}

export function compare(actualPath: string, goldenPath: string, flags: CompareFlags): void {
  const [actual, golden] = [read(actualPath), read(goldenPath)];
  [actual, golden].forEach(tell);
  const { outcome, mismatches, differences } = compareDatasets(actual, golden, flags);
  // JSON would print NaN as null, which here is an empty cell.
  const spelt = differences.map((d) => ({ ...d, actual: storable(d.actual), golden: storable(d.golden) }));
  const { verdict, summary, hint } = outcome;
  finish({ verdict, summary, hint, mismatches, differences: spelt }, () => outcomeToText(outcome), flags.json);
}
