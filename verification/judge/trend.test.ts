import { describe, expect, test } from 'vitest';
import { DEFAULT_SENSITIVITY, hasMoved, isRegression } from './change.js';
import { findRegressions } from './regressions.js';
import { findRunTimeTrends, findTrends } from './trend.js';

const sequence = (length, term) => Array.from({ length }, (_, k) => term(k));
const spans = (trends) => trends.map(({ kind, from, to }) => `${kind} ${from}-${to}`);
const found = (values) => spans(findTrends(values, DEFAULT_SENSITIVITY));

/** Seeded numbers that are close to normal, with a standard deviation of 1. */
function scatter(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return () => sequence(12, uniform).reduce((sum, value) => sum + value) - 6;
}

test('a check regresses when it fails, is gone or stops applying', () => {
  for (const after of ['fail', 'inconclusive', 'not-applicable', 'absent', 'refuted'])
    expect(isRegression('pass', after)).toBe(true);
  for (const change of ['refuted not-applicable', 'fail absent', 'absent fail', 'not-applicable fail'])
    expect(isRegression(...change.split(' '))).toBe(true);
  for (const change of ['fail fail', 'fail pass', 'absent pass', 'absent not-applicable', 'fail inconclusive'])
    expect(isRegression(...change.split(' '))).toBe(false);
});

test('a move is judged from both sides of the tolerance and of the floor', () => {
  const moved = (before, after) => hasMoved(before, after, DEFAULT_SENSITIVITY);
  expect([moved(1, 1 + 1.1e-8), moved(1e-12, 1e-9), moved(0, 2e-13), moved(1, NaN)]).toEqual([true, true, true, true]);
  expect([moved(1, 1 + 0.9e-8), moved(1e-16, 9e-14), moved(NaN, NaN)]).toEqual([false, false, false]);
});

test('a regression lasts until the check is well again', () => {
  expect(findRegressions(['absent', 'pass', 'fail', 'not-applicable', 'fail', 'pass', 'absent'])).toEqual([
    { start: 2, before: 'pass', after: 'fail', recovered: 5 },
    { start: 6, before: 'pass', after: 'absent' },
  ]);
  expect(findRegressions(['fail', 'absent'])).toEqual([{ start: 0, before: 'absent', after: 'fail' }]);
});

describe('numbers that repeat exactly', () => {
  test('rounding is no event, and a step is placed exactly', () => {
    expect(found(sequence(50, (k) => 1 + 1e-15 * (k % 3)))).toEqual([]);
    expect(found([1, 1, 1, 1.001, 1.001, 1])).toEqual(['step 2-3', 'step 4-5']);
  });

  test('moves that each pass add up to a drift', () => {
    expect(found(sequence(30, (k) => 1 + 2e-9 * k))).toEqual(['drift 0-29']);
    expect(found(sequence(4, (k) => 1 + 2e-9 * k))).toEqual([]);
    expect(found(sequence(30, (k) => 1 + 1e-3 * Math.floor(k / 3)))).toEqual(['drift 2-27']);
  });

  test('a breakage in the middle of a drift neither hides it nor counts towards it', () => {
    const values = sequence(12, (k) => 1 + 1e-4 * k + (k >= 6 ? 5 : 0));
    expect(found(values)).toEqual(['drift 0-11', 'step 5-6']);
    expect(findTrends(values, DEFAULT_SENSITIVITY)[0].after).toBeCloseTo(1.001, 9);
    expect(found(sequence(12, (k) => 1 + 1e-4 * k + (k === 6 ? 5 : 0)))).toEqual([
      'drift 0-11',
      'step 5-6',
      'step 6-7',
    ]);
  });

  test('a leap is a step, even after a drift away from zero', () => {
    expect(found([0, 0.1, 0.2, 0.3, 0.3, 1e6])).toEqual(['drift 0-3', 'step 4-5']);
  });

  test('steps that are far apart are no drift', () => {
    expect(found(sequence(200, (k) => 1 + Math.floor(k / 50)))).toEqual(['step 49-50', 'step 99-100', 'step 149-150']);
  });
});

describe('numbers that scatter', () => {
  const noise = scatter(12345);

  test('scatter alone is no event', () => {
    for (let trial = 0; trial < 50; trial++) expect(found(sequence(300, () => 1 + 1e-4 * noise()))).toEqual([]);
  });

  test('a step and a drift show through it', () => {
    expect(found(sequence(100, (k) => 1 + 1e-4 * noise() + (k >= 40 ? 2e-3 : 0)))).toEqual(['step 39-40']);
    expect(found(sequence(100, (k) => 1 + 1e-4 * (noise() + 0.2 * k)))).toEqual(['drift 0-99']);
  });

  test('run times raise no alarm for a busy machine, a lone spike or a fraction of a second', () => {
    const busy = (k) => 10 * Math.exp(0.25 * noise()) * (k % 97 === 50 ? 8 : 1);
    for (let trial = 0; trial < 20; trial++) expect(findRunTimeTrends(sequence(1000, busy))).toEqual([]);
    expect(findRunTimeTrends(sequence(40, (k) => (k < 20 ? 0.1 : 0.6)))).toEqual([]);
    expect(findRunTimeTrends([5, 5.1, 20])).toEqual([]);
  });

  test('a lasting slowdown is found, whether sudden or slow', () => {
    const timed = (seconds) => spans(findRunTimeTrends(sequence(60, (k) => seconds(k) * Math.exp(0.05 * noise()))));
    expect(timed((k) => (k < 20 ? 2 : 6))).toEqual(['step 19-20']);
    expect(timed((k) => 2 * 1.02 ** k)).toEqual(['drift 0-59']);
  });
});
