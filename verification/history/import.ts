import { dirname } from 'node:path';
import { InputError } from '../core/errors.js';
import { PACKAGE_ROOT } from '../core/package-root.js';
import { readResults } from '../formats/results/file.js';
import { findCommit, suiteName } from './git.js';
import { type Commit, HISTORY_FORMAT_VERSION, recordedParts, type RunRecord } from './record.js';

function describeCommit(hash: string, repositories: string[]): Commit {
  for (const repository of repositories) {
    const commit = findCommit(repository, hash);
    if (commit) return commit;
  }
  return { hash };
}

/** The record of a run that `verify` or `merge` wrote. Part of a run is refused: its other checks would seem gone. */
export function recordOf(folder: string): RunRecord {
  const results = readResults(folder);
  const { commit, dirty, suite, full, only, seed, shard, startedAt } = results.provenance;
  if (shard)
    throw new InputError(`${folder}: is shard ${shard.index} of ${shard.count}; merge the shards, and record that`);
  if (results.provenance.set)
    throw new InputError(`${folder}: was run with --set, so it is not the suite of its commit; record a run without`);
  if (results.incomplete?.length)
    throw new InputError(`${folder}: is an interrupted run; run it again, and record that`);
  return {
    formatVersion: HISTORY_FORMAT_VERSION,
    commit:
      commit === undefined
        ? undefined
        : describeCommit(commit, [suite ? dirname(suite.path) : PACKAGE_ROOT, '.', folder]),
    dirty: dirty || undefined,
    suite: suite && suiteName(suite.path),
    full,
    only,
    seed,
    startedAt,
    parts: recordedParts(results),
  };
}
