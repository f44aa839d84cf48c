import { lstatSync, mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { parseOutput, readDataset } from '../formats/read.js';
import { decodeText } from '../formats/files/text.js';
import { RunError } from '../core/failure.js';
import { MAX_OUTPUT_BYTES, runProgram, type ProgramOutput } from '../runner/program.js';
import { shellLine } from '../runner/repeat.js';
import type { RunContext } from '../runner/run.js';
import type { Gate } from './gate.js';
import type { Parameters } from './parameters.js';
import { fillIn } from './template.js';

export interface CommandSpec {
  words: string[];
  result?: string;
  timeout: number;
  /** The suite's. */
  folder: string;
  /** Shared by all commands of the suite. */
  gate: Gate;
}

/** Where the result goes if that is outside the run's own folder. */
export function fixedResult(
  { result, folder }: Pick<CommandSpec, 'result' | 'folder'>,
  parameters: Parameters,
): string | undefined {
  const out = resolve(sep, '{out}');
  const path = result && resolve(folder, fillIn(result, { ...parameters, out }));
  return path?.startsWith(out + sep) ? undefined : path;
}

/** Moves a file out of a run's way, so that it cannot be taken for the result. It returns if the run writes no other. */
async function withoutEarlierFile<T>(path: string, run: () => Promise<T>): Promise<T> {
  const earlier = lstatSync(path, { throwIfNoEntry: false });
  if (!earlier) return run();
  if (!earlier.isFile())
    throw new RunError(`The result ${path} is a folder, a link or a device, which no run can replace.`);
  const aside = join(dirname(path), `.${basename(path)}.earlier`);
  renameSync(path, aside);
  try {
    return await run();
  } finally {
    if (lstatSync(path, { throwIfNoEntry: false })) rmSync(aside, { force: true });
    else if (lstatSync(aside, { throwIfNoEntry: false })) renameSync(aside, path);
  }
}

function readStandardOutput({ stdout, truncated }: ProgramOutput): Dataset {
  const source = 'standard output';
  // A log may hold any bytes, and a last line of JSON counts whatever came before it.
  const text = stdout.toString().trimEnd();
  const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  const lastLine = text.slice(start).trim();
  if (/^\{.*\}$/s.test(lastLine)) {
    const several = text.slice(0, start).trimEnd().endsWith('}');
    const notes = [
      'read the last line of JSON alone; to judge each line, write them to a file and name it under result',
    ];
    return { ...parseOutput(lastLine, source), ...(several && { notes }) };
  }
  if (truncated)
    throw new InputError(
      `${source}: is over ${MAX_OUTPUT_BYTES / 2 ** 20} MiB, and its last line is not JSON; write the result to a file`,
    );
  return parseOutput(decodeText(stdout, source), source);
}

async function runOnce(spec: CommandSpec, parameters: Parameters, signal: AbortSignal): Promise<Dataset> {
  const out = mkdtempSync(join(tmpdir(), 'nudgecheck-'));
  let ending: string | undefined;
  try {
    const words = spec.words.map((word) => fillIn(word, { ...parameters, out }));
    const output = await runProgram(words, { cwd: spec.folder, timeout: spec.timeout, signal });
    ending = output.ending;
    if (spec.result === undefined) return readStandardOutput(output);
    const [path, name] = [
      resolve(spec.folder, fillIn(spec.result, { ...parameters, out })),
      fillIn(spec.result, parameters),
    ];
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new RunError(`${words[0]} did not write ${name}.`);
    return readDataset(path, name);
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    const { details = ending, timedOut = false } = error as Partial<RunError>;
    const line = shellLine(spec.words.map((word) => fillIn(word, parameters)));
    // The folder's name is random, and is left out so that equal runs give equal results.
    const tidy = (text: string): string => text.replaceAll(out, '{out}').trimEnd();
    throw new RunError(tidy(error.message), tidy(`$ ${line}\n${details ?? ''}`), timedOut);
  } finally {
    rmSync(out, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Runs the command once and reads its result. While a result goes to a fixed path, no other command may run and write there. */
export function runCommand(spec: CommandSpec, parameters: Parameters, context: RunContext): Promise<Dataset> {
  const run = (): Promise<Dataset> => runOnce(spec, parameters, context.signal);
  const fixed = fixedResult(spec, parameters);
  if (fixed === undefined) return spec.gate.shared(() => context.inSlot(run));
  return spec.gate.exclusive(() => context.inSlot(() => withoutEarlierFile(fixed, run)));
}
