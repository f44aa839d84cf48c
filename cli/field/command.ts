import { type Command, Option } from 'commander';
import { withFieldOptions } from '../shared/field-options.js';
import type { FieldFlags } from '../check/field.js';

export function fieldCommand(program: Command): void {
  const command = program
    .command('field')
    .description('measure the error of a field against a formula, and judge its order on a ladder of meshes')
    .requiredOption('--name <name>', 'the field in the files')
    .requiredOption('--exact <formula>', "in x, y, z and t; for a vector, '[f1, f2]'")
    .addOption(new Option('--up-to <freedom>', 'take the mean error out, as for a pressure').choices(['constant']));
  withFieldOptions(command)
    .addOption(
      new Option('--of <error>', 'the error whose order is judged').choices([
        'errorL2',
        'errorH1',
        'errorNodal',
        'errorMax',
      ]),
    )
    .option('--out <dir>', 'write the table of errors, its plot, a map of the error, and the error as VTU')
    .option('--json', 'print JSON and nothing else')
    .action(async (paths: string[], flags: FieldFlags) => (await import('../check/field.js')).field(paths, flags));
}
