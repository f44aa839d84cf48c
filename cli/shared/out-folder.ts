// The folder that `verify` and `merge` write, and what they print about it.
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { replaceReports } from '../../reports/folder.js';
import { writeReports } from '../../reports/index.js';
import { oneLine } from '../../reports/markup.js';
import { headline, problems, warningsOf } from '../../reports/wording.js';
import { InputError } from '../../verification/core/errors.js';
import { formatJson, RESULTS_FILE, writeResults } from '../../verification/formats/results/file.js';
import type { PartResult, Results } from '../../verification/core/results.js';
import { exitCode } from '../../verification/runner/assemble.js';

const SET_ASIDE = `${RESULTS_FILE}.previous`;
const DETAIL_LINES = 15;

/**
 * Comes first, so that however this run ends, nothing of an earlier one passes for it. The earlier record is kept
 * under another name until there is a new one.
 */
export function retireEarlierRun(folder: string): void {
  if (!existsSync(join(folder, RESULTS_FILE))) return;
  try {
    for (const name of ['report.html', 'junit.xml', 'summary.md']) rmSync(join(folder, name), { force: true });
    renameSync(join(folder, RESULTS_FILE), join(folder, SET_ASIDE));
  } catch (error) {
    throw new InputError(`${folder}: cannot be cleared of its earlier run (${(error as Error).message})`);
  }
  claimFolder(folder);
}

/** Finds out before the work, not after it, that the folder cannot be written. */
export function claimFolder(folder: string): void {
  replaceReports(folder, {});
}

function describeProblem({ id, verdict, summary, details, hint, command }: PartResult): string {
  const detail = details?.trimEnd().split('\n') ?? [];
  const shown = detail.length > DETAIL_LINES ? [detail[0], '…', ...detail.slice(2 - DETAIL_LINES)] : detail;
  const lines = [summary, ...shown.map((line) => `| ${line}`), ...(hint ? [hint] : []), `Repeat: ${command}`];
  return stripVTControlCharacters(`${verdict.toUpperCase()} ${id}\n${lines.map((line) => `  ${line}\n`).join('')}`);
}

/** Writes the record and its reports, prints the conclusion and sets the exit code. */
export function publish(results: Results, folder: string, json = false): void {
  writeResults(results, folder);
  rmSync(join(folder, SET_ASIDE), { force: true });
  writeReports(results, folder);
  const tell = json ? console.error : console.log;
  if (json) process.stdout.write(formatJson(results));
  for (const { id, warning } of warningsOf(results)) tell(oneLine(`WARNING ${id}: ${warning}`));
  for (const part of problems(results)) tell(`\n${describeProblem(part).trimEnd()}`);
  tell(`\n${headline(results)}\nReport: ${join(folder, 'report.html')}`);
  process.exitCode = exitCode(results);
}
