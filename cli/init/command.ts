import type { Command } from 'commander';

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('write a working starter suite and a CI workflow, overwriting nothing')
    .argument('[dir]', 'the root of your project', '.')
    .action(async (folder: string) => (await import('./action.js')).init(folder));
}
