import { renderDiff } from '../../reports/history/diff.js';
import { formatJson, readResults } from '../../verification/formats/results/file.js';
import { diffResults } from '../../verification/history/diff.js';
import type { Sensitivity } from '../../verification/judge/change.js';

export type DiffOptions = Sensitivity & { strict?: boolean; json?: boolean };

export function diff(before: string, after: string, options: DiffOptions): void {
  const found = diffResults(readResults(before), readResults(after), options);
  process.stdout.write(options.json ? formatJson(found) : renderDiff(found));
  process.exitCode = found.regression ? 1 : 0;
}
