// What `field` and `diagnose` share on the command line.
import { type Command, Option } from 'commander';
import { finiteNumber, nonNegative } from './column-options.js';

export function withFieldOptions(command: Command): Command {
  return command
    .argument('<files...>', 'one result, or a ladder of them from coarse to fine')
    .addOption(
      new Option('--at <place>', 'where the values are, if the file has both or does not say').choices([
        'points',
        'cells',
      ]),
    )
    .option('--grid <axes>', "the axes of an array in its order, such as 'y=0:1,x=0:1'")
    .option('--time <t>', 'which time of a series (default: the last), or the time of a single field', finiteNumber)
    .option('--expect <p>', 'the expected order in h', finiteNumber)
    .option('--tolerance <t>', 'in orders (default: a tenth of the expected order)', nonNegative)
    .option('--at-least', 'let a higher order pass too')
    .option('--floor <f>', 'leave out errors under this (default: round-off)', nonNegative);
}
