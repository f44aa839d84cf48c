import { setMaxListeners } from 'node:events';
import { closeSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { execa, type Options } from 'execa';
import { RunError } from '../core/failure.js';
import { outputPipes } from './pipes.js';
import { killGroup, killTree, startOf, survivorsOf } from './process-tree.js';

export const MAX_OUTPUT_BYTES = 16 * 2 ** 20;
const SHOWN = { bytes: 4000, lines: 25 };
/** How long a program's pipes may stay open after its end, held by a daemon that it started. */
const PIPE_GRACE_MS = 2000;
/** How long what a program started may take to finish after it. */
const SURVIVOR_GRACE_MS = 5000;

/** The last bytes of a stream. */
class Tail {
  private chunks: Buffer[] = [];
  private held = 0;
  total = 0;

  constructor(private readonly limit: number) {}

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
    this.total += chunk.length;
    if (this.held <= 2 * this.limit) return;
    this.chunks = [this.bytes()];
    this.held = this.limit;
  }

  bytes(): Buffer {
    return Buffer.concat(this.chunks).subarray(-this.limit);
  }
}

export function lastLines(output: Buffer): string {
  const text = stripVTControlCharacters(output.subarray(-SHOWN.bytes).toString());
  return text
    .trimEnd()
    .split(/\r\n|[\r\n]/)
    .slice(-SHOWN.lines)
    .join('\n');
}

export interface ProgramOutput {
  /** At most its last `MAX_OUTPUT_BYTES`. */
  stdout: Buffer;
  truncated: boolean;
  /** The end of both streams, to show with a failure. */
  ending: string;
}

export interface ProgramOptions {
  cwd: string;
  /** What the environment gains. */
  env?: Record<string, string>;
  /** In seconds. */
  timeout: number;
  signal: AbortSignal;
  /** Given where the output is to be judged. It is whole only once all that the program started has ended. */
  isOutput?(path: string): boolean;
}

const START_FAILURES: Record<string, string | undefined> = {
  ENOENT: 'there is no such program',
  EACCES: 'it is not executable',
};

/** Waits until the list is empty, and gives what is still on it when patience ends. */
async function outlasting(list: () => string[], patience: number): Promise<string[]> {
  const end = Date.now() + patience;
  for (let pause = 5; ; pause = Math.min(2 * pause, 200)) {
    const names = list();
    if (names.length === 0 || Date.now() > end) return names;
    await delay(pause);
  }
}

/** Runs a program without a shell. Anything but exit 0 in time is a RunError, and leaves no process behind. */
export async function runProgram(
  [file, ...args]: string[],
  { cwd, env, timeout, signal, isOutput }: ProgramOptions,
): Promise<ProgramOutput> {
  if (signal.aborted) throw new RunError('The run was stopped.');
  const detached = process.platform !== 'win32';
  const pipes = outputPipes();
  const stdio = ['ignore', pipes.at(0)?.writer ?? 'pipe', pipes.at(1)?.writer ?? 'pipe'] as Options['stdio'];
  let child;
  try {
    child = execa(file, args, { cwd, env, detached, stdio, buffer: false, reject: false });
  } finally {
    for (const { writer } of pipes) closeSync(writer);
  }
  const { pid } = child;
  const start = pid ? startOf(pid) : 0;
  const streams = [pipes.at(0)?.reader ?? child.stdout, pipes.at(1)?.reader ?? child.stderr] as Readable[];
  const drained = pipes.map(({ reader }) => new Promise((resolve) => reader.on('close', resolve)));
  const [stdout, stderr] = [new Tail(MAX_OUTPUT_BYTES), new Tail(SHOWN.bytes)];
  streams[0].on('data', (chunk) => stdout.add(chunk));
  streams[1].on('data', (chunk) => stderr.add(chunk));

  let timedOut = false;
  const stop = (): void => void (pid && killTree(pid));
  let timer = setTimeout(() => {
    timedOut = true;
    stop();
  }, timeout * 1000);
  const release = (): void => {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
    process.off('exit', stop);
  };
  setMaxListeners(0, signal, process);
  signal.addEventListener('abort', stop);
  process.on('exit', stop);
  const exitCode = await new Promise((resolve) => {
    child.on('exit', resolve);
    // One that could not start has no exit.
    child.then(resolve, resolve);
  });
  clearTimeout(timer);
  const patience = Math.min(SURVIVOR_GRACE_MS, timeout * 1000);
  const survivors =
    pid && isOutput && exitCode === 0 ? await outlasting(() => survivorsOf(pid, start, isOutput), patience) : [];
  if (survivors.length > 0) stop();
  release();
  if (pid) killGroup(pid);
  timer = setTimeout(() => streams.forEach((stream) => stream.destroy()), PIPE_GRACE_MS);
  const result = await child;
  await Promise.all(drained);
  clearTimeout(timer);
  // A scheduler signals a job's processes one by one. If our turn is about to come, this is no fault of the program's.
  if (result.signal === 'SIGTERM') await delay(1000, undefined, { signal }).catch(() => {});

  const output = stdout.bytes();
  const ending = [lastLines(output), lastLines(stderr.bytes())].filter(Boolean).join('\n');
  if (timedOut) throw new RunError(`${file} was stopped at its time limit of ${timeout} s.`, ending, true);
  if (result.signal) throw new RunError(`${file} was killed by ${result.signal}.`, ending);
  if (result.exitCode === undefined)
    throw new RunError(`${file} could not be started: ${START_FAILURES[result.code ?? ''] ?? result.originalMessage}.`);
  if (result.exitCode !== 0) throw new RunError(`${file} exited with code ${result.exitCode}.`, ending);
  if (signal.aborted && isOutput) throw new RunError('The run was stopped.');
  if (survivors.length > 0)
    throw new RunError(
      `${file} ended but left ${[...new Set(survivors)].join(', ')} running, so its result may not be whole. ` +
        `In a shell, end with "wait" to wait for a writer. To stop a helper, start it as: helper & trap "kill $!" EXIT`,
      ending,
    );
  return { stdout: output, truncated: stdout.total > MAX_OUTPUT_BYTES, ending };
}
