import { existsSync } from 'node:fs';
import { renderDiff } from '../../reports/history/diff.js';
import { InputError } from '../../verification/core/errors.js';
import { formatJson, readResults } from '../../verification/formats/results/file.js';
import { diffVersions, type Version, versionOf } from '../../verification/history/diff.js';
import type { VersionOptions } from '../../verification/history/versions.js';
import type { Sensitivity } from '../../verification/judge/change.js';
import { interruptibly } from '../shared/interrupt.js';

type RunOptions = Pick<VersionOptions, 'suite' | 'store' | 'seed' | 'full' | 'only' | 'jobs'>;

export type DiffOptions = Sensitivity & RunOptions & { strict?: boolean; json?: boolean };

function report([before, after]: Version[], options: DiffOptions): void {
  const found = diffVersions(before, after, options);
  process.stdout.write(options.json ? formatJson(found) : renderDiff(found));
  process.exitCode = found.regression ? 1 : 0;
}

function readVersion(name: string): Version {
  if (!existsSync(name))
    throw new InputError(`${name}: there is no such file or folder; a revision needs --suite FILE`);
  return versionOf(readResults(name));
}

export async function diff(before: string, after: string | undefined, options: DiffOptions): Promise<void> {
  if (options.suite === undefined) {
    if (after === undefined) throw new InputError('diff needs two results, or a revision and --suite FILE');
    const idle = (['seed', 'full', 'only', 'jobs'] as const).find((key) => options[key] !== undefined);
    if (idle) throw new InputError(`--${idle} says how revisions are run, so it needs --suite`);
    return report([before, after].map(readVersion), options);
  }
  const { versionsOf } = await import('../../verification/history/versions.js');
  const { subjectOf } = await import('../../verification/history/run-commit.js');
  const { NUDGING } = await import('../../verification/nudging/case/source.js');
  const subject = { ...subjectOf(options.suite), solver: NUDGING };
  await interruptibly(async (signal) => {
    const onRun = (name: string, seed: number): void => console.error(`Verifying ${name} with seed ${seed}`);
    const versions = await versionsOf([before, after], { ...options, ...subject, signal, onRun });
    if (!signal.aborted) report(versions, options);
  });
}
