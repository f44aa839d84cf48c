// What a check runs, a command or a case, validated for the parameters that it will be given.
import { resolve } from 'node:path';
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { loadCases } from '../case/load.js';
import type { Case } from '../core/case.js';
import { toDataset } from '../formats/json/read.js';
import type { RunContext } from '../runner/run.js';
import { fixedResult, runCommand } from './command.js';
import type { Gate } from './gate.js';
import { plannedRuns, type Parameters } from './parameters.js';
import { DEFAULTS, type CheckSpec, type Refuse } from './schema.js';
import { refuseUnknownNames } from './template.js';

export interface Source {
  /** `implied` are further parameters that follow from the given ones. */
  run(parameters: Parameters, context: RunContext): Promise<{ result: Dataset; implied?: Parameters }>;
  /** The results that go outside {out}. */
  fixedResults: string[];
}

function commandSource(spec: CheckSpec, words: string[], folder: string, gate: Gate, refuse: Refuse): Source {
  const runs = plannedRuns(spec);
  const known = [...Object.keys(runs[0]), 'out'];
  if (words[0] === '') refuse(['command', 0], 'must name a program');
  words.forEach((word, index) => refuseUnknownNames(word, known, (cause) => refuse(['command', index], cause)));
  refuseUnknownNames(spec.result ?? '', known, (cause) => refuse(['result'], cause));
  // A property that passes on 50 runs which were all the same has tested nothing.
  const drawn = Object.keys(spec.forall ?? {});
  if (drawn.length > 0 && !drawn.some((name) => words.some((word) => word.includes(`{${name}}`))))
    refuse(['command'], `takes none of the random parameters; pass one as "{${drawn[0]}}"`);
  const command = { words, result: spec.result, timeout: spec.timeout ?? DEFAULTS.timeout, folder, gate };
  return {
    run: async (parameters, context) => ({ result: await runCommand(command, parameters, context) }),
    fixedResults: runs.flatMap((parameters) => fixedResult(command, parameters) ?? []),
  };
}

function caseSource(spec: CheckSpec, path: string, folder: string, refuse: Refuse): Source {
  for (const key of ['result', 'field'] as const) if (spec[key]) refuse([key], 'goes with a command, not with a case');
  // A mesh named in the suite is relative to the suite, like every other path there.
  const fromSuite = (key: string, value: unknown): unknown => {
    if (/(^|\.)gmsh$/.test(key) && typeof value === 'string') return resolve(folder, value);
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
    fixedResults: [],
  };
}

export function sourceOf(spec: CheckSpec, folder: string, gate: Gate, refuse: Refuse): Source {
  if (spec.command && spec.case) refuse(['case'], 'cannot go with command; a check runs one or the other');
  if (spec.command) return commandSource(spec, spec.command.map(String), folder, gate, refuse);
  if (spec.case) return caseSource(spec, resolve(folder, spec.case), folder, refuse);
  return refuse([], 'has nothing to run; give it a command or a case');
}
