import { expect, test } from 'vitest';
import { atLeast, atMost, conclude, refute, within } from './measure.js';
import { brief } from '../core/format-number.js';

test('each relation holds up to its limit and not past it', () => {
  expect([atMost('a', 1, 1), atLeast('a', 1, 1), within('a', 2.5, 2, 0.5)].map((m) => m.holds)).toEqual([
    true,
    true,
    true,
  ]);
  const past = [atMost('a', 1.001, 1), atLeast('a', 0.999, 1), within('a', 2.501, 2, 0.5), within('a', 1.499, 2, 0.5)];
  expect(past.filter((m) => m.holds || !(m.margin < 0))).toEqual([]);
});

test('the margin is the unused share of the allowance', () => {
  expect(atMost('a', 1, 4).margin).toBe(0.75);
  expect(atLeast('a', 4, 1).margin).toBe(0.75);
  expect(within('a', 2.125, 2, 0.5).margin).toBe(0.75);
});

test.each([NaN, Infinity, -Infinity])('%s never holds, as a value or as a limit', (bad) => {
  const all = [
    atMost('a', bad, 1),
    atMost('a', 1, bad),
    atLeast('a', bad, 1),
    atLeast('a', 1, bad),
    within('a', bad, 1, 1),
  ];
  expect(all.filter((m) => m.holds)).toEqual([]);
});

test('a verdict needs every hypothesis and every measure', () => {
  const good = atMost('good', 0, 1);
  const bad = atMost('bad', 2, 1);
  const unmet = [{ name: 'A4', holds: false, evidence: 'χ is too small' }];
  expect(conclude({ summary: 'fine', measures: [good] }).verdict).toBe('pass');
  expect(conclude({ summary: 'fine', measures: [] }).verdict).toBe('inconclusive');
  expect(conclude({ summary: 'fine', measures: [good, bad] })).toMatchObject({
    verdict: 'fail',
    summary: 'bad is 2, but must be at most 1.',
  });
  expect(conclude({ summary: 'fine', measures: [good], hypotheses: unmet }).verdict).toBe('not-applicable');
  expect(refute({ summary: 'false', measures: [good] }).verdict).toBe('refuted');
  expect(refute({ summary: 'false', measures: [bad] }).verdict).toBe('fail');
  expect(refute({ summary: 'false', measures: [good], hypotheses: unmet }).verdict).toBe('not-applicable');
});

test('brief numbers drop idle zeros', () => {
  expect([1.5e-7, 1e-13, 2e6, 12345.6, 0.25].map((value) => brief(value))).toEqual([
    '1.5e-7',
    '1e-13',
    '2e6',
    '12350',
    '0.25',
  ]);
});
