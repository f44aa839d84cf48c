// The same data and the same question get the same verdict, measures and warnings by every route.
import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { run } from './cli/check/commands.testkit.js';
import { gridConvergence, judgeMatch, judgeOrder } from './index.js';
import { project } from './verification/check/suite.testkit.js';
import { flagOf } from './verification/core/options.js';
import './vitest.js';

const csv = (names, rows) => [names, ...rows].map((row) => `${row.join(',')}\n`).join('');
const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const among = fc.constantFrom;

function flagsOf(options) {
  const texts = (value) =>
    value.constructor === Object ? Object.entries(value).map((pair) => pair.join('=')) : [value].flat();
  return Object.entries(options).flatMap(([key, value]) =>
    value === true ? flagOf(key) : texts(value).map((text) => `${flagOf(key)}=${text}`),
  );
}

/** What must agree. Where the other routes refuse, a suite fails the check and measures nothing. */
async function gist(ask, folder) {
  try {
    const { verdict, measures, warnings = [] } = await ask();
    return JSON.parse(JSON.stringify({ verdict, measures, warnings }).replaceAll(`${folder}/`, ''));
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return { verdict: 'fail', measures: [], warnings: [] };
  }
}

/** `routesOf` gives the files, the suite's checks and the other routes. All the `verdicts` must come up. */
async function agree(arbitrary, routesOf, verdicts, numRuns = 60) {
  const seen = new Set();
  const property = fc.asyncProperty(arbitrary, async (drawn) => {
    const { files, checks, routes, matcher } = routesOf(drawn);
    const made = project(
      checks.map((check, k) => ({ id: `c${k}`, ...check })),
      files,
    );
    const parts = await made.verify({ jobs: 1 });
    const first = await gist(() => parts[0], made.folder);
    for (const ask of [...parts.map((part) => () => part), ...routes])
      expect(await gist(() => ask(made.path), made.folder)).toEqual(first);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    if (matcher && first.verdict !== 'pass') expect(() => matcher(made.path)).toThrow();
    else if (matcher) matcher(made.path);
    if (matcher && first.verdict === 'pass') expect(warn.mock.calls).toHaveLength(first.warnings.length);
    warn.mockRestore();
    seen.add(first.verdict).add(first.warnings.length > 0 && 'warned');
  });
  await fc.assert(property, { seed: 20, numRuns });
  expect([...seen]).toEqual(expect.arrayContaining(verdicts));
}

const ladders = fc.record({
  step: among('h', 'cells', 'N', 'k', 'mesh size'),
  ratio: among(2, 4, 1.2),
  count: fc.integer({ min: 2, max: 5 }),
  order: among(1, 2, 2, -1),
  digits: among(2, 12),
});

function tableOf({ step, ratio, count, order, digits }, name, limit) {
  const counts = Array.from({ length: count }, (_, k) => Math.round(10 * ratio ** k));
  return csv(
    [step, name],
    counts.map((n) => [step === 'h' ? 1 / n : n, (limit + 3 * n ** -order).toPrecision(digits)]),
  );
}

const readings = { dimension: among(1, 2), againstIs: among('size', 'count') };

test('an order of a table', () => {
  const options = some({
    ...readings,
    of: among('error'),
    atLeast: among(true),
    tolerance: among(0.01, 1.1),
    floor: among(1e-3),
  });
  const routesOf = ([ladder, given, expected]) => {
    const order = { ...given, expect: expected, ...(given.of && { against: ladder.step }) };
    return {
      files: { 't.csv': tableOf(ladder, 'error', 0) },
      checks: [
        { files: 't.csv', order },
        { command: ['cat', 't.csv'], order },
      ],
      routes: [
        (path) => run('order', path('t.csv'), ...flagsOf(order), '--json'),
        (path) => judgeOrder(path('t.csv'), expected, order),
      ],
      matcher: (path) => expect(path('t.csv')).toConvergeAtOrder(expected, order),
    };
  };
  return agree(fc.tuple(ladders, options, among(1, 2)), routesOf, ['pass', 'fail', 'inconclusive'], 150);
});

test('a grid convergence index', () => {
  const routesOf = ([ladder, gci]) => ({
    files: { 't.csv': tableOf(ladder, 'drag', 5) },
    checks: [{ files: 't.csv', gci }],
    routes: [(path) => run('gci', path('t.csv'), ...flagsOf(gci), '--json')],
  });
  expect(gridConvergence([4, 2, 1], [26, 14, 11]).verdict).toBe('pass');
  return agree(fc.tuple(ladders, some({ ...readings, atMost: among(1e-3) })), routesOf, [
    'pass',
    'fail',
    'inconclusive',
    'warned',
  ]);
});

test('a comparison', () => {
  const options = some({
    rtol: among(1e-2, { u: 1e-2 }),
    ignore: among(['v']),
    key: among('x'),
    upTo: among({ u: 'sign' }),
    norm: among('l2'),
  });
  const table = ({ u, v, reversed, seconds }) => {
    const rows = [1, 2, 3].map((x) => [x, u * x * x, v / x]);
    return `${csv(['x', 'u', 'v'], reversed ? rows.reverse() : rows)}${seconds ? `wall time = ${seconds} s\n` : ''}`;
  };
  const results = fc.record({
    u: among(1, 1, 1.001, -1),
    v: among(1, 1, 2),
    reversed: among(false, false, true),
    seconds: among(0, 3),
  });
  const routesOf = ([result, given]) => ({
    files: { 'a.csv': table(result), 'g.csv': table({ u: 1, v: 1, seconds: result.seconds && 2 }) },
    checks: [{ files: 'a.csv', golden: { file: 'g.csv', ...given } }],
    routes: [
      (path) => run('compare', path('a.csv'), path('g.csv'), ...flagsOf(given), '--json'),
      (path) => judgeMatch(path('a.csv'), path('g.csv'), given),
    ],
    matcher: (path) => expect(path('a.csv')).toMatchGolden(path('g.csv'), given),
  });
  return agree(fc.tuple(results, options), routesOf, ['pass', 'fail', 'warned']);
});

const COUNTS = [16, 32, 64];
const WAVE = 'sin(3*pi*x) + x^2';

/** A first-order error of size 0.004 hides behind the interpolation error. */
function waves(size, order) {
  const wave = (n) =>
    Array.from({ length: n + 1 }, (_, k) => k / n).map((x) => [
      x,
      Math.sin(3 * Math.PI * x) + x * x + (size * Math.sin(Math.PI * x)) / n ** order,
    ]);
  return Object.fromEntries(COUNTS.map((n) => [`u${n}.csv`, csv(['x', 'u'], wave(n))]));
}

test('an order of a field', () => {
  const fields = among({ name: 'u', exact: WAVE }, { pde: '-laplacian(u)', define: { u: WAVE } });
  const options = some({ of: among('errorL2', 'errorL2', 'errorNodal', 'errorMax'), atLeast: among(true) });
  const routesOf = ([size, power, field, given]) => {
    const [files, order] = [waves(size, power), { ...given, expect: 2 }];
    const by = (command) => (path) =>
      run(command, ...Object.keys(files).map(path), ...flagsOf({ ...field, ...order }), '--json');
    return {
      files,
      checks: [
        { files: Object.keys(files), field, order },
        { command: ['cat', 'u{n}.csv'], sweep: { n: COUNTS }, field, order },
      ],
      routes: field.pde ? [by('field'), by('diagnose')] : [by('field')],
    };
  };
  return agree(fc.tuple(among(0.004, 5), among(1, 2), fields, options), routesOf, ['pass', 'fail', 'warned'], 30);
});

test('a warning on a pass reaches the terminal and every report', async () => {
  const files = waves(0.004, 1);
  const check = { files: Object.keys(files), field: { name: 'u', exact: WAVE }, order: { of: 'errorL2', expect: 2 } };
  const { suite, path } = project(check, files);
  const { stdout } = await execa('node', ['dist/cli/main.js', 'verify', suite, '--out', path('out')]);
  const reports = ['summary.md', 'junit.xml', 'report.html'].map((name) => readFileSync(path(`out/${name}`), 'utf8'));
  for (const text of [stdout, ...reports]) expect(text).toContain('The nodal values lag behind');
});
