import { expect, test } from 'vitest';
import { project } from '../suite.testkit.js';

/** u is of order 2, and the error of v is `errorOfV(h)`. */
async function outcomeOf(errorOfV, keys, header = 'x,u,v') {
  const files = [16, 32, 64].map((n) => {
    const rows = Array.from({ length: n + 1 }, (_, k) => k / n).map((x) =>
      [x, Math.sin(3 * x) + Math.cos(x) / n ** 2, Math.exp(x) + errorOfV(1 / n) * Math.cos(x)].join(),
    );
    return [`${n}.csv`, [header, ...rows].join('\n')];
  });
  const field = { pde: ['-laplacian(u) + u', '-laplacian(v) + 2*v - u'], define: { u: 'sin(3*x)', v: 'exp(x)' } };
  const check = { files: files.map(([name]) => name), field, ...keys };
  return (await project(check, Object.fromEntries(files)).verify())[0];
}

const u = { of: 'u.errorNodal', expect: 2 };
const v = (order) => ({ of: 'v.errorNodal', expect: order });

test.each([
  ['each has its own order', (h) => h, [u, v(1)], 'pass'],
  ['the second misses its own', (h) => h, [u, v(2)], 'fail'],
  ['the second is not named, and stalls', (h) => 0.01 + h * h, u, 'fail'],
  ['the first is not named', (h) => h, v(1), 'pass'],
  ['no error is named, so the order is that of both', (h) => h, { expect: 2 }, 'fail'],
])('%s', async (_, errorOfV, order, verdict) => {
  expect((await outcomeOf(errorOfV, { order })).verdict).toBe(verdict);
});

test('an unknown that no order names need only converge, and a warning says if it is slower', async () => {
  expect(await outcomeOf((h) => h, { order: u })).toMatchObject({
    verdict: 'pass',
    warnings: [expect.stringContaining('No order names v')],
  });
});

test('a bound can name the error of each unknown', async () => {
  const { measures } = await outcomeOf((h) => h, { bound: ['v.errorMax <= 1', 'u.errorMax <= errorMax'] });
  expect(measures.map(({ holds }) => holds)).toEqual([true, true]);
  expect(measures[0].value).toBeCloseTo(1 / 16);
});

test('an unknown that the result holds under another name is not dropped in silence', async () => {
  const { warnings } = await outcomeOf(() => 1, { order: u }, 'x,u,speed');
  expect(warnings.join()).toMatch(/has no field "v", so that is not judged.*speed/);
});
