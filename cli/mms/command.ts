import { Option, type Command } from 'commander';
import type { Lang } from '../../verification/mms/index.js';
import { collect } from '../shared/options.js';
import type { MmsOptions } from './action.js';

const LANGS: Lang[] = ['c', 'fortran', 'python', 'ufl', 'freefem', 'latex'];

export function mmsCommand(program: Command): void {
  program
    .command('mms')
    .description('print a manufactured solution and its forcing as code')
    .argument('[case]', 'a case file with a truth')
    .addOption(new Option('--lang <language>', 'what to write').choices(LANGS).default('python'))
    .option('--set <key.path=value>', 'change a key of the case; may be repeated', collect)
    .option(
      '--pde <formula>',
      "in place of a case, the left side of an equation, such as 'dt(u) - div(k*grad(u))'; may be repeated",
      collect,
    )
    .option('--define <name=formula>', 'a field or a coefficient of the equation; may be repeated', collect)
    .option('--parameter <name>', 'a coefficient that stays an argument of the code; may be repeated', collect)
    .option('--axisymmetric', 'take x as the radius, and y along the axis')
    .action(async (path: string | undefined, options: MmsOptions) => (await import('./action.js')).mms(path, options));
}
