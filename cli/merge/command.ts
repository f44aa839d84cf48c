import type { Command } from 'commander';

export function mergeCommand(program: Command): void {
  program
    .command('merge')
    .description('join the shards of one run into the result that an unsharded run would give')
    .argument('<dir...>', 'the --out folder of each shard')
    .option('--out <dir>', 'where the results and reports go', 'nudgecheck-out')
    .action(async (folders: string[], { out }: { out: string }) => (await import('./action.js')).merge(folders, out));
}
