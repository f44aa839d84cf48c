import { spawnSync } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import { InputError } from '../core/errors.js';
import type { Commit } from './record.js';

/** Git sets these for its hooks. Inherited, they would aim commands in a temporary worktree at the user's own. */
export const REPOSITORY_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_COMMON_DIR', 'GIT_PREFIX'];

interface GitAnswer {
  ok: boolean;
  output: string;
  complaint: string;
  /** A signal ended it, so its failure says nothing of the repository. */
  killed: boolean;
}

/** Runs git in English, and without the user's hooks. */
export function tryGit(cwd: string, ...args: string[]): GitAnswer {
  const env = {
    ...process.env,
    ...Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined])),
    LC_ALL: 'C',
  };
  const settings = ['-c', 'core.hooksPath=/dev/null', '-c', 'log.showSignature=false'];
  const { status, signal, stdout, stderr, error } = spawnSync('git', [...settings, ...args], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const complaint = error?.message ?? stderr.trim();
  return { ok: status === 0, output: stdout?.trim() ?? '', complaint, killed: signal !== null };
}

export function git(cwd: string, ...args: string[]): string {
  const { ok, output, complaint } = tryGit(cwd, ...args);
  if (!ok) throw new InputError(`${cwd}: git ${args[0]} failed (${complaint || output})`);
  return output;
}

/** The repository that holds a suite, and the suite's path from its root. Without a suite, that of this folder. */
export function locate(suite?: string): { repository: string; suite?: string } {
  if (suite !== undefined && !statSync(suite, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${suite}: there is no such suite file`);
  const path = suite === undefined ? undefined : realpathSync(suite);
  const { ok, output, complaint } = tryGit(path ? dirname(path) : '.', 'rev-parse', '--show-toplevel');
  if (!ok) throw new InputError(`${suite ?? process.cwd()}: must be in a git repository (${complaint})`);
  return { repository: output, suite: path && relative(output, path).replaceAll(sep, '/') };
}

/** The name under which a suite's runs are kept, the same from whichever folder it was run. */
export function suiteName(suite: string): string {
  try {
    return locate(suite).suite ?? suite;
  } catch {
    return basename(suite);
  }
}

export function findCommit(repository: string, revision: string): Commit | undefined {
  const { ok, output: hash } = tryGit(repository, 'rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`);
  if (!ok || !/^[0-9a-f]+$/.test(hash)) return undefined;
  const [date, subject = ''] = git(repository, 'log', '-1', '--format=%cI%n%s', hash, '--').split('\n');
  if (git(repository, 'rev-parse', '--is-shallow-repository') === 'true') return { hash, subject, date };
  return { hash, subject, date, depth: Number(git(repository, 'rev-list', '--count', hash, '--')) };
}

export function requireCommit(repository: string, revision: string): Commit {
  const commit = findCommit(repository, revision);
  if (commit) return commit;
  const advice =
    git(repository, 'rev-parse', '--is-shallow-repository') === 'true'
      ? `. This clone is shallow: fetch the rest with "git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'" and name a branch as origin/BRANCH, or give actions/checkout "fetch-depth: 0"`
      : findCommit(repository, `origin/${revision}`) && `; did you mean origin/${revision}?`;
  throw new InputError(`"${revision}" is not a commit of ${repository}${advice ?? ''}`);
}

/** The hashes in a range, oldest first. Following first parents keeps them in one line of descent. */
export function commitsIn(repository: string, range: string): string[] {
  const { ok, output, complaint } = tryGit(
    repository,
    'rev-list',
    '--first-parent',
    '--reverse',
    '--end-of-options',
    range,
    '--',
  );
  if (!ok)
    throw new InputError(`"${range}" is not a range of commits of ${repository}, such as v1.0..HEAD (${complaint})`);
  if (output === '') throw new InputError(`"${range}" holds no commit; in A..B, A is the older end and is left out`);
  return output.split('\n');
}
