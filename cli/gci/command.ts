import type { Command } from 'commander';
import type { GciFlags } from '../check/gci.js';
import { withColumnOptions } from '../shared/column-options.js';
import { withReadOptions } from '../shared/read-options.js';

export function gciCommand(program: Command): void {
  const command = program
    .command('gci')
    .description('extrapolate a quantity from three grids, with its grid convergence index')
    .argument('<table>', 'a table or JSON file, or - for standard input');
  withColumnOptions(withReadOptions(command), 'values')
    .option('--json', 'print JSON and nothing else')
    .action(async (path: string, flags: GciFlags) => (await import('../check/gci.js')).gci(path, flags));
}
