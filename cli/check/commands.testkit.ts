import { Command } from 'commander';
import { vi } from 'vitest';
import * as commands from './command.js';

/** Runs a judging command in this process. With --json, the result has its keys too. */
export async function run(...args) {
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  for (const register of Object.values(commands)) if (register !== commands.LATE_FLAGS) register(program);
  const [log, error] = ['log', 'error'].map((stream) => vi.spyOn(console, stream).mockImplementation(() => {}));
  try {
    await program.parseAsync(args, { from: 'user' });
    const text = log.mock.calls.join('\n');
    return { exit: process.exitCode, text, ...(args.includes('--json') && JSON.parse(text)) };
  } finally {
    for (const spy of [log, error]) spy.mockRestore();
    process.exitCode = undefined;
  }
}
