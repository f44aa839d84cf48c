import { expect, test } from 'vitest';
import { deferred, isDeferred } from '../core/deferred.js';
import { digestOf } from './digest.js';
import { judgeCandidate } from './part.js';

test('the digest and the pictures of a comparison keep no array, and a huge one is not drawn', () => {
  const lengths = { t: 2, huge: 10_000_001, u: 3, v: 3, w: 3 };
  const [actual, data] = [1, 2].map((last) => ({
    kind: 'arrays',
    source: 'r',
    columns: Object.entries(lengths).map(([name, length]) =>
      deferred({ name }, length, () => ({ values: new Float64Array(length).fill(name === 't' ? 0 : last, -1) })),
    ),
  }));
  expect(digestOf(data)['maximum of w']).toBe(2);
  const { plots } = judgeCandidate({ file: { tolerances: { atol: 0 } }, actual, stored: { data } }).illustrate();
  expect(plots.map(({ y }) => y.label)).toEqual(['u', 'v']);
  expect([...actual.columns, ...data.columns].filter((column) => !isDeferred(column))).toEqual([]);
});
