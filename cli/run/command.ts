import type { Command } from 'commander';
import type { RunOptions } from './action.js';
import { collect, parseJobs } from '../shared/options.js';

export function runCommand(program: Command): void {
  program
    .command('run')
    .description('solve a case and print its errors')
    .argument('<case>', 'a JSON or YAML case file')
    .option('--set <key.path=value>', 'change a key of the case; may be repeated', collect)
    .option('--sweep <key.path=a,b,c>', 'solve once for each value; several sweeps advance together', collect)
    .option('--grid <key.path=a,b,c>', 'solve for every combination of the grids, with any sweep at each', collect)
    .option('--jobs <n>', 'how many solves of a sweep run at once (default: one for each core)', parseJobs)
    .option('--out <dir>', 'also write the result, the history, the plots and the final fields')
    .option('--json', 'print JSON and nothing else')
    .action(async (path: string, options: RunOptions) => (await import('./action.js')).runCases(path, options));
}
