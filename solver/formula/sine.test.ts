import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sines } from './sine.js';

const nearZeros = fc.integer({ min: -1000, max: 1000 }).map((k) => (k * Math.PI) / 2);
const even = fc.integer({ min: -1e9, max: 1e9 }).map((k) => k / 1e8);

test('sines and cosines are those of Math, to two roundings of their own size', () => {
  fc.assert(
    fc.property(fc.oneof(fc.double(), nearZeros, even), fc.constantFrom(0, 1), (x, quarters) => {
      const out = new Float64Array(1);
      sines(out, 0, Float64Array.of(x), 0, 1, quarters);
      const exact = quarters ? Math.cos(x) : Math.sin(x);
      // The three parts give π/2 to 32 digits, which shows only at a zero.
      if (Number.isNaN(exact)) expect(out[0]).toBeNaN();
      else
        expect(Math.abs(out[0] - exact)).toBeLessThanOrEqual(
          2 * Number.EPSILON * Math.abs(exact) + 1e-32 * Math.abs(x),
        );
    }),
    { seed: 1, numRuns: 5000 },
  );
});
