import { Option, type Command } from 'commander';
import { InputError } from '../../verification/core/errors.js';
import type { Lang } from '../../verification/mms/index.js';
import { collect } from '../shared/options.js';

const LANGS: Lang[] = ['c', 'fortran', 'python', 'freefem', 'latex'];

interface Options {
  lang: Lang;
  pde?: string;
  define?: string[];
  set?: string[];
}

async function mms(path: string | undefined, { lang, pde, define, set }: Options): Promise<void> {
  const { emit, fromPde } = await import('../../verification/mms/index.js');
  if (path !== undefined && pde === undefined && !define) {
    const { loadCase } = await import('../../verification/case/load.js');
    const { fromCase } = await import('../../verification/case/manufactured.js');
    process.stdout.write(emit(fromCase(loadCase(path, set), path), lang));
  } else if (path === undefined && pde !== undefined && !set)
    process.stdout.write(emit(fromPde(pde, define ?? []), lang));
  else throw new InputError('mms takes either a case file, with any --set, or --pde, with any --define');
}

export function mmsCommand(program: Command): void {
  program
    .command('mms')
    .description('print a manufactured solution and its forcing as code')
    .argument('[case]', 'a case file with a truth')
    .addOption(new Option('--lang <language>', 'what to write').choices(LANGS).default('python'))
    .option('--set <key.path=value>', 'change a key of the case; may be repeated', collect)
    .option('--pde <formula>', "in place of a case, the left side of an equation, such as 'dt(u) - div(k*grad(u))'")
    .option('--define <name=formula>', 'a field or a coefficient of the equation; may be repeated', collect)
    .action(mms);
}
