import { InputError } from '../core/errors.js';
import { isSound, type CheckStatus } from '../judge/change.js';
import { isUnder } from '../core/names.js';
import { firstVerdict } from '../core/results.js';
import { git, requireCommit, tryGit } from './git.js';
import type { Commit, RunRecord } from './record.js';
import { runCommit, type Trial } from './run-commit.js';
import { withWorktree } from './worktree.js';

export type Mark = 'good' | 'bad' | 'skip';

export interface BisectOptions extends Trial {
  only: string[];
  onCommit?(record: RunRecord, mark: Mark): void;
}

export interface FirstBadCommit {
  /** One commit, or several when skipped commits hide which it is. */
  candidates: Commit[];
  /** The run of the earliest commit that is known to be bad. */
  evidence: RunRecord;
}

const shortHash = (commit?: Commit): string => commit?.hash.slice(0, 10) ?? '';

function statusOf({ parts }: RunRecord, id: string): CheckStatus {
  const verdicts = parts.filter((part) => isUnder(part.id, id)).map((part) => part.verdict);
  return verdicts.length > 0 ? firstVerdict(verdicts) : 'absent';
}

/** The ids that are sound at the good end and not at the bad one: a wrong end would blame an innocent commit. */
function regressedIds(ids: string[], good: RunRecord, bad: RunRecord): string[] {
  for (const { commit, skipped } of [good, bad])
    if (skipped) throw new InputError(`${shortHash(commit)} cannot be an end of the search: ${skipped.reason}`);
  const unsound = ids.find((id) => !isSound(statusOf(good, id)));
  if (unsound !== undefined)
    throw new InputError(`${shortHash(good.commit)} is not good: "${unsound}" is ${statusOf(good, unsound)} there`);
  // A part may be gone, or no longer apply, while the rest of its check passes.
  const soundParts = good.parts.filter((part) => isSound(part.verdict)).map((part) => part.id);
  const regressed = [...ids, ...soundParts].filter((id) => !isSound(statusOf(bad, id)));
  if (regressed.length === 0)
    throw new InputError(`${shortHash(bad.commit)} is not bad: ${ids.join(', ')} holds there`);
  return regressed;
}

/** Drives `git bisect` in a temporary worktree. Gives nothing if it is interrupted. */
export async function bisect(good: string, bad: string, options: BisectOptions): Promise<FirstBadCommit | undefined> {
  const { repository, only, signal } = options;
  const [goodEnd, badEnd] = [good, bad].map((revision) => requireCommit(repository, revision));
  if (goodEnd.hash === badEnd.hash || !tryGit(repository, 'merge-base', '--is-ancestor', goodEnd.hash, badEnd.hash).ok)
    throw new InputError(`"${good}" must be an ancestor of "${bad}": the good commit comes first`);

  return withWorktree(repository, async (tree) => {
    const goodRun = await runCommit(tree, goodEnd, options);
    let evidence = await runCommit(tree, badEnd, options);
    if (signal.aborted) return undefined;
    const watched = regressedIds(only, goodRun, evidence);
    options.onCommit?.(goodRun, 'good');
    options.onCommit?.(evidence, 'bad');
    // A commit that lacks the check, such as one on an older branch, says nothing, unless its loss is what is sought.
    const lost = watched.filter((id) => statusOf(evidence, id) === 'absent');
    const markOf = (record: RunRecord): Mark => {
      const unsound = watched.filter((id) => !isSound(statusOf(record, id)));
      if (record.skipped) return 'skip';
      if (unsound.some((id) => lost.includes(id) || statusOf(record, id) !== 'absent')) return 'bad';
      return unsound.length > 0 ? 'skip' : 'good';
    };

    let answer = tryGit(tree, 'bisect', 'start', '--no-checkout', badEnd.hash, goodEnd.hash, '--');
    while (answer.ok && answer.output.startsWith('Bisecting:')) {
      const commit = requireCommit(tree, 'BISECT_HEAD');
      const record = await runCommit(tree, commit, options);
      if (signal.aborted) return undefined;
      const mark = markOf(record);
      if (mark === 'bad') evidence = record;
      options.onCommit?.(record, mark);
      answer = tryGit(tree, 'bisect', mark, commit.hash);
    }
    // What is left of the search is the first bad commit, and any skipped ones before it.
    const left = git(tree, 'rev-list', '--reverse', 'refs/bisect/bad', '--not', '--glob=refs/bisect/good-*', '--');
    if (!answer.ok && !answer.output.includes('skip')) throw new InputError(`git bisect failed (${answer.complaint})`);
    return { candidates: left.split('\n').map((hash) => requireCommit(tree, hash)), evidence };
  });
}
