// `order` and `gci`, which judge a table of levels.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { tableToCsv, tableToLatex, tableToMarkdown } from '../../reports/tables/index.js';
import type { Evaluation } from '../../verification/check/evaluate.js';
import { gciOptions } from '../../verification/check/judges/gci.js';
import { orderOptions } from '../../verification/check/judges/order-study.js';
import { readOptions } from '../../verification/check/run-schema.js';
import { pick } from '../../verification/core/options.js';
import type { Outcome } from '../../verification/core/results.js';
import { writeFiles } from './evidence.js';
import { withFlags } from './flags.js';
import { checkFiles, finish, type OutputFlags, tell, withOutput } from './judging.js';

const TABLE = ['<table>', 'a table or JSON file, or - for standard input'] as const;

async function writeRates({ tables = [], plots = [] }: Outcome, folder: string, input: string): Promise<void> {
  const { renderPlot } = await import('../../reports/svg/index.js');
  const [table] = tables;
  const rates = {
    'order.md': tableToMarkdown(table),
    'order.csv': tableToCsv(table),
    'order.tex': tableToLatex(table),
  };
  writeFiles({ ...rates, ...(plots[0] && { 'order.svg': renderPlot(plots[0]) }) }, folder, [input]);
  // An earlier run's plot must not stand beside a table that has none.
  if (plots.length === 0) rmSync(join(folder, 'order.svg'), { force: true });
}

function finishStudy({ outcome, facts, runs }: Evaluation, flags: OutputFlags): void {
  const found = facts() as { reading: string; notes: string[] };
  tell({ source: runs[0].values.source, notes: found.notes });
  finish(outcome, found, flags, outcome.summary.includes(found.reading) ? [] : [found.reading]);
}

export function order(command: Command): void {
  withFlags(command.argument(...TABLE), orderOptions, readOptions);
  withOutput(command, 'the rate table as Markdown, CSV and LaTeX, and the plot as SVG');
  command.action(async (path: string, flags: OutputFlags) => {
    const evaluation = checkFiles({ ...pick(readOptions, flags), order: pick(orderOptions, flags) }, [path]);
    if (flags.out !== undefined) await writeRates(evaluation.outcome, flags.out, path);
    finishStudy(evaluation, flags);
  });
}

export function gci(command: Command): void {
  withOutput(withFlags(command.argument(...TABLE), gciOptions, readOptions)).action(
    (path: string, flags: OutputFlags) =>
      finishStudy(checkFiles({ ...pick(readOptions, flags), gci: pick(gciOptions, flags) }, [path]), flags),
  );
}
