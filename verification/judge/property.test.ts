import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atMost } from './measure.js';
import { checkProperty, propertyOutcome } from './property.js';

const numbers = fc.integer({ min: 0, max: 10_000 });
const options = { seed: 7, runs: 50 };

test('a true property reports its runs and its tightest measure', () => {
  const seen = [];
  const result = checkProperty(numbers, (n) => (seen.push(n), atMost('n', n, 20_000)), options);
  expect(result).toMatchObject({ runs: 50, measures: [{ value: Math.max(...seen), noisy: true }] });
  expect(propertyOutcome(result).verdict).toBe('pass');
});

test.each([
  ['a broken measure', (n) => atMost('n', n, 99), 'n is 100, but must be at most 99.'],
  ['a NaN', (n) => atMost('n', n < 100 ? 0 : NaN, 1), 'n is NaN, but must be at most 1.'],
  ['no measure', (n) => (n < 100 ? [atMost('n', 0, 1)] : []), 'Nothing was measured.'],
  ['an error', (n) => atMost('n', n < 100 ? 0 : 'x'.repeat(-n).length, 1), 'Invalid count value: -100'],
])('%s shrinks to the smallest failure', (_, trial, cause) => {
  const result = checkProperty(numbers, trial, options);
  expect(result.failure).toMatchObject({ counterexample: 100, cause });
  expect(propertyOutcome(result)).toMatchObject({ verdict: 'fail', details: 'Counterexample: 100' });
});

test('the seed decides the cases', () => {
  const drawn = (seed) => {
    const seen = [];
    checkProperty(numbers, (n) => (seen.push(n), atMost('zero', 0, 1)), { seed, runs: 10 });
    return seen;
  };
  expect(drawn(1)).toEqual(drawn(1));
  expect(drawn(1)).not.toEqual(drawn(2));
});

test('shrinking stops at its budget, on a case that does fail', () => {
  let trials = 0;
  const result = checkProperty(numbers, (n) => (trials++, atMost('n', n, 99)), { ...options, maxShrinks: 3 });
  expect(trials).toBeLessThanOrEqual(result.runs + 3);
  expect(result.measures).toMatchObject([{ value: result.failure.counterexample, holds: false }]);
});

test('a precondition that nothing meets is no pass', () => {
  expect(() => checkProperty(numbers, () => (fc.pre(false), []), options)).toThrow('precondition');
});
