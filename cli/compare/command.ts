import type { Command } from 'commander';
import { collect } from '../shared/options.js';
import type { CompareFlags } from './action.js';
import { nonNegative } from '../shared/column-options.js';
import { withReadOptions } from '../shared/read-options.js';

/** Gathers "R" and "COLUMN=R". A column's name may itself hold an equals sign. */
function tolerance(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const split = text.lastIndexOf('=');
  return { ...earlier, [split < 0 ? '*' : text.slice(0, split)]: nonNegative(text.slice(split + 1)) };
}

export function compareCommand(program: Command): void {
  withReadOptions(program.command('compare'))
    .description('compare a table, JSON or VTU file with a golden one')
    .argument('<actual>', 'the new result, or - for standard input')
    .argument('<golden>', 'the result that it should equal')
    .option('--rtol <[column=]r>', 'relative tolerance (default: 1e-8); may be repeated', tolerance)
    .option(
      '--atol <[column=]a>',
      "absolute tolerance (default: four roundings of the column's largest golden value)",
      tolerance,
    )
    .option('--allow-nan <column>', 'let NaN and infinity pass where the golden value is the same', collect)
    .option('--json', 'print JSON and nothing else')
    .action(async (actual: string, golden: string, flags: CompareFlags) =>
      (await import('./action.js')).compare(actual, golden, flags),
    );
}
