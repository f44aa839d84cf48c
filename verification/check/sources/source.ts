// What a check runs, a command, a case or files that exist, validated for the parameters that it will be given.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Dataset } from '../../core/dataset.js';
import { readDataset } from '../../formats/read.js';
import { keepsOwnFiles } from '../../golden/own-files.js';
import type { RunContext } from '../../runner/run.js';
import { pathsOf, runCommand, type CommandSpec, type Home, type Paths } from './command.js';
import { takesAny } from './input-files.js';
import { plannedRuns, type Parameters } from '../parameters.js';
import { DEFAULTS, type RunSpec, type Refuse } from '../run-schema.js';
import { fillIn, refuseUnknownNames } from '../template.js';

export interface Source {
  run(parameters: Parameters, context: RunContext): Promise<{ result: Dataset }>;
  /** What follows from the parameters without a run. It overrides them, and names a given one only to fill in its `{name}`. */
  implied?(parameters: Parameters): Parameters;
  /** Those of each planned run of a command. */
  paths?: Paths[];
  /** The files that it reads, which no run may overwrite. */
  inputs?: string[];
  /** The files and folders that state its problem. */
  problem?: string[];
}

/** Runs the `case` of a check. */
export interface Solver {
  /** The entry point of the threads that solve. */
  worker: URL;
  sourceOf(spec: RunSpec, path: string, folder: string, refuse: Refuse): Source;
}

/** Every text of a command in which parameters are filled in, with its place in the check. */
function textsOf({ words, cwd = '', env, templates, result = '' }: CommandSpec): [PropertyKey[], string][] {
  type Text = [PropertyKey[], string];
  return [
    ...words.map((word, index): Text => [['command', index], word]),
    ...Object.entries(env).map(([name, value]): Text => [['env', name], value]),
    ...Object.entries(templates).flatMap((pair) => pair.map((path): Text => [['templates', pair[0]], path])),
    [['cwd'], cwd],
    [['result'], result],
  ];
}

/** A property that passes on 50 runs which were all the same has tested nothing. */
function requireRandomInput({ forall }: RunSpec, command: CommandSpec, { templates }: Paths, refuse: Refuse): void {
  if (!forall) return;
  const drawn = Object.keys(forall);
  const given = textsOf(command).filter(([[key]]) => key !== 'result');
  if (drawn.some((name) => given.some(([, text]) => text.includes(`{${name}}`)))) return;
  // The setup may be yet to make a template.
  if (templates.some(({ source }) => !existsSync(source) || takesAny(source, forall))) return;
  refuse(
    ['command'],
    `takes none of the random parameters; pass one as "{${drawn[0]}}", here, in env or in a template`,
  );
}

function commandSource(spec: RunSpec, words: string[], home: Home, golden: string[], refuse: Refuse): Source {
  const { id, cwd, templates = {}, result, extract, table, timeout = DEFAULTS.timeout } = spec;
  const env = Object.fromEntries(Object.entries(spec.env ?? {}).map(([name, value]) => [name, String(value)]));
  const readsOtherTimes =
    golden.length > 0 || 'bound' in spec || 'let' in spec || (spec.field?.time ?? spec.field?.pde) !== undefined;
  const needsFiles = (data: Dataset): boolean =>
    golden.some((path) => keepsOwnFiles(path, data)) ||
    (readsOtherTimes && data.kind === 'series' && Boolean(data.companions?.length && data.snapshots[1]));
  const command = { ...home, id, words, cwd, env, templates, result, extract, table, timeout, needsFiles };
  const runs = plannedRuns(spec);
  const known = [...Object.keys(runs[0]), 'out', 'suite'];
  if (extract && table) refuse(['table'], 'cannot go with extract, which reads the whole log');
  if (words[0] === '') refuse(['command', 0], 'must name a program');
  for (const [keys, text] of textsOf(command)) refuseUnknownNames(text, known, (cause) => refuse(keys, cause));
  const paths = runs.map((parameters) => pathsOf(command, parameters));
  requireRandomInput(spec, command, paths[0], refuse);
  const problem = paths.flatMap((run) => run.templates.map(({ source }) => source));
  return {
    run: async (parameters, context) => ({ result: await runCommand(command, parameters, context) }),
    paths,
    problem,
  };
}

function filesSource(spec: RunSpec, files: string | string[], folder: string, refuse: Refuse): Source {
  const runs = plannedRuns(spec);
  const nameOf = (parameters: Parameters): string =>
    Array.isArray(files) ? String(parameters.file) : fillIn(files, parameters);
  if (!Array.isArray(files)) refuseUnknownNames(files, Object.keys(runs[0]), (cause) => refuse(['files'], cause));
  if (spec.forall) refuse(['forall'], 'cannot go with files, which exist for no random value');
  return {
    run: async (parameters) => ({ result: readDataset(resolve(folder, nameOf(parameters)), nameOf(parameters), spec) }),
    inputs: runs.map((parameters) => resolve(folder, nameOf(parameters))),
  };
}

/** `golden` are the paths of the check's golden files. */
export function sourceOf(spec: RunSpec, home: Home, golden: string[], refuse: Refuse): Source {
  const [first, second] = (['command', 'case', 'files'] as const).filter((key) => spec[key]);
  if (second) refuse([second], `cannot go with ${first}; a check runs one or the other`);
  if (spec.command) return commandSource(spec, spec.command.map(String), home, golden, refuse);
  const unused = (['result', 'cwd', 'env', 'templates'] as const).find((key) => first && spec[key]);
  if (unused) refuse([unused], `goes with a command, not with ${spec.case ? 'a case' : 'files'}`);
  if (spec.files) return filesSource(spec, spec.files, home.folder, refuse);
  if (spec.case && home.solver) return home.solver.sourceOf(spec, resolve(home.folder, spec.case), home.folder, refuse);
  return refuse([], 'has nothing to run; give it a command, a case or files');
}
