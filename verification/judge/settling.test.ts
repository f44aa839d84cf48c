import fc from 'fast-check';
import { expect, test } from 'vitest';
import { powerOf, trendOf } from './settling.js';

const seeded = { seed: 21, numRuns: 300 };
const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);
/** A list that runs to ∞ or to 0, and how far along it each value is. */
const lists = fc
  .record({ factor: fc.constantFrom(2, 3, 4, 10), count: fc.integer({ min: 5, max: 8 }), sign: fc.constantFrom(1, -1) })
  .map(({ factor, count, sign }) => {
    const sizes = Array.from({ length: count }, (_, k) => factor ** (k + 1));
    return { sizes, values: sizes.map((size) => size ** sign), sign };
  });

test('a power grows, and its exponent is found', () => {
  fc.assert(
    fc.property(lists, between(0.1, 2), ({ sizes, values, sign }, power) => {
      const constants = sizes.map((size) => 1e-7 * size ** power);
      expect(trendOf(values, constants).state).toBe('grows');
      expect(powerOf(values, constants)).toBeCloseTo(sign * power);
    }),
    seeded,
  );
});

test('a logarithm grows, also beside a larger constant', () => {
  fc.assert(
    fc.property(lists, between(0, 100), ({ sizes, values }, offset) => {
      const constants = sizes.map((size) => offset + Math.log(size));
      expect(trendOf(values, constants).state).toBe('grows');
    }),
    seeded,
  );
});

test('increments that shrink by 0.7 a step or faster settle', () => {
  fc.assert(
    fc.property(lists, between(0.1, 0.7), ({ values }, ratio) => {
      const constants = values.map((_, k) => 2 - ratio ** k);
      expect(trendOf(values, constants).state).toBe('settles');
    }),
    seeded,
  );
});

test.each([
  ['a logarithm of a logarithm', [16, 32, 64, 128, 256, 512].map((n) => Math.log(Math.log(n)))],
  ['a jump at the end', [1, 1, 1, 1, 1, 1.5]],
  ['growth on every other value', [1, 1, 2, 2, 3, 3]],
])('%s does not settle', (_, constants) => {
  expect(trendOf([16, 32, 64, 128, 256, 512], constants).state).not.toBe('settles');
});
