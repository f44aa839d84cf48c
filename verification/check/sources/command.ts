import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Dataset, hasMesh, type ReadOptions } from '../../core/dataset.js';
import { isDeferred } from '../../core/deferred.js';
import { InputError } from '../../core/errors.js';
import { parseOutput, readDataset } from '../../formats/read.js';
import { closeUnused, MOST_OPEN } from '../../formats/files/descriptor.js';
import { decodeText } from '../../formats/files/text.js';
import { held } from '../../golden/own-files.js';
import { realPath } from '../../golden/store.js';
import { withLocks } from '../../runner/lock.js';
import { RunError } from '../../core/failure.js';
import { MAX_OUTPUT_BYTES, runProgram, type ProgramOutput } from '../../runner/program.js';
import { shellLine } from '../../runner/repeat.js';
import type { RunContext } from '../../runner/run.js';
import type { Gate } from './gate.js';
import { copyTemplates, type Copy } from './input-files.js';
import { asText, type Parameters } from '../parameters.js';
import type { ProtectedFiles } from './protected-files.js';
import { backdate, matches, WILDCARD, withoutEarlierFiles, writtenFile } from './result-file.js';
import type { Solver } from './source.js';
import { changedAt, nextTick, refuseStaleParts } from './stale-parts.js';
import { fillIn } from '../template.js';

/** What all commands of a suite share. */
export interface Home {
  folder: string;
  gate: Gate;
  solver?: Solver;
  protectedFiles: ProtectedFiles;
}

export interface CommandSpec extends Home, ReadOptions {
  id: string;
  words: string[];
  cwd?: string;
  env: Record<string, string>;
  /** Sources by their targets. */
  templates: Record<string, string>;
  result?: string;
  timeout: number;
  /** Whether the check needs this result's files after the run. */
  needsFiles?(result: Dataset): boolean;
}

/** Where a run works, reads and writes. */
export interface Paths {
  cwd: string;
  templates: Copy[];
  /** It may hold wildcards. */
  result?: string;
}

/** Stands for the folder of a run that has not begun. */
const SOME_OUT = resolve(sep, '{out}');

export const isWithin = (path: string, folder = SOME_OUT): boolean => (path + sep).startsWith(folder + sep);

export function pathsOf(spec: CommandSpec, parameters: Parameters, out = SOME_OUT): Paths {
  const place = (path: string): string => resolve(spec.folder, fillIn(path, { ...parameters, out }, spec.folder));
  return {
    cwd: place(spec.cwd ?? '.'),
    templates: Object.entries(spec.templates).map(([to, from]) => ({ source: place(from), target: place(to) })),
    result: spec.result && place(spec.result.replaceAll('*', WILDCARD)),
  };
}

/** The result and the templates that go outside the run's own folder. */
const outsideOf = ({ result, templates }: Paths): string[] =>
  [result ?? SOME_OUT, ...templates.map(({ target }) => target)].filter((path) => !isWithin(path));

export const writesOutside = (paths: Paths): boolean => outsideOf(paths).length > 0;

function readStandardOutput({ stdout, truncated }: ProgramOutput, options: ReadOptions): Dataset {
  const source = 'standard output';
  // A log may hold any bytes, and a last line of JSON counts whatever came before it.
  const text = stdout.toString().trimEnd();
  const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  const lastLine = text.slice(start).trim();
  if (!options.extract && !options.table && /^\{.*\}$/s.test(lastLine)) {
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
  return parseOutput(decodeText(stdout, source), source, options);
}

/** A folder that is kept is named after its run. */
function makeOut({ id }: CommandSpec, parameters: Parameters, keep?: string): string {
  if (keep === undefined) return mkdtempSync(join(tmpdir(), 'nudgecheck-'));
  const label = [id, ...Object.entries(parameters).map(([name, value]) => `${name}_${asText(value)}`)].join('-');
  return mkdtempSync(join(keep, `${label.replace(/[^\w.-]+/g, '_').slice(0, 150)}-`));
}

function prepare(spec: CommandSpec, parameters: Parameters, out: string): Paths {
  const paths = pathsOf(spec, parameters, out);
  const isProtected = (path: string): boolean => !isWithin(path, out) && spec.protectedFiles.holds(path);
  copyTemplates(paths.templates, { suite: spec.folder, ...parameters, out }, isProtected);
  if (paths.result) backdate(paths.result);
  if (isWithin(paths.cwd, out)) mkdirSync(paths.cwd, { recursive: true });
  if (!existsSync(paths.cwd + sep)) throw new RunError(`There is no folder ${paths.cwd} to run in.`);
  return paths;
}

/** The file that the run wrote, and what to call it. */
function resultOf(spec: CommandSpec, pattern: string, parameters: Parameters): { path: string; name: string } {
  const name = fillIn(spec.result ?? '', parameters);
  const path = writtenFile(pattern, name);
  if (path) return { path, name: name.replace(/[^/]*\*[^/]*$/, () => basename(path)) };
  const advice = spec.cwd && !/^[{/]/.test(name) ? ' A result is relative to the suite, and not to cwd.' : '';
  throw new RunError(`${fillIn(spec.words[0], parameters)} did not write ${name}.${advice}`);
}

async function runOnce(spec: CommandSpec, parameters: Parameters, { signal, keep }: RunContext): Promise<Dataset> {
  if (signal.aborted) throw new RunError('The run was stopped.');
  closeUnused();
  const out = makeOut(spec, parameters, keep);
  const fill = (text: string): string => fillIn(text, { ...parameters, out }, spec.folder);
  let ending: string | undefined;
  try {
    const { cwd, result, templates } = prepare(spec, parameters, out);
    const mayBeStale = result && (templates.length > 0 || !isWithin(result, out));
    const start = mayBeStale ? await nextTick(dirname(`${result.split(WILDCARD)[0]}_`)) : changedAt(out);
    const realOut = realPath(out);
    const isOutput = (path: string): boolean => isWithin(path, realOut) || matches(result ?? '', path);
    const gained = Object.entries(spec.env).map(([name, value]) => [name, fill(value)]);
    const env = { PWD: cwd, ...Object.fromEntries(gained) };
    const output = await runProgram(spec.words.map(fill), { cwd, env, timeout: spec.timeout, signal, isOutput });
    ending = output.ending;
    if (keep) writeFileSync(`${out}.stdout`, output.stdout);
    if (result === undefined) return readStandardOutput(output, spec);
    const { path, name } = resultOf(spec, result, parameters);
    const data = readDataset(path, name, spec);
    const isReadWhole = spec.needsFiles?.(data) ?? false;
    refuseStaleParts(data, start, isReadWhole);
    // An open file outlasts its name. But not all parts may stay open, and the next run may write over one outside {out}.
    const parts = (hasMesh(data) && data.columns.some(isDeferred) && data.companions) || [];
    const isExposed = parts.length >= MOST_OPEN || parts.some((part) => !isWithin(part, out));
    return isReadWhole || isExposed ? held(data) : data;
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    const { details = ending, timedOut = false } = error as Partial<RunError>;
    const line = shellLine(spec.words.map((word) => fillIn(word, parameters)));
    // The folder's name is random, and is left out so that equal runs give equal results.
    const tidy = (text: string): string => (keep ? text : text.replaceAll(out, '{out}')).trimEnd();
    throw new RunError(tidy(error.message), tidy(`$ ${line}\n${details ?? ''}`), timedOut);
  } finally {
    if (!keep) rmSync(out, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Runs the command once and reads its result. While it has files outside {out}, no other command of the
 * suite may run, nor one of another process that has the same files.
 */
export function runCommand(spec: CommandSpec, parameters: Parameters, context: RunContext): Promise<Dataset> {
  const run = (): Promise<Dataset> => runOnce(spec, parameters, context);
  const paths = pathsOf(spec, parameters);
  if (!writesOutside(paths)) return spec.gate.shared(() => context.inSlot(run));
  const { result } = paths;
  const alone = result && !isWithin(result) ? (): Promise<Dataset> => withoutEarlierFiles(result, run) : run;
  const { folder } = spec;
  const locks = outsideOf(paths).map((path) => ({ folder, name: relative(folder, path.replaceAll(WILDCARD, '*')) }));
  return spec.gate.exclusive(() => withLocks(locks, () => context.inSlot(alone), context.signal));
}
