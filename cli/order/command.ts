import { type Command, Option } from 'commander';
import type { OrderFlags } from '../check/order.js';
import { finiteNumber, nonNegative, withColumnOptions } from '../shared/column-options.js';
import { withReadOptions } from '../shared/read-options.js';

export function orderCommand(program: Command): void {
  const command = program
    .command('order')
    .description('judge the order of convergence in a table of errors')
    .argument('<table>', 'a table or JSON file, or - for standard input')
    .option('--expect <p>', 'the expected order', finiteNumber)
    .option('--differences', 'judge the differences of values from level to level, where no exact value is known')
    .addOption(
      new Option('--exponential', 'judge that errors fall geometrically in a degree').conflicts([
        'expect',
        'tolerance',
        'atLeast',
        'differences',
        'dimension',
        'xIs',
      ]),
    );
  withColumnOptions(withReadOptions(command), 'errors')
    .option('--tolerance <t>', 'in orders (default: a tenth of the expected order)', nonNegative)
    .option('--floor <f>', 'leave out errors under this (default: 1e-13)', nonNegative)
    .option('--at-least', 'let a higher order pass too')
    .option('--out <dir>', 'write the rate table as Markdown, CSV and LaTeX, and the plot as SVG')
    .option('--json', 'print JSON and nothing else')
    .action(async (path: string, flags: OrderFlags) => (await import('../check/order.js')).order(path, flags));
}
