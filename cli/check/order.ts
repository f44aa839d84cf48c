import { existsSync, realpathSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { outcomeToText } from '../../reports/outcome-text.js';
import { tableToCsv, tableToLatex, tableToMarkdown } from '../../reports/tables/index.js';
import { InputError } from '../../verification/core/errors.js';
import type { Outcome } from '../../verification/core/results.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import { judgeOrderTable, type OrderOptions } from '../../verification/judge/order-table.js';
import type { ReadOptions } from '../../verification/core/dataset.js';
import { finish, readInput, tell } from '../shared/judging.js';

export type OrderFlags = ReadOptions &
  OrderOptions & { expect?: number; exponential?: boolean; out?: string; json?: boolean };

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
  const expected = flags.exponential ? 'exponential' : flags.expect;
  if (expected === undefined) throw new InputError('Give the expected order with --expect <p>, or use --exponential.');
  const data = readInput(path, flags);
  const { outcome, study, levels, order } = judgeOrderTable(data, expected, flags, 'command');
  tell({ ...data, notes: study.notes });
  if (flags.out !== undefined) {
    refuseOverwriting(path, flags.out);
    await writeRates(outcome, flags.out);
  }
  const { verdict, summary, hint, measures } = outcome;
  const { x, y, reading } = study;
  const pairs = levels.slice(1).map((level) => level.order);
  const record = { verdict, order, pairs, expected, summary, hint, x, y, reading, levels, measures };
  finish(record, () => outcomeToText(outcome, [reading]), flags.json);
}
