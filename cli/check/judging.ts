// How the commands that judge files read them, and end.
import type { Command } from 'commander';
import { oneLine } from '../../reports/markup.js';
import { outcomeToText } from '../../reports/outcome-text.js';
import { checkGiven } from '../../verification/check/direct.js';
import type { Evaluation } from '../../verification/check/evaluate.js';
import type { Dataset, ReadOptions } from '../../verification/core/dataset.js';
import { flagOf } from '../../verification/core/options.js';
import type { Outcome } from '../../verification/core/results.js';
import { readBytes } from '../../verification/formats/files/text.js';
import { datasetOfBytes, readDataset } from '../../verification/formats/read.js';
import { goldenDataOf } from '../../verification/golden/store.js';

export interface OutputFlags {
  out?: string;
  json?: boolean;
}

export function withOutput(command: Command, written?: string): Command {
  if (written) command.option('--out <dir>', `Writes ${written}.`);
  return command.option('--json', 'Prints JSON and nothing else.');
}

const readInput = (path: string, options: ReadOptions): Dataset =>
  path === '-' ? datasetOfBytes(readBytes(0), 'standard input', undefined, options) : readDataset(path, path, options);

/** What the reader skipped or assumed. */
export function tell<Data extends Pick<Dataset, 'source' | 'notes'>>(data: Data): Data {
  for (const note of data.notes ?? []) console.error(oneLine(`${data.source}: ${note}`));
  return data;
}

export function checkFiles(keys: object, paths: string[], golden?: string): Evaluation {
  const readGolden = (path: string) => (options: ReadOptions) =>
    tell(path === '-' ? readInput(path, options) : goldenDataOf(path, path, options));
  return checkGiven(keys, {
    results: paths.map((path) => (options) => readInput(path, options)),
    golden: golden === undefined ? undefined : readGolden(golden),
    spell: flagOf,
  });
}

/** Prints the outcome, or with --json its facts too. What was only measured, and not `judged`, shows no verdict. */
export function finish(
  outcome: Outcome,
  facts: object,
  { json }: OutputFlags,
  remarks: string[] = [],
  judged = true,
): void {
  const { verdict, summary, hint, measures, warnings = [] } = outcome;
  const record = { ...facts, verdict: judged ? verdict : undefined, summary, hint, warnings, measures };
  console.log(json ? JSON.stringify(record, null, 2) : outcomeToText(outcome, remarks, judged));
  process.exitCode = verdict === 'pass' ? 0 : 1;
}
