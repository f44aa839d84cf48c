// The `case` of a check: the built-in solver as a source of rows.
import { resolve } from 'node:path';
import { type Parameters, plannedRuns } from '../../check/parameters.js';
import { DEFAULTS, type Refuse, type RunSpec } from '../../check/run-schema.js';
import type { Solver, Source } from '../../check/sources/source.js';
import { InputError } from '../../core/errors.js';
import { toDataset } from '../../formats/json/read.js';
import type { Case } from './case.js';
import { loadCases } from './load.js';
import { CASE_WORKER } from './worker.js';

function caseSource(spec: RunSpec, path: string, folder: string, refuse: Refuse): Source {
  for (const key of ['extract', 'table', 'field'] as const)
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
    inputs: [path],
  };
}

export const NUDGING: Solver = { worker: CASE_WORKER, sourceOf: caseSource };
