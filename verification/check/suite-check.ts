// A check of a suite: makes its runs, hands them to the evaluator, and adds the evidence that a report shows.
import { resolve } from 'node:path';
import type { Check } from '../core/check.js';
import { hasMesh } from '../core/dataset.js';
import { allInOrder, RunError } from '../core/failure.js';
import type { Demands, Outcome } from '../core/results.js';
import { digestOf } from '../golden/digest.js';
import type { Candidate, Examination, GoldenPart } from '../golden/part.js';
import { statesOf } from '../golden/state.js';
import { type Addition, combine } from '../judge/combine.js';
import { refutation } from '../judge/refutation.js';
import type { RunContext } from '../runner/run.js';
import { type Evaluation, evaluatorOf } from './evaluate.js';
import { forallOutcome } from './forall.js';
import type { Judgement } from './judges/judge.js';
import { type Parameters, plannedRuns, validateParameters, variedOf } from './parameters.js';
import { overview, placeOf, type Run, skippedLines } from './rows.js';
import { DEFAULTS, type Refuse } from './run-schema.js';
import type { CheckSpec } from './schema.js';
import { type Home, type Paths, writesOutside } from './sources/command.js';
import { sourceOf } from './sources/source.js';
import { admits, premisesOf } from './statement/premises.js';
import { fillIn } from './template.js';
import type { JudgeRun } from './trials.js';

export interface SuiteCheck extends Check {
  part: GoldenPart;
  paths: Paths[];
  inputs: string[];
  /** The files and folders that state its problem or its answer, golden files aside. */
  problem: string[];
}

function claimOf(spec: CheckSpec, judgements: Judgement[]): string {
  const hypotheses = premisesOf(spec).hypotheses.map(({ text }) => text);
  const openings = [
    spec.refute && 'This is false',
    spec.exists &&
      `There is a constant ${[spec.exists].flat().join(' and a constant ')}, for all ${variedOf(spec).join(', ')}`,
    spec.forall && `For all ${variedOf(spec).join(', ')} in their ranges`,
    hypotheses.length > 0 && `If ${hypotheses.join(' and ')}`,
  ];
  return [...openings.filter(Boolean), [...new Set(judgements.map(({ claim }) => claim))].join(' ')].join(': ');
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
  const varied = variedOf(spec);

  /** What a case implies is known before it runs too. A case that the plain parameters exclude may not even load. */
  const isAdmitted = (parameters: Parameters): boolean =>
    admits(spec, parameters) && (!spec.assume || admits(spec, { ...parameters, ...source.implied?.(parameters) }));

  async function runOnce(parameters: Parameters, context: RunContext): Promise<Run> {
    try {
      const lacking = Object.keys(spec.let ?? {}).find(
        (name) => name in parameters && !Number.isFinite(parameters[name]),
      );
      if (lacking) throw new RunError(`${lacking} is ${parameters[lacking]}, by its formula under let.`);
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
    const started = plannedRuns(spec)
      .filter(isAdmitted)
      .map((parameters) => runOnce(parameters, { ...context, signal }));
    return allInOrder(started).finally(() => (abandon.abort(), Promise.allSettled(started)));
  }

  function illustrated({ outcome, illustrate }: Evaluation, addition: Addition = {}): Outcome {
    const shown = combine([outcome], addition);
    return outcome.verdict === 'pass' ? shown : combine([shown], illustrate());
  }

  const candidatesOf = (runs: Run[]): Candidate[] => stored.flatMap(({ candidate }) => candidate(runs) ?? []);

  async function examine(context: RunContext): Promise<Examination> {
    const others = judgements.filter((judgement) => !judgement.stored);
    const { outcome, runs } = evaluate(await runAll(context), others);
    return { judged: others.length > 0 ? [outcome] : [], candidates: candidatesOf(runs) };
  }

  async function judge(context: RunContext): Promise<Outcome> {
    const judgeRun: JudgeRun = async (...args) => illustrated(evaluate([await runOnce(...args)]));
    if (spec.forall) return forallOutcome(spec, judgeRun, context, isAdmitted);
    const evaluation = evaluate(await runAll(context));
    const { runs } = evaluation;
    const ignored = [spec.golden ?? []].flat().flatMap(({ ignore = [] }) => ignore);
    const { tables = [], values = {} } = overview(runs, ignored, spec.show);
    // The values of runs that give one row each are followed as they are.
    const digests = candidatesOf(runs)
      .filter(({ actual }) => hasMesh(actual) || tables.length === 0)
      .map(({ file, actual }) => digestOf(actual, stored.length > 1 ? ` in ${file.name}` : ''));
    return illustrated(evaluation, {
      tables: [...tables, ...skippedLines(runs)],
      values: Object.assign(values, ...digests),
    });
  }

  const run = (context: RunContext): Promise<Outcome> =>
    judge(context).then((outcome) => (spec.refute ? refutation(outcome) : outcome));

  const demands = (): Demands => (stored.length > 0 ? { golden: statesOf(goldenFiles, home.folder) } : {});
  const { reference } = spec.field ?? {};
  const references = reference ? plannedRuns(spec).map((each) => resolve(home.folder, fillIn(reference, each))) : [];
  const problem = [...new Set([...(source.problem ?? []), ...references])];

  const title = spec.title ?? spec.id;
  const cost = spec.cost ?? (spec.forall ? (spec.runs ?? DEFAULTS.runs) : plannedRuns(spec).length);
  const { paths = [], inputs = [] } = source;
  // Shards may share a folder, and only one of them may then write to fixed paths in it.
  const together = paths.some(writesOutside) ? 'fixed results' : undefined;
  const part = { name: '', title, cost, together, goldenFiles, demands, examine, run };
  const claim = claimOf(spec, judgements);
  return {
    id: spec.id,
    title,
    claim,
    usesStoredOutput: stored.length > 0,
    part,
    paths,
    inputs,
    problem,
    parts: () => [part],
  };
}
