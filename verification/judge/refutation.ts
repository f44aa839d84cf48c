import type { Measure, Outcome } from '../core/results.js';
import { atLeast, atMost } from './measure.js';

/** The measure of the opposite claim. */
function opposite({ name, value, relation, limit, target = 0, holds, noisy }: Measure): Measure {
  const measure =
    relation === 'within'
      ? atLeast(`miss of ${name}`, Math.abs(value - target), limit)
      : (relation === '<=' ? atLeast : atMost)(name, value, limit);
  return { ...measure, holds: !holds, ...(noisy && { noisy }) };
}

/** Of a statement that is expected to be false. Only numbers that break it are a counterexample, and a crash is none. */
export function refutation(outcome: Outcome): Outcome {
  const { hint, ...evidence } = outcome;
  const measures = outcome.measures.filter(({ value, limit }) => Number.isFinite(value - limit));
  const broken = measures.filter(({ holds }) => !holds);
  if (outcome.verdict === 'pass') {
    const summary = `It was expected to be false, but there is no counterexample: ${outcome.summary}`;
    return { ...evidence, verdict: 'fail', summary, measures: measures.map(opposite) };
  }
  if (outcome.verdict !== 'fail') return outcome;
  if (broken.length === 0) return { ...outcome, hint: hint ?? 'A run without a finite result is no counterexample.' };
  return { ...evidence, verdict: 'refuted', measures: broken.map(opposite) };
}
