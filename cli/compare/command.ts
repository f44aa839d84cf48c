import { type Command, InvalidArgumentError, Option } from 'commander';
import { collect } from '../shared/options.js';
import type { CompareFlags } from '../check/compare.js';
import { nonNegative } from '../shared/column-options.js';
import { withReadOptions } from '../shared/read-options.js';

/** Gathers "R" and "COLUMN=R". A column's name may itself hold an equals sign. */
function tolerance(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const split = text.lastIndexOf('=');
  return { ...earlier, [split < 0 ? '*' : text.slice(0, split)]: nonNegative(text.slice(split + 1)) };
}

/** Gathers "COLUMN=sign" and "COLUMN=constant". */
function freedom(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, column, kind] = /^(.+)=(sign|constant)$/.exec(text) ?? [];
  if (!column) throw new InvalidArgumentError('Write COLUMN=sign or COLUMN=constant.');
  if ((earlier[column] ?? kind) !== kind)
    throw new InvalidArgumentError('A column is free in its sign or in a constant, not both.');
  return { ...earlier, [column]: kind };
}

const marker = (text: string, earlier: number[] = []): number[] => [...earlier, Number(text.trim() || NaN)];

export function compareCommand(program: Command): void {
  withReadOptions(program.command('compare'))
    .description('compare a table, an array, a mesh or a series with a golden one')
    .argument('<actual>', 'the new result, or - for standard input')
    .argument('<golden>', 'the result that it should equal')
    .option('--rtol <[column=]r>', 'relative tolerance (default: 1e-8); may be repeated', tolerance)
    .option('--atol <[column=]a>', 'absolute tolerance (default: round-off only); may be repeated', tolerance)
    .option('--allow-nan <column>', 'let NaN and infinity pass where the golden value is the same', collect)
    .option('--ignore <column>', 'leave out this column or named number; may be repeated', collect)
    .option('--key <column>', 'match rows by this column, in any order; may be repeated', collect)
    .option('--interpolate <column>', 'interpolate the result linearly in this column, to the golden rows')
    .option('--up-to <column=sign|constant>', 'let one sign or one constant differ in this column', freedom)
    .option('--fill <value>', 'keep this marker out of --up-to and --norm; may be repeated', marker)
    .addOption(new Option('--norm <norm>', 'apply the tolerances to the norm of each column').choices(['max', 'l2']))
    .option('--out <dir>', 'write the tables, pictures of what differs, and a difference of fields as VTU')
    .option('--json', 'print JSON and nothing else')
    .action(async (actual: string, golden: string, flags: CompareFlags) =>
      (await import('../check/compare.js')).compare(actual, golden, flags),
    );
}
