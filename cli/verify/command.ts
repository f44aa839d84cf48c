import type { Command } from 'commander';
import type { VerifyOptions } from './action.js';
import { collect, collectIds, MAX_SHARDS, parseJobs, parseSeed, parseShard, wholeNumber } from '../shared/options.js';

export function verifyCommand(program: Command): void {
  program
    .command('verify')
    .description('run the built-in checks, or those of a suite, and write the reports')
    .usage('[suite] [options] [-- sbatch-option...]')
    .argument('[suite]', 'a YAML or JSON suite (default: the built-in checks)')
    .argument('[sbatch-option...]', 'with --slurm, and after --: passed on to sbatch')
    .option('--full', 'run the long forms of the built-in checks')
    .option('--only <id...>', 'run these checks or parts alone', collectIds)
    .option('--list', 'print the ids, one to a line, and run nothing')
    .option('--json', 'print the list, or the results, as JSON')
    .option('--set <name=value>', 'change a parameter of the suite; may be repeated', collect)
    .option('--keep', "keep the folders of the suite's runs, and say where")
    .option('--jobs <n>', 'how many solves or commands run at once (default: one for each core)', parseJobs)
    .option('--seed <s>', 'the seed of the random cases (default: random; for a shard, fixed by the commit)', parseSeed)
    .option('--shard <i/n>', 'run share I of N, counted from 1, for `merge` to join', parseShard)
    .option('--slurm <n>', 'run N shards as a Slurm job array, wait and merge', wholeNumber(1, MAX_SHARDS))
    .option('--no-setup', "skip the suite's setup, when it has been run already")
    .option('--out <dir>', 'where the results and reports go', 'nudgecheck-out')
    .action(async (_first, _rest, options: VerifyOptions, { args }: Command) => {
      const [suite, ...sbatch] = args[0]?.startsWith('-') ? [undefined, ...args] : args;
      await (await import('./action.js')).verify({ ...options, suite, sbatch: sbatch as string[] });
    });
}
