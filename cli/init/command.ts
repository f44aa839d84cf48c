import { join } from 'node:path';
import type { Command } from 'commander';

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('write a working starter suite and a CI workflow, overwriting nothing')
    .argument('[dir]', 'the root of your project', '.')
    .action(async (folder: string) => {
      const { STARTER_SUITE, writeStarter } = await import('../../verification/suite/starter.js');
      const { shellLine } = await import('../../verification/runner/repeat.js');
      for (const { path, written } of writeStarter(folder))
        console.log(written ? `Wrote ${path}` : `Kept ${path}, which already exists`);
      console.log(`Next: ${shellLine(['npx', 'nudgecheck', 'verify', join(folder, STARTER_SUITE)])}`);
    });
}
