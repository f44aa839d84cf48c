#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { memoryFailure } from '../verification/core/memory.js';
import { OWN_RUNTIME } from '../verification/core/package-root.js';
import { showWorkOn } from '../verification/core/progress.js';
import { ownVersion } from '../verification/runner/provenance.js';
import { COMMANDS } from './commands.js';

// Last on the path, so that the starter's solver finds a `node` and the user's own still wins.
if (OWN_RUNTIME) process.env.PATH = `${process.env.PATH ?? '/usr/bin:/bin'}:${OWN_RUNTIME}`;

showWorkOn(process.stderr);

const program = new Command('nudgecheck')
  .description('Verify PDE solvers: convergence orders, theorem bounds, properties and golden data.')
  .version(ownVersion(), '--version', 'print the version')
  .exitOverride();
for (const [heading, commands] of Object.entries(COMMANDS)) {
  program.commandsGroup(heading);
  for (const register of commands) register(program);
}
program.commandsGroup('Learn more:').helpCommand('help [command]', 'show the options of a command');

/** Errors are told apart by name, because a worker thread's copy loses its class. */
const EXIT_CODES: Record<string, number | undefined> = { InputError: 2, SolveError: 1 };

try {
  // A command may declare its flags only when it is asked for, which `help NAME` would not do.
  const [first, ...rest] = process.argv.slice(2);
  await program.parseAsync(first === 'help' && rest[0] ? [...rest, '--help'] : process.argv.slice(2), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof Error && EXIT_CODES[error.name]) {
    console.error(`nudgecheck: ${error.message}`);
    process.exitCode = EXIT_CODES[error.name];
  } else {
    const advice = error instanceof Error && memoryFailure(error.message);
    if (!advice) throw error;
    console.error(`nudgecheck: ${advice}`);
    process.exitCode = 2;
  }
}
