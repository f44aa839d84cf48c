import { memoryFailure } from './memory.js';
import type { Outcome } from './results.js';

/** A run gave no result to judge: it crashed, ran out of time or wrote nothing. */
export class RunError extends Error {
  override name = 'RunError';

  constructor(
    message: string,
    /** Preformatted, such as the end of a program's output. */
    readonly details?: string,
    readonly timedOut = false,
  ) {
    super(message);
  }
}

/** These explain themselves. Any other error is a bug, and its stack is the evidence. */
const EXPECTED_ERRORS = ['RunError', 'SolveError', 'InputError'];

export function failureOutcome(thrown: unknown): Outcome {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const advice = EXPECTED_ERRORS.includes(error.name) ? undefined : memoryFailure(error.message);
  if (advice) return { verdict: 'fail', summary: advice, measures: [] };
  if (!EXPECTED_ERRORS.includes(error.name))
    return { verdict: 'fail', summary: `It crashed: ${error.message}`, measures: [], details: error.stack };
  const details = error instanceof RunError && error.details;
  return { verdict: 'fail', summary: error.message, measures: [], ...(details && { details }) };
}

/** A NaN is a failure whatever the part concluded, since it also makes a hypothesis look unmet. */
export function failOnNaN(outcome: Outcome): Outcome {
  if (outcome.verdict === 'fail' || outcome.verdict === 'inconclusive') return outcome;
  const numbers = [
    ...outcome.measures.map(({ name, value }) => [name, value]),
    ...Object.entries(outcome.values ?? {}),
  ];
  const broken = numbers.find(([, value]) => Number.isNaN(value));
  return broken ? { ...outcome, verdict: 'fail', summary: `${broken[0]} is NaN.` } : outcome;
}

/** Like `Promise.all`, but it rejects with the first failure in the list rather than the earliest in time. */
export async function allInOrder<T>(promises: Promise<T>[]): Promise<T[]> {
  for (const promise of promises) promise.catch(() => {});
  const values: T[] = [];
  for (const promise of promises) values.push(await promise);
  return values;
}
