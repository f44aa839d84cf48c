import type { Command } from 'commander';

type Declare = (command: Command) => void;

/** For each of these commands, what gives it its flags. They come from the schema, which is slow to load. */
export const LATE_FLAGS = new WeakMap<Command, () => Promise<void>>();

function lazyCommand(name: string, description: string, load: () => Promise<Declare>): Declare {
  return (program) => {
    const command = program.command(name).description(description);
    LATE_FLAGS.set(command, async () => (await load())(command));
    program.hook('preSubcommand', (_, asked) => (asked === command ? LATE_FLAGS.get(command)?.() : undefined));
  };
}

export const orderCommand = lazyCommand(
  'order',
  'judge the order of convergence in a table of errors',
  async () => (await import('./order.js')).order,
);
export const gciCommand = lazyCommand(
  'gci',
  'extrapolate a quantity from three grids, with its grid convergence index',
  async () => (await import('./order.js')).gci,
);
export const compareCommand = lazyCommand(
  'compare',
  'compare a table, an array, a mesh or a series with a golden one',
  async () => (await import('./compare.js')).compare,
);
export const fieldCommand = lazyCommand(
  'field',
  'measure the error of a field against a formula, and judge its order on a ladder of meshes',
  async () => (await import('./field.js')).field,
);
export const diagnoseCommand = lazyCommand(
  'diagnose',
  'say why a field is wrong: which term, which boundary, or the scheme',
  async () => (await import('./field.js')).diagnose,
);
