import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { createHash, randomInt } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PACKAGE_ROOT } from '../core/package-root.js';
import type { Provenance } from '../core/results.js';

/** Which code is under test. */
export type Origin = Pick<Provenance, 'version' | 'commit' | 'dirty'>;

function gitState(folder: string): Pick<Origin, 'commit' | 'dirty'> {
  const options = { cwd: folder, env: { ...process.env, LC_ALL: 'C' }, encoding: 'utf8' } as const;
  const git = (...args: string[]): SpawnSyncReturns<string> =>
    spawnSync('git', ['--no-optional-locks', ...args], options);
  const head = git('rev-parse', '--quiet', '--verify', 'HEAD');
  if (head.status !== 0) {
    // To have no git, repository or commit is ordinary. A refusal, as under safe.directory, is the user's to lift.
    if (head.stderr && !head.stderr.includes('not a git repository'))
      console.error(`No commit is recorded for this run, since git says:\n${head.stderr.trim()}`);
    return {};
  }
  const changes = git('status', '--porcelain', '--untracked-files=no');
  return { commit: head.stdout.trim(), dirty: changes.status !== 0 || changes.stdout !== '' };
}

export const ownVersion = (): string => JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;

/** A suite tests the repository that holds it. The built-in checks test ours, which an installed package is not in. */
export function originOf(suite?: string): Origin {
  const version = ownVersion();
  if (suite !== undefined) return { version, ...gitState(dirname(suite)) };
  return { version, ...(existsSync(join(PACKAGE_ROOT, '.git')) && gitState(PACKAGE_ROOT)) };
}

/** Shards must agree without talking to each other, so theirs follows from the commit. Any other run's is random. */
export function defaultSeed({ version, commit }: Origin, sharded: boolean): number {
  if (!sharded) return randomInt(2 ** 31);
  return createHash('sha256').update(`${version} ${commit}`).digest().readUInt32BE() >>> 1;
}
