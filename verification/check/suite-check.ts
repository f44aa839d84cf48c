// A check of a suite: makes its runs, hands them to the evaluator, and adds the evidence that a report shows.
import type { Check } from '../core/check.js';
import { hasMesh } from '../core/dataset.js';
import { allInOrder } from '../core/failure.js';
import type { Outcome } from '../core/results.js';
import { digestOf } from '../golden/digest.js';
import type { Examination, GoldenPart } from '../golden/part.js';
import { type Addition, combine } from '../judge/combine.js';
import type { RunContext } from '../runner/run.js';
import { evaluatorOf } from './evaluate.js';
import { forallOutcome } from './forall.js';
import { type Parameters, plannedRuns, sweepOf, validateParameters } from './parameters.js';
import { overview, placeOf, type Run, skippedLines } from './rows.js';
import { DEFAULTS, type Refuse } from './run-schema.js';
import type { CheckSpec } from './schema.js';
import { type Home, type Paths, writesOutside } from './sources/command.js';
import { sourceOf } from './sources/source.js';

export interface SuiteCheck extends Check {
  part: GoldenPart;
  paths: Paths[];
  inputs: string[];
}

/** Makes a check from its entry in a suite, and refuses every mistake that can be seen without running it. */
export function suiteCheck(spec: CheckSpec, home: Home, refuse: Refuse): SuiteCheck {
  validateParameters(spec, refuse);
  const { judgements, runOf, evaluate } = evaluatorOf(spec, { folder: home.folder, refuse });
  const stored = judgements.flatMap((judgement) => judgement.stored ?? []);
  const goldenFiles = stored.map(({ file }) => file);
  const source = sourceOf(
    spec,
    home,
    goldenFiles.map(({ path }) => path),
    refuse,
  );
  if (judgements.length === 0) refuse([], `"${spec.id}" judges nothing; give it an order, a bound or golden`);
  const varied = Object.keys(spec.forall ?? sweepOf(spec));

  async function runOnce(parameters: Parameters, context: RunContext): Promise<Run> {
    try {
      const { result } = await source.run(parameters, context);
      return runOf(result, { parameters: { ...parameters, ...source.implied?.(parameters) }, varied });
    } catch (error) {
      if (error instanceof Error && varied.length > 0)
        // A shared solve's error belongs to several runs, so it is not changed in place.
        throw Object.assign(Object.create(error), {
          message: `The run${placeOf({ parameters, varied })} failed: ${error.message}`,
        });
      throw error;
    }
  }

  function runAll(context: RunContext): Promise<Run[]> {
    // Once the first failure in the list is known, the later runs can change nothing.
    const abandon = new AbortController();
    const signal = AbortSignal.any([context.signal, abandon.signal]);
    const started = plannedRuns(spec).map((parameters) => runOnce(parameters, { ...context, signal }));
    return allInOrder(started).finally(() => (abandon.abort(), Promise.allSettled(started)));
  }

  function judged(runs: Run[], addition: Addition = {}): Outcome {
    const { outcome, illustrate } = evaluate(runs);
    const shown = combine([outcome], addition);
    return outcome.verdict === 'pass' ? shown : combine([shown], illustrate());
  }

  async function examine(context: RunContext): Promise<Examination> {
    const runs = await runAll(context);
    const others = judgements.filter((judgement) => !judgement.stored);
    return {
      judged: others.length > 0 ? [evaluate(runs, others).outcome] : [],
      candidates: stored.map(({ candidate }) => candidate(runs)),
    };
  }

  async function run(context: RunContext): Promise<Outcome> {
    if (spec.forall) return forallOutcome(spec, async (...args) => judged([await runOnce(...args)]), context);
    const runs = await runAll(context);
    const ignored = [spec.golden ?? []].flat().flatMap(({ ignore = [] }) => ignore);
    const { tables = [], values = {} } = overview(runs, ignored);
    // The values of runs that give one row each are followed as they are.
    const digests = stored
      .map(({ candidate }) => candidate(runs))
      .filter(({ actual }) => hasMesh(actual) || tables.length === 0)
      .map(({ file, actual }) => digestOf(actual, stored.length > 1 ? ` in ${file.name}` : ''));
    return judged(runs, { tables: [...tables, ...skippedLines(runs)], values: Object.assign(values, ...digests) });
  }

  const title = spec.title ?? spec.id;
  const cost = spec.cost ?? (spec.forall ? (spec.runs ?? DEFAULTS.runs) : plannedRuns(spec).length);
  const { paths = [], inputs = [] } = source;
  // Shards may share a folder, and only one of them may then write to fixed paths in it.
  const together = paths.some(writesOutside) ? 'fixed results' : undefined;
  const part = { name: '', title, cost, together, goldenFiles, examine, run };
  const claims = [...new Set(judgements.map(({ claim }) => claim))];
  const claim = (spec.forall ? `For all ${varied.join(', ')} in their ranges: ` : '') + claims.join(' ');
  return { id: spec.id, title, claim, usesStoredOutput: stored.length > 0, part, paths, inputs, parts: () => [part] };
}
