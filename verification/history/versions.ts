// The two sides of `diff --suite`. Each is a results folder, a revision, or the working tree.
import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join, sep } from 'node:path';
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

/** The suite's name in an older commit, if git sees that it was renamed since. */
function formerName({ repository, suite }: Trial, { hash }: Commit): string | undefined {
  const renames = tryGit(
    repository,
    '--no-optional-locks',
    'diff-index',
    '-z',
    '-M',
    '--diff-filter=R',
    '--name-status',
    hash,
    '--',
  );
  const fields = renames.output.split('\0');
  return fields.find((_, k) => k % 3 === 1 && fields[k + 1] === suite);
}

const programOf = ({ settings }: RecordedPart): string => String([settings?.command].flat()[0]);

/** Whether a part runs one of the user's own files, by the PATH or an absolute path, whichever revision is checked out. */
function borrows(part: RecordedPart, suiteText: string, repository: string): boolean {
  const words = [part.settings?.command ?? []].flat().map(String);
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  const onPath = words[0]?.includes('/') === false && folders.map((folder) => join(folder, words[0])).find(existsSync);
  // Settings hold an absolute path without its folders.
  const absolute = suiteText.match(/(?<![\w.}])\/[^\s'",\]}]+/g) ?? [];
  const named = absolute.filter((path) => words.some((word) => word.includes(`…/${basename(path)}`)));
  // The interpreter of a virtual environment is a link that leads out.
  return [onPath || [], named]
    .flat()
    .some((path) => existsSync(path) && realpathSync(path).startsWith(repository + sep));
}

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
  const isNew = name !== undefined && !has(commit.hash);
  const former = isNew ? formerName(trial, commit) : undefined;
  const lack = isNew && !former && `${name} has no ${suite}, so no settings of its own were compared.`;
  if (lack && has('HEAD')) return { provenance, parts: [], notes: [lack] };

  if (!stored) trial.onRun(label, seed);
  const { skipped, parts } =
    stored ??
    (await withWorktree(repository, (tree) =>
      runCommit(
        tree,
        commit,
        { ...trial, suite: former ?? suite },
        name === undefined ? () => copyWorkingFiles(repository, tree) : undefined,
      ),
    ));
  if (skipped && !trial.signal.aborted)
    throw new InputError(`${label}: could not be run. ${skipped.reason}\n${skipped.details ?? ''}`.trim());
  const asked = parts.filter(({ id }) => covers(trial, id));
  const blank = asked.filter(isBlank);
  const text = tryGit(repository, 'show', `${commit.hash}:${former ?? suite}`).output;
  const borrowing = stored || name === undefined ? [] : asked.filter((part) => borrows(part, text, repository));
  const notes = [
    lack,
    borrowing[0] &&
      `In ${label}, ${borrowing[0].id} ran a program of the working tree, by the PATH or an absolute path. ${ADVICE}`,
    blank[0] && `In ${label}, ${blank[0].id} measured nothing: ${blank[0].summary} ${ADVICE}`,
  ];
  return {
    provenance,
    parts: asked,
    notes: notes.filter((note) => typeof note === 'string'),
    doubtful: [...blank, ...borrowing].map(({ id }) => id),
  };
}

/** A solver that was installed beforehand runs on both sides. That cannot be told from a change that leaves it alone. */
function stillnessNotes(before: Version, after: Version): string[] {
  if (before.provenance.commit === after.provenance.commit && !after.provenance.dirty) return [];
  const values = ({ readings }: RecordedPart): string => JSON.stringify(readings.map(({ value }) => value));
  const later = new Map(after.parts.map((part) => [part.id, values(part)]));
  const unbuilt = before.parts.filter((part) => part.settings?.command && !part.settings.setup && later.has(part.id));
  const moving = new Set(unbuilt.filter((part) => values(part) !== later.get(part.id)).map(programOf));
  const still = unbuilt.find((part) => !isBlank(part) && !moving.has(programOf(part)));
  if (!still) return [];
  return [
    `No value from ${programOf(still)} differs at all. The suite has no "setup", so if its solver was built or installed beforehand, both sides ran the same one.`,
  ];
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
  const [before, after] = versions;
  // A suite that was renamed past recognition would look all new.
  if (before.parts.length === 0 && before.notes?.length) before.doubtful = after.parts.map(({ id }) => id);
  const wasRun = 'hash' in sides[0] && !stored[0].some((record) => record.seed === seed);
  if (wasRun && !before.doubtful?.length) before.notes?.push(...stillnessNotes(before, after));
  return versions;
}
