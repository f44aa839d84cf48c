import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that is told of Ctrl-C or a request to terminate, so that it can stop its children and keep what it has.
 * The exit code is then the shell's for that signal. Repeats are ignored, because npm passes Ctrl-C on a second time.
 */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals): void => controller.abort(128 + constants.signals[name]);
  for (const name of SIGNALS) process.on(name, stop);
  // A closed pipe or terminal must not end the process before its children.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
  if (controller.signal.aborted) process.exitCode = controller.signal.reason;
}
