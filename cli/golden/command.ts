import type { Command } from 'commander';
import type { GoldenOptions } from './action.js';
import { collectIds, parseJobs } from '../shared/options.js';

export function goldenCommand(program: Command): void {
  const golden = program.command('golden').description('see and accept changes to golden data');
  const subcommand = (name: 'status' | 'update', description: string): Command =>
    golden
      .command(name)
      .description(description)
      .argument('[suite]', 'a suite file (default: the built-in baseline)')
      .option('--only <id...>', 'look at these checks or parts alone', collectIds)
      .option('--jobs <n>', 'how many solves or commands run at once (default: one for each core)', parseJobs)
      .option('--no-setup', "skip the suite's setup")
      .action(async (suite: string | undefined, options: GoldenOptions) =>
        (await import('./action.js')).runGolden(name, { ...options, suite }),
      );
  subcommand('status', 'show what an update would change, and files that no check uses');
  subcommand('update', 'accept the present results as the baseline').option(
    '--reason <text>',
    'why; it is kept in each changed file',
  );
}
