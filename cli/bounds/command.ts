import type { Command } from 'commander';
import type { BoundsOptions } from './action.js';
import { collect } from '../shared/options.js';

export function boundsCommand(program: Command): void {
  program
    .command('bounds')
    .description('evaluate the hypotheses and both sides of Theorems 3.2 and 4.2 along a twin of a case')
    .argument('<case>', 'a JSON or YAML case file')
    .option('--set <key.path=value>', 'change a key of the case; may be repeated', collect)
    .option('--out <dir>', 'also write the result, the tables and the plots')
    .option('--json', 'print JSON and nothing else')
    .action(async (path: string, options: BoundsOptions) => (await import('./action.js')).bounds(path, options));
}
