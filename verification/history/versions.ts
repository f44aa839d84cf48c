// The two sides of `diff --suite`. Each is a results folder, a revision, or the working tree.
import { existsSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { readResults } from '../formats/results/file.js';
import { isFailing } from '../judge/change.js';
import { type Version, versionOf } from './diff.js';
import { requireCommit, tryGit } from './git.js';
import { type Commit, covers, type RecordedPart, type RunRecord, sameSuiteAndSize, type Scope } from './record.js';
import { runCommit, type Trial } from './run-commit.js';
import { readStore } from './store.js';
import { copyWorkingFiles, withWorktree } from './worktree.js';

export interface VersionOptions extends Omit<Trial, 'seed' | 'full'>, Partial<Pick<Trial, 'seed' | 'full'>> {
  store: string;
  onRun(name: string, seed: number): void;
}

const WORKING_TREE = 'the working tree';
const ADVICE = `A temporary worktree lacks what git ignores, so the suite's "setup" must build the solver.`;

const isBlank = ({ verdict, readings }: RecordedPart): boolean => isFailing(verdict) && readings.length === 0;

/** A record of an older release lacks the settings, so its commit is run again. */
const isUsable = (record: RunRecord, scope: Scope): boolean =>
  !record.dirty &&
  !record.skipped &&
  sameSuiteAndSize(record, scope) &&
  (scope.only?.every((id) => covers(record, id)) ?? !record.only) &&
  record.parts.every(({ settings }) => settings);

/** The working tree runs in a copy too, since a setup or a solver may write beside its sources. */
async function versionAt(
  name: string | undefined,
  commit: Commit,
  trial: Trial & VersionOptions,
  stored?: RunRecord,
): Promise<Version> {
  const { repository, suite, seed, full, only } = trial;
  const label = name ?? WORKING_TREE;
  const changes = name === undefined && tryGit(repository, '--no-optional-locks', 'status', '--porcelain').output;
  const provenance = { commit: commit.hash, ...(changes && { dirty: true }), seed, full, only };
  const has = (revision: string): boolean => tryGit(repository, 'cat-file', '-e', `${revision}:${suite}`).ok;
  if (name !== undefined && !has(commit.hash) && has('HEAD'))
    return { provenance, parts: [], notes: [`${name} has no ${suite}.`] };

  if (!stored) trial.onRun(label, seed);
  const { skipped, parts } =
    stored ??
    (await withWorktree(repository, (tree) =>
      runCommit(tree, commit, trial, name === undefined ? () => copyWorkingFiles(repository, tree) : undefined),
    ));
  if (skipped && !trial.signal.aborted)
    throw new InputError(`${label}: could not be run. ${skipped.reason}\n${skipped.details ?? ''}`.trim());
  const blank = parts.find(isBlank);
  return {
    provenance,
    parts: parts.filter(({ id }) => covers(trial, id)),
    notes: blank && [`In ${label}, ${blank.id} measured nothing: ${blank.summary} ${ADVICE}`],
  };
}

/** A name that is a path is results, and revisions are run as those were. No name is the working tree. Nothing is written. */
export async function versionsOf(names: (string | undefined)[], options: VersionOptions): Promise<Version[]> {
  const sides = names.map((name) =>
    name !== undefined && existsSync(name)
      ? versionOf(readResults(name))
      : requireCommit(options.repository, name ?? 'HEAD'),
  );
  const like = sides.find((side) => 'provenance' in side)?.provenance;
  const { suite, full = like?.full ?? false, only = like?.only } = options;
  const usable = readStore(options.store).filter((record) => isUsable(record, { suite, full, only }));
  const stored = sides.map((side, k) =>
    'hash' in side && names[k] !== undefined ? usable.filter(({ commit }) => commit?.hash === side.hash) : [],
  );
  // The seed that spares the most runs.
  const shared = stored[0].find((record) => stored[1].some(({ seed }) => seed === record.seed));
  const seed = options.seed ?? like?.seed ?? (shared ?? stored.flat()[0])?.seed ?? 1;
  const trial = { ...options, seed, full, only };
  const versions: Version[] = [];
  for (const [k, side] of sides.entries()) {
    const record = stored[k].find((each) => each.seed === seed);
    versions.push('hash' in side ? await versionAt(names[k], side, trial, record) : side);
    if (options.signal.aborted) return versions;
  }
  // Two sides that both failed to start would pass for no regression.
  const [note] = versions.flatMap(({ notes = [] }) => notes).slice(-1);
  if (note && versions.every(({ parts }) => parts.length > 0 && parts.every(isBlank)))
    throw new InputError(`Neither version gave a value to compare. ${note}`);
  const unknown = only?.find(
    (id) => !versions.some(({ parts }) => parts.some((part) => covers({ full, only: [id] }, part.id))),
  );
  if (unknown) throw new InputError(`--only: neither version has "${unknown}"`);
  return versions;
}
