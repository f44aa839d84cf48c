// What a check runs, a command or a case, validated for the parameters that it will be given.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Dataset } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { loadCases } from '../../nudging/case/load.js';
import type { Case } from '../../nudging/case/case.js';
import { toDataset } from '../../formats/json/read.js';
import { keepsOwnFiles } from '../../golden/own-files.js';
import type { RunContext } from '../../runner/run.js';
import { pathsOf, runCommand, type CommandSpec, type Home, type Paths } from './command.js';
import { takesAny } from './input-files.js';
import { plannedRuns, type Parameters } from '../parameters.js';
import { DEFAULTS, type CheckSpec, type Refuse } from '../schema.js';
import { refuseUnknownNames } from '../template.js';

export interface Source {
  /** `implied` are further parameters that follow from the given ones. */
  run(parameters: Parameters, context: RunContext): Promise<{ result: Dataset; implied?: Parameters }>;
  /** Those of each planned run of a command. */
  paths: Paths[];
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
function requireRandomInput({ forall }: CheckSpec, command: CommandSpec, { templates }: Paths, refuse: Refuse): void {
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

function commandSource(spec: CheckSpec, words: string[], home: Home, refuse: Refuse): Source {
  const { id, cwd, templates = {}, result, extract, table, timeout = DEFAULTS.timeout } = spec;
  const env = Object.fromEntries(Object.entries(spec.env ?? {}).map(([name, value]) => [name, String(value)]));
  const readsOtherTimes = spec.golden !== undefined || (spec.field?.time ?? spec.field?.pde) !== undefined;
  const needsFiles = (data: Dataset): boolean =>
    keepsOwnFiles(spec.golden?.file ?? '', data) ||
    (readsOtherTimes && data.kind === 'series' && Boolean(data.companions?.length && data.snapshots[1]));
  const command = { ...home, id, words, cwd, env, templates, result, extract, table, timeout, needsFiles };
  const runs = plannedRuns(spec);
  const known = [...Object.keys(runs[0]), 'out', 'suite'];
  if (extract && table) refuse(['table'], 'cannot go with extract, which reads the whole log');
  if (words[0] === '') refuse(['command', 0], 'must name a program');
  for (const [keys, text] of textsOf(command)) refuseUnknownNames(text, known, (cause) => refuse(keys, cause));
  const paths = runs.map((parameters) => pathsOf(command, parameters));
  requireRandomInput(spec, command, paths[0], refuse);
  return { run: async (parameters, context) => ({ result: await runCommand(command, parameters, context) }), paths };
}

function caseSource(spec: CheckSpec, path: string, folder: string, refuse: Refuse): Source {
  for (const key of ['result', 'extract', 'table', 'cwd', 'env', 'templates', 'field'] as const)
    if (spec[key]) refuse([key], 'goes with a command, not with a case');
  // A file named in the suite is relative to the suite, like every other path there.
  const fromSuite = (key: string, value: unknown): unknown => {
    if (/(^|\.)(gmsh|data|sensors)$/.test(key) && typeof value === 'string') return resolve(folder, value);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([inner, entry]) => [inner, fromSuite(inner, entry)]));
  };
  const casesFor = (runs: Parameters[]): Case[] =>
    loadCases(
      path,
      runs.map((run) => Object.entries(run).map(([key, value]) => ({ key, value: fromSuite(key, value) }))),
    );
  try {
    casesFor(plannedRuns(spec));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse(['case'], error.message);
  }
  return {
    async run(parameters, context) {
      const [flowCase] = casesFor([parameters]);
      const { time, mesh } = flowCase;
      const divisions = 'square' in mesh ? mesh.square : 'cube' in mesh ? mesh.cube : undefined;
      return {
        result: toDataset(
          await context.solve(flowCase, spec.timeout ?? DEFAULTS.timeout),
          `the result of ${spec.case}`,
        ),
        implied: { ...(time && { dt: time.end / time.steps }), ...(divisions && { h: 1 / divisions }) },
      };
    },
    paths: [],
  };
}

export function sourceOf(spec: CheckSpec, home: Home, refuse: Refuse): Source {
  if (spec.command && spec.case) refuse(['case'], 'cannot go with command; a check runs one or the other');
  if (spec.command) return commandSource(spec, spec.command.map(String), home, refuse);
  if (spec.case) return caseSource(spec, resolve(home.folder, spec.case), home.folder, refuse);
  return refuse([], 'has nothing to run; give it a command or a case');
}
