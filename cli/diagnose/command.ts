import type { Command } from 'commander';
import { withFieldOptions } from '../shared/field-options.js';
import { collect } from '../shared/options.js';
import type { DiagnoseFlags } from './action.js';

export function diagnoseCommand(program: Command): void {
  const command = program
    .command('diagnose')
    .description('say why a field is wrong: which term, which boundary, or the scheme')
    .requiredOption('--pde <formula>', "the left side of the equation, such as '-div(k*grad(u)) + 3*u'")
    .requiredOption('--define <name=formula>', 'the exact solution or a coefficient; may be repeated', collect);
  withFieldOptions(command)
    .option('--out <dir>', 'write the tables, a map of the error, and the error as VTU')
    .option('--json', 'print JSON and nothing else')
    .action(async (paths: string[], flags: DiagnoseFlags) => (await import('./action.js')).diagnoseFiles(paths, flags));
}
