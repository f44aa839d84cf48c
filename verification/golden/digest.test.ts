import { expect, test } from 'vitest';
import { deferred, isDeferred } from '../core/deferred.js';
import { digestOf } from './digest.js';
import { judgeCandidate } from './part.js';

test('the digest and the pictures of a comparison keep no large array', () => {
  // Past ten million values, a comparison tries no other options, for which it would keep them.
  const length = 3_400_000;
  const sides = [1, 2].map((value) => ({
    kind: 'arrays',
    source: 'u',
    columns: ['u', 'v', 'w'].map((name) =>
      deferred({ name }, length, () => ({ values: new Float64Array(length).fill(value, -1) })),
    ),
  }));
  expect(digestOf(sides[1])['maximum of w']).toBe(2);
  expect(
    judgeCandidate({ file: { tolerances: { atol: 0 } }, actual: sides[0], stored: { data: sides[1] } }).illustrate()
      .plots,
  ).toHaveLength(2);
  expect(sides.flatMap(({ columns }) => columns.slice(1).map(isDeferred))).toEqual([true, true, true, true]);
});
