import { commitsIn, requireCommit } from './git.js';
import { covers, type RunRecord, sameSuiteAndSize } from './record.js';
import { runCommit, type Trial } from './run-commit.js';
import { addRecord, readStore } from './store.js';
import { withWorktree } from './worktree.js';

export interface FillOptions extends Trial {
  store: string;
  /** Try the commits that were skipped before again. */
  retry?: boolean;
  onCommit?(record: RunRecord, progress: { done: number; total: number; reused: boolean }): void;
}

/**
 * Runs each commit of a range that the store lacks, and returns the records of all. Each is stored as soon as it is
 * whole, so the same call resumes an interrupted one.
 */
export async function fillHistory(range: string, options: FillOptions): Promise<RunRecord[]> {
  const { repository, store, only, signal } = options;
  const hashes = commitsIn(repository, range);
  const usable = readStore(store).filter(
    (record) =>
      sameSuiteAndSize(record, options) && !record.dirty && (only?.every((id) => covers(record, id)) ?? !record.only),
  );
  const records: RunRecord[] = [];
  await withWorktree(repository, async (tree) => {
    for (const hash of hashes) {
      const earlier = usable.filter((record) => record.commit?.hash === hash);
      const stored = earlier.find((record) => !record.skipped) ?? (options.retry ? undefined : earlier[0]);
      const record = stored ?? (await runCommit(tree, requireCommit(repository, hash), options));
      if (signal.aborted) return;
      if (!stored) addRecord(store, record);
      records.push(record);
      options.onCommit?.(record, { done: records.length, total: hashes.length, reused: stored !== undefined });
    }
  });
  return records;
}
