import fc from 'fast-check';
import { checkAsyncProperty, propertyOutcome, type Trial } from '../judge/property.js';
import type { Outcome } from '../core/results.js';
import { RunError } from '../core/failure.js';
import type { RunContext } from '../runner/run.js';
import { drawn, TICKS, type Parameters } from './parameters.js';
import { DEFAULTS, type RunSpec } from './run-schema.js';

/** Shrinking ends at either budget, since each trial is a whole run and each time-out costs the whole limit. */
const SHRINK_BUDGET = { trials: 120, timeOuts: 3 };

/** Faults like the ends of a range, which even draws never hit. Up to three parameters get every corner. */
function corners(count: number): number[][] {
  const patterns = count <= 3 ? Array.from({ length: 2 ** count }, (_, pattern) => pattern) : [0, -1];
  return patterns.map((pattern) => Array.from({ length: count }, (_, k) => ((pattern >> k) & 1) * TICKS));
}

/** Judges runs on the corners of the ranges and on random parameters, and shrinks the first failure towards the minima. */
export async function forallOutcome(
  spec: RunSpec,
  judgeRun: (parameters: Parameters, context: RunContext) => Promise<Outcome>,
  context: RunContext,
): Promise<Outcome> {
  const names = Object.keys(spec.forall ?? {});
  const arbitrary = fc.noBias(fc.tuple(...names.map(() => fc.integer({ min: 0, max: TICKS }))));
  const examples = corners(names.length);
  const options = { seed: context.seed, runs: examples.length + (spec.runs ?? DEFAULTS.runs), examples };

  const abandon = new AbortController();
  const signal = AbortSignal.any([context.signal, abandon.signal]);
  const started = new Map<string, Promise<Outcome>>();
  const start = (ticks: number[]): Promise<Outcome> => {
    const parameters = drawn(spec, ticks);
    const key = JSON.stringify(parameters);
    const outcome = started.get(key) ?? judgeRun(parameters, { ...context, signal });
    started.set(key, outcome);
    outcome.catch(() => {});
    return outcome;
  };

  // fast-check tries one case at a time. Starting the next few early runs them in parallel, and changes no result.
  const coming = fc.sample(arbitrary, { seed: options.seed, numRuns: options.runs, examples });
  let next = 0;
  let timeOuts = 0;
  let failed = false;
  /** Those of the first run that has any stand for the rest. */
  let warned: Pick<Outcome, 'warnings'> | undefined;
  const test = async (ticks: number[]): Promise<Trial> => {
    if (timeOuts >= SHRINK_BUDGET.timeOuts) fc.pre(false);
    if (!failed) {
      const soon = coming.slice(next, next + context.jobs);
      soon.reverse().forEach(start);
      next++;
    }
    try {
      const { verdict, summary, measures, details, warnings = [] } = await start(ticks);
      if (!warned && warnings.length > 0) warned = { warnings };
      failed ||= verdict !== 'pass';
      if (verdict !== 'pass' && measures.every(({ holds }) => holds)) throw new RunError(summary, details);
      return measures;
    } catch (error) {
      failed = true;
      if (error instanceof RunError && error.timedOut) timeOuts++;
      throw error;
    }
  };
  const { failure, ...result } = await checkAsyncProperty(arbitrary, test, {
    ...options,
    maxShrinks: SHRINK_BUDGET.trials,
  });
  const counterexample = failure && drawn(spec, failure.counterexample);
  // The judge's own words name the values, where the property's name only the measure.
  const judged = failure && (await start(failure.counterexample).catch(() => undefined));
  abandon.abort();
  await Promise.allSettled(started.values());
  const summary = `It holds on ${result.runs} cases of ${names.join(', ')}: ${examples.length} corners, and the rest at random.`;
  if (!failure) return propertyOutcome(result, { summary, ...warned });
  return propertyOutcome({
    ...result,
    failure: { ...failure, counterexample, cause: judged?.summary ?? failure.cause },
  });
}
