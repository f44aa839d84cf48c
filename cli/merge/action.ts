import { resolve } from 'node:path';
import { readResults, RESULTS_FILE } from '../../verification/formats/results/file.js';
import { mergeShards } from '../../verification/runner/merge.js';
import { publish, retireEarlierRun } from '../shared/out-folder.js';

export function merge(folders: string[], out: string): void {
  const ownPaths = [resolve(out), resolve(out, RESULTS_FILE)];
  const holdsAShard = folders.some((folder) => ownPaths.includes(resolve(folder)));
  if (!holdsAShard) retireEarlierRun(out);
  const shards = folders.map((folder) => ({ folder, results: readResults(folder) }));
  publish(mergeShards(shards), out);
}
