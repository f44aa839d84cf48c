import { resolve } from 'node:path';
import type { Command } from 'commander';

export function mergeCommand(program: Command): void {
  program
    .command('merge')
    .description('join the shards of one run into the result that an unsharded run would give')
    .argument('<dir...>', 'the --out folder of each shard')
    .option('--out <dir>', 'where the results and reports go', 'nudgecheck-out')
    .action(async (folders: string[], { out }: { out: string }) => {
      const [{ publish, retireEarlierRun }, { readResults }, { mergeShards }] = await Promise.all([
        import('../shared/out-folder.js'),
        import('../../verification/formats/results/file.js'),
        import('../../verification/runner/merge.js'),
      ]);
      const holdsAShard = folders.some((folder) =>
        [resolve(out), resolve(out, 'results.json')].includes(resolve(folder)),
      );
      if (!holdsAShard) retireEarlierRun(out);
      publish(mergeShards(folders.map((folder) => ({ folder, results: readResults(folder) }))), out);
    });
}
