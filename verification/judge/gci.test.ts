import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridConvergence } from './gci.js';

const onCells = (cells, values) =>
  gridConvergence(
    cells.map((count) => count ** -0.5),
    values,
  );

test('the first and third examples of Celik et al. 2008, Table 1', () => {
  expect(onCells([18000, 8000, 4500], [6.063, 5.972, 5.863])).toMatchObject({
    verdict: 'pass',
    order: expect.closeTo(1.534, 3),
    extrapolated: expect.closeTo(6.1685, 4),
    gci: expect.closeTo(0.02175, 5),
    warnings: [],
  });
  expect(onCells([18000, 4500, 980], [6.0042, 5.9624, 6.0909])).toMatchObject({
    order: expect.closeTo(1.5077, 4),
    extrapolated: expect.closeTo(6.0269, 4),
    gci: expect.closeTo(0.00472, 5),
    warnings: [expect.stringContaining('oscillate')],
  });
});

test('a pure power is recovered with its sign, for any ratios', () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((n) => n / 10);
  fc.assert(
    fc.property(
      tenths(11, 50),
      tenths(11, 50),
      tenths(-40, 60).filter((p) => p < 0 || p > 0.25),
      (r21, r32, p) => {
        const steps = [r21 * r32, 1, r21];
        const result = gridConvergence(
          steps,
          steps.map((h) => -3 + h ** p),
        );
        expect(result.order).toBeCloseTo(p, 6);
        const expected = { verdict: 'pass', extrapolated: expect.closeTo(-3, 6), gci: expect.closeTo(0.625, 6) };
        expect(result).toMatchObject(p > 0 ? expected : { verdict: 'fail', gci: NaN });
      },
    ),
    { seed: 1 },
  );
});

test.each([
  [[1, 2, 3], 'fail'],
  [[1, 3, 2], 'fail'],
  [[1, NaN, 3], 'fail'],
  [[1, 2, 6, Infinity], 'fail'],
  [[1, 2, 6, 0], 'pass'],
  [[1, 1, 3], 'inconclusive'],
  [[1, 2, 2], 'inconclusive'],
  [[1, 2], 'inconclusive'],
])('the values %s on doubling steps: %s', (values, verdict) => {
  expect(
    gridConvergence(
      values.map((_, k) => 2 ** k),
      values,
    ).verdict,
  ).toBe(verdict);
});

test('a ratio under 1.3 and a finest value of zero get a warning', () => {
  const warnings = (r) => gridConvergence([1, r, 2], [1, r * r, 4]).warnings;
  expect([warnings(1.29), warnings(1.31)]).toEqual([[expect.stringContaining('ratio')], []]);
  expect(gridConvergence([1, 2, 4], [0, 3, 15])).toMatchObject({ gci: NaN, uncertainty: expect.closeTo(1.25, 9) });
});
