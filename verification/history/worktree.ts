import { cpSync, lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { git, REPOSITORY_VARIABLES, tryGit } from './git.js';

const PREFIX = `nudgecheck-history-${hostname().replace(/\W/g, '')}-`;
const OWNER = new RegExp(`^worktree (.*/${PREFIX}(\\d+)-\\w+/tree)$`, 'gm');

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function remove(repository: string, tree: string): void {
  rmSync(dirname(tree), { recursive: true, force: true });
  // Unlike `worktree prune`, this forgets no worktree of the user's.
  tryGit(repository, 'worktree', 'remove', '--force', '--force', tree);
}

/**
 * Lends a temporary worktree, whose parent folder is free for scratch files. It has its own HEAD, index and bisect
 * state. Those that a killed run left behind are removed first.
 */
export async function withWorktree<T>(repository: string, work: (tree: string) => Promise<T>): Promise<T> {
  for (const name of REPOSITORY_VARIABLES) Reflect.deleteProperty(process.env, name);
  for (const [, tree, pid] of git(repository, 'worktree', 'list', '--porcelain').matchAll(OWNER))
    if (!isRunning(Number(pid))) remove(repository, tree);
  const tree = join(realpathSync(mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`))), 'tree');
  try {
    git(repository, 'worktree', 'add', '--detach', '--no-checkout', tree, 'HEAD');
    return await work(tree);
  } finally {
    remove(repository, tree);
  }
}

function empty(tree: string): void {
  for (const name of readdirSync(tree)) if (name !== '.git') rmSync(join(tree, name), { recursive: true, force: true });
}

/**
 * Starts from an empty folder, so that nothing built for one commit passes for the next one's: `git clean` would spare
 * submodules. Gives git's complaint if the commit cannot be had, as when an LFS object is lost.
 */
export function checkOut(tree: string, hash: string): string | undefined {
  empty(tree);
  const flags = ['--quiet', '--force', '--detach', '--no-recurse-submodules'];
  const { ok, complaint, killed } = tryGit(tree, 'checkout', ...flags, hash);
  if (killed) throw new InputError(`${hash}: git checkout was interrupted`);
  return ok ? undefined : complaint;
}

/** Replaces the files by the user's as they are now, with the untracked ones that git does not ignore. */
export function copyWorkingFiles(repository: string, tree: string): void {
  empty(tree);
  // The tag before each name keeps a leading blank from being trimmed.
  const listed = git(repository, 'ls-files', '-z', '-t', '--cached', '--others', '--exclude-standard');
  const options = { recursive: true, verbatimSymlinks: true, filter: (path: string) => basename(path) !== '.git' };
  for (const name of new Set(listed.split('\0').map((entry) => entry.slice(2))))
    if (name && lstatSync(join(repository, name), { throwIfNoEntry: false }))
      cpSync(join(repository, name), join(tree, name), options);
}
