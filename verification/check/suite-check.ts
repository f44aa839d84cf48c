import type { Check } from '../core/check.js';
import { coarseToFine, withErrorMap } from '../../reports/maps/error-map.js';
import { digestOf } from '../golden/digest.js';
import { goldenOutcome, type Examination, type GoldenPart } from '../golden/part.js';
import { hasMesh, onlyTable } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { allInOrder, RunError } from '../core/failure.js';
import type { RunContext } from '../runner/run.js';
import { writesOutside, type Home, type Paths } from './sources/command.js';
import { errorRow, fieldOf } from './field.js';
import { forallOutcome } from './forall.js';
import { candidatesOf, goldenFilesOf } from './judges/golden.js';
import { attempt, combine, judgesOf } from './judges/index.js';
import { plannedRuns, validateParameters, type Parameters } from './parameters.js';
import { lastRow, overview, placeOf, skippedLines, type Run } from './rows.js';
import { DEFAULTS, type CheckSpec, type Refuse } from './schema.js';
import { sourceOf } from './sources/source.js';

export interface SuiteCheck extends Check {
  part: GoldenPart;
  paths: Paths[];
}

/** A field that fails is shown on its finest level. */
function withMap(outcome: Outcome, runs: Run[]): Outcome {
  const levels = coarseToFine(runs.flatMap(({ measured }) => measured ?? []));
  return outcome.verdict === 'pass' || levels.length === 0 ? outcome : withErrorMap(outcome, levels);
}

/** Makes a check from its entry in a suite, and refuses every mistake that can be seen without running it. */
export function suiteCheck(spec: CheckSpec, home: Home, refuse: Refuse): SuiteCheck {
  validateParameters(spec, refuse);
  const files = goldenFilesOf(spec, home.folder, refuse);
  const source = sourceOf(spec, home, refuse);
  const measureField = fieldOf(spec, refuse);
  const judges = judgesOf(spec, refuse);
  if (judges.length + files.length === 0)
    refuse([], `"${spec.id}" judges nothing; give it an order, a bound or golden`);
  const varied = Object.keys(spec.sweep ?? spec.forall ?? {});

  async function runOnce(parameters: Parameters, context: RunContext): Promise<Run> {
    try {
      const { result, implied } = await source.run(parameters, context);
      const run = { parameters: { ...implied, ...parameters }, varied };
      const measured = measureField?.(result, parameters);
      if (measured) return { ...run, mesh: result, measured, values: errorRow(measured) };
      if (judges.length > 0) onlyTable(result);
      if (!hasMesh(result)) return { ...run, values: spec.rows === 'last' ? lastRow(result) : result };
      if (judges.length > 0) throw new RunError(`${result.source} is a mesh; add "field" to get its errors.`);
      return { ...run, mesh: result, values: { kind: 'table', source: result.source, columns: [] } };
    } catch (error) {
      if (error instanceof Error && varied.length > 0)
        // A shared solve's error belongs to several runs, so it is not changed in place.
        throw Object.assign(Object.create(error), {
          message: `The run${placeOf({ parameters, varied })} failed: ${error.message}`,
        });
      throw error;
    }
  }

  const judge = (runs: Run[]): Outcome[] => judges.map((each) => attempt(() => each.judge(runs)));

  const judgedAlone = (run: Run): Outcome => withMap(combine(judge([run])), [run]);

  async function examine(context: RunContext): Promise<Examination & { runs: Run[] }> {
    // Once the first failure in the list is known, the later runs can change nothing.
    const abandon = new AbortController();
    const signal = AbortSignal.any([context.signal, abandon.signal]);
    const started = plannedRuns(spec).map((parameters) => runOnce(parameters, { ...context, signal }));
    const runs = await allInOrder(started).finally(() => (abandon.abort(), Promise.allSettled(started)));
    return { runs, judged: judge(runs), candidates: candidatesOf(spec, files, runs) };
  }

  async function run(context: RunContext): Promise<Outcome> {
    if (spec.forall) return forallOutcome(spec, async (...args) => judgedAlone(await runOnce(...args)), context);
    const { runs, judged, candidates } = await examine(context);
    const compared = candidates.map((candidate) => attempt(() => goldenOutcome(candidate)));
    const { tables = [], values = {} } = overview(runs, spec.golden?.ignore);
    // The values of runs that give one row each are followed as they are.
    const digests = candidates
      .filter(({ actual }) => hasMesh(actual) || tables.length === 0)
      .map(({ file, actual }) => digestOf(actual, candidates.length > 1 ? ` in ${file.name}` : ''));
    const evidence = { tables: [...tables, ...skippedLines(runs)], values: Object.assign(values, ...digests) };
    const outcome = combine([...judged, ...compared], evidence);
    const warnings = runs.flatMap((each) =>
      (each.measured?.field.warnings ?? []).map((text) => `Warning: ${each.values.source}${placeOf(each)} ${text}.`),
    );
    return withMap({ ...outcome, summary: [outcome.summary, ...warnings.slice(-1)].join(' ') }, runs);
  }

  const title = spec.title ?? spec.id;
  const cost = spec.cost ?? (spec.forall ? (spec.runs ?? DEFAULTS.runs) : plannedRuns(spec).length);
  const { paths } = source;
  // Shards may share a folder, and only one of them may then write to fixed paths in it.
  const together = paths.some(writesOutside) ? 'fixed results' : undefined;
  const part = { name: '', title, cost, together, goldenFiles: [...new Set(files)], examine, run };
  const claims = [
    ...judges.map(({ claim }) => claim),
    ...(spec.golden ? [`The result matches ${spec.golden.file}.`] : []),
  ];
  const claim = (spec.forall ? `For all ${varied.join(', ')} in their ranges: ` : '') + claims.join(' ');
  return { id: spec.id, title, claim, usesStoredOutput: files.length > 0, part, paths, parts: () => [part] };
}
