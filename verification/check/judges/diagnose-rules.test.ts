import { expect, test } from 'vitest';
import { diagnosed, heat, line, meshOf, STEADY, steady, steadyLevel, thomas, wave } from './rod.testkit.js';

function sweeps(rows) {
  const u = rows.map(() => 0);
  for (let sweep = 0; sweep < 1000; sweep++)
    rows.forEach(([below, diagonal, above, right], i) => {
      u[i] = (right - below * (u[i - 1] ?? 0) - above * (u[i + 1] ?? 0)) / diagonal;
    });
  return u;
}
const block = (x) => (x > 0.29 && x < 0.46 ? 0 : 1);

test.each([
  ['none', /order holds/, () => steady()],
  ['none', /order holds/, () => steady({ upwind: 1 }, undefined, 1)],
  ['none', /order holds/, () => heat({ lastOnly: true })],
  ['none', /order holds/, () => wave()],
  ['output', /is (100|99.99) times/, () => steady({ write: (u) => 100 * u })],
  ['output', /constant, 273.1/, () => steady({ write: (u) => u + 273.1 })],
  ['output', /shifted by -0.006/, () => steady({ shift: 0.5 })],
  ['output', /x reversed/, () => steady({ solve: (rows) => thomas(rows).reverse() })],
  ['output', /0.015\d earlier/, () => heat({ early: 1, lastOnly: true })],
  ['solver', /stops early/, () => steady({ solve: sweeps })],
  ['solver', /single precision/, () => steady({ solve: (rows) => thomas(rows, Math.fround) }, [100, 400, 1600])],
  ['initial', /off by up to 0.2, at \(0.5/, () => heat({ start: 1.2 })],
  ['initial', /only decays/, () => heat({ start: 1.2, lastOnly: true })],
  ['initial', /initial velocity/, () => wave({ velocity: 1 })],
  ['term', /-1.00\d × the term b\*dx\(u\), so that has the wrong sign/, () => steady({ drift: -1 })],
  ['term', /× the term u\b/, () => heat({ decay: 2, lastOnly: true })],
  ['extra-term', /extra 2 × u /, () => steady({ mass: 2 })],
  ['extra-term', /extra 0.3 × dt\(u\)/, () => wave({ damping: 0.3 })],
  ['region', /0.3\d* ≤ x ≤ 0.4/, () => steady({ load: block })],
  ['boundary', /boundary x = 1/, () => steady({ end: 1.5 })],
  ['time', /the forcing taken 0.0078 too early/, () => heat({ level: 0 })],
  ['time', /first step/, () => wave({ acceleration: 0 })],
  ['scheme', /only to order (1|0.9)/, () => steady({ upwind: 1 })],
  ['unknown', /no factor explains it/, () => steady({ load: (x) => 1 + Math.sin(9 * x) })],
  ['time', /first step with the wrong acceleration/, () => wave({ acceleration: 0, lastOnly: true })],
  ['initial', /bump in the initial velocity/, () => wave({ velocity: 1, lastOnly: true })],
  ['extra-term', /extra 0.(3|29)\d* × dt\(u\)/, () => wave({ damping: 0.3, lastOnly: true })],
  ['unknown', /ten or more times|whole run/, () => wave({ damping: 1, velocity: 0.3, lastOnly: true })],
])('%s: %s', (cause, words, run) => {
  expect(run()).toMatchObject({ cause, summary: expect.stringMatching(words) });
});

/** Levels that hold a formula in place of a solver's result, with an error of second order. */
const written = (dim, formula, time) =>
  [12, 24, 48].map((n) => {
    const places =
      dim === 1 ? Array.from(line(n), (x) => [x]) : [...line(n)].flatMap((y) => Array.from(line(n), (x) => [x, y]));
    return meshOf(
      Array(dim).fill(line(n)),
      places.map(([x, y]) => formula(x, y, 1 / n) + (0.1 * x * (1 - x)) / n ** 2),
      time,
    );
  });
const of = (field, levels) => diagnosed(field, levels).facts().diagnosis;

test('where the output and a term fit alike, both are named', () => {
  const { cause, summary } = of(
    { pde: '-laplacian(u) + 3*u', define: ['u=sin(pi*x)'] },
    written(1, (x) => 0.8 * Math.sin(Math.PI * x)),
  );
  expect([cause, summary]).toEqual([
    'unknown',
    expect.stringMatching(/scaled by 0.8.*the equation has.*better solution/),
  ]);
});

// On x = 1 the value is t² and the flux 3t². By d'Alembert, what is wrong in either runs inwards at speed 1.
test.each([
  ['value', (age) => 0.1 * age ** 2],
  ['flux', (age) => 0.1 * age ** 3],
])('one time of a wave shows a wrong %s at a side', (name, error) => {
  const levels = written(1, (x) => x ** 3 * 0.7 ** 2 + error(Math.max(0, x - 0.3)), 0.7);
  expect(of({ pde: 'dt(dt(u)) - laplacian(u)', define: ['u=x^3*t^2'] }, levels)).toMatchObject({
    cause: 'boundary',
    summary: expect.stringContaining(`on the ${name} at x = 1`),
  });
});

test('a free level that is pinned to zero is no mistake', () => {
  const { cause, summary } = of(
    { pde: '-laplacian(u)', define: ['u=cos(pi*x)'] },
    written(1, (x) => Math.cos(Math.PI * x) - 1),
  );
  expect([cause, summary]).toEqual(['unknown', expect.stringContaining('--up-to constant')]);
});

test('a plane operator in an axisymmetric problem lacks its part with 1/x', () => {
  // The axisymmetric Laplacian of x² + x⁴ + y³ is 4 + 16x² + 6y, which is the plane one of this field.
  const field = { pde: '-laplacian(u)', define: ['u=x^2 + x^4 + y^3'], axisymmetric: true };
  expect(
    of(
      field,
      written(2, (x, y) => 2 * x * x + (4 / 3) * x ** 4 + y ** 3),
    ).summary,
  ).toMatch(/axisymmetric part.*missing/);
});

test('the error map marks a region', () => {
  const inRod = diagnosed(
    STEADY,
    [20, 40, 80].map((n) => steadyLevel(n, { load: block })),
  );
  expect(inRod.illustrate().plots[0].bands).toMatchObject([
    { from: expect.closeTo(0.3, 1), to: expect.closeTo(0.45, 1) },
  ]);
  // A kink along x = 0.5 is a source on that seam.
  const seam = written(2, (x, y, h) => Math.sin(2 * x + y) + h * Math.min(x, 1 - x));
  const [{ panels }] = diagnosed({ pde: '-laplacian(u)', define: ['u=sin(2*x + y)'] }, seam).illustrate().plots;
  expect(panels[0].region.slice(0, 2)).toEqual([expect.closeTo(0.48, 1), expect.closeTo(0.52, 1)]);
});

test('a solution that the scheme reproduces has no cause, though its round-off grows', () => {
  const levels = [12, 24, 48].map((n) =>
    meshOf(
      [line(n)],
      line(n).map((x, i) => 1 + x + 1e-16 * n * n * Math.sin(i * i)),
    ),
  );
  expect(of({ pde: '-laplacian(u)', define: ['u=1 + x'] }, levels)).toMatchObject({
    cause: 'unknown',
    summary: expect.stringContaining('exact to round-off'),
  });
});

test('a pressure of the wrong sign is a term, also where the equations are written by components', () => {
  const [us, vs, ps] = [
    (x, y) => Math.sin(2 * x + y),
    (x, y) => -2 * Math.sin(2 * x + y),
    (x, y) => -Math.exp(x) * Math.cos(3 * y),
  ].map((f) => written(2, f));
  const levels = us.map((level, k) => ({
    ...level,
    columns: [level.columns[0], { ...vs[k].columns[0], name: 'v' }, { ...ps[k].columns[0], name: 'p' }],
  }));
  const pde = ['-laplacian(u) + dx(p)', '-laplacian(v) + dy(p)', 'dx(u) + dy(v)'];
  expect(of({ pde, define: ['u=sin(2*x + y)', 'v=-2*u', 'p=exp(x)*cos(3*y)'] }, levels).cause).toBe('term');
});

test('a stray spot does not stretch the box of a region', () => {
  const load = (x) => (Math.abs(x - 0.8) < 0.001 ? 0.65 : x > 0.29 && x < 0.46 ? 0 : 1);
  // The forcing that the block lacks vanishes at x = 0.45, so the residual ends before that.
  expect(steady({ load }, [40, 80, 160]).region.high[0]).toBeCloseTo(0.42, 1);
});
