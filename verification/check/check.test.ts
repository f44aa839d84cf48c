import { describe, expect, test } from 'vitest';
import { formatVtu } from '../formats/vtk/write.js';
import { TICKS, valueAt } from './parameters.js';
import { project, sh } from './suite.testkit.js';
import { fillIn } from './template.js';

const outcome = async (check, files) => (await project(check, files).verify())[0];
const prints = (text) => ['printf', '%s\\n', text];

test.each([
  ['log\n{"a": 9}\n{"a": 1, "b": 2}', 'a <= b', 'pass', 'holds'],
  ['{"a": 1, "b": 1}', 'a < b', 'fail', 'a is 1 and b is 1'],
  ['{"a": 3}', '0 <= a <= 2', 'fail', 'a <= 2 fails'],
  ['{"errors": {"L2": 1e-4}}', '2e-3 >= sqrt(errors.L2)/10', 'pass', 'holds'],
  ['a,b\n1,2\n5,2\n3,2', 'a <= b', 'fail', '2 of 3 rows: a is 5 and b is 2 in row 2'],
  ['{"a": [1, 4], "b": 3}', 'a <= b', 'fail', 'row 2'],
  ['{"a": NaN}', 'a <= 1', 'fail', 'a is NaN'],
  ['{"a": NaN}', '0*a <= 1', 'fail', 'a is NaN'],
  ['{"a": -Infinity}', 'a <= 1', 'fail', 'a is -Infinity'],
  ['{"a": null}', 'a <= 1', 'fail', 'a is empty'],
  ['{"a": "oops"}', 'a <= 1', 'fail', '"oops"'],
  ['{"final": 0}', 'finl <= 1', 'fail', 'did you mean "final"?'],
  ['a,b', 'a <= b', 'fail', 'no rows'],
  ['', 'a <= 1', 'fail', 'is empty'],
  ['{"a": 0}\n{"a": 5', 'a <= 1', 'fail', 'not valid JSON'],
])('output %j under "%s" is a %s', async (text, bound, verdict, words) => {
  expect(await outcome({ command: prints(text), bound })).toMatchObject({
    verdict,
    summary: expect.stringContaining(words),
  });
});

test.each([
  ['resolution,error\n[km],[m]\n8,1\n4,4\n2,16', 'fail'],
  ['resolution,error\n8 km,1\n4 km,4\n2 km,16', 'fail'],
  ['resolution,error\n8 km,16\n4 km,4\n2 km,1', 'pass'],
])('whole steps with a unit of length are sizes: %j is a %s', async (text, verdict) => {
  const order = { of: 'error', against: 'resolution', expect: 2 };
  expect((await outcome({ command: prints(text), order })).verdict).toBe(verdict);
});

test('a good result does not excuse a bad exit, nor a binary log spoil a good result', async () => {
  expect((await outcome({ command: sh('echo \'{"a": 0}\'; exit 1'), bound: 'a <= 1' })).verdict).toBe('fail');
  expect((await outcome({ command: sh('printf \'\\0\\377\\n{"a": 0}\''), bound: 'a <= 1' })).verdict).toBe('pass');
});

test.each([
  [[16, 4, 1], {}, 'pass'],
  [[4, 2, 1], {}, 'fail'],
  [[64, 8, 1], {}, 'fail'],
  [[64, 8, 1], { atLeast: true }, 'pass'],
  [[4, 2, 1], { dimension: 2 }, 'pass'],
  [[4, 1], {}, 'inconclusive'],
])('errors %j against a count, with %j: %s', async (e, options, verdict) => {
  const sweep = { e, cells: [10, 20, 40].slice(0, e.length) };
  const order = { of: 'error', against: 'cells', expect: 2, ...options };
  expect((await outcome({ command: prints('{"error": {e}}'), sweep, order })).verdict).toBe(verdict);
});

test('one judgement that fails decides, and the runs are kept as values', async () => {
  const check = { command: prints('{"error": {e}}'), sweep: { e: [16, 4, 1], h: [4, 2, 1] }, bound: 'error <= 10' };
  expect(await outcome({ ...check, order: { of: 'error', against: 'h', expect: 2 } })).toMatchObject({
    verdict: 'fail',
    summary:
      'error <= 10 fails on 1 of 3 rows: error is 16 at e = 16, h = 4. There the left side is 16 and the right 10.',
    values: { 'error at e = 4, h = 2': 4, 'order of error': expect.closeTo(2) },
  });
});

test('the runs of a sweep work at the same time', async () => {
  const meet = sh('touch {me}; until [ -f {you} ]; do sleep 0.01; done; echo \'{"a": 0}\'');
  const check = { command: meet, sweep: { me: ['x', 'y'], you: ['y', 'x'] }, timeout: 20, bound: 'a <= 1' };
  expect((await outcome(check)).verdict).toBe('pass');
});

test('a field is measured against a formula with parameters', async () => {
  const vtu = (n) => {
    const points = Array.from({ length: n + 1 }, (_, i) => i / n);
    const fields = [{ name: 'u', components: 1, values: points.map((x) => 3 * x * x) }];
    return formatVtu({ dim: 1, points, cells: points.slice(1).flatMap((_, i) => [i, i + 1]), nodesPerCell: 2, fields });
  };
  const files = Object.fromEntries([2, 4, 8].map((n) => [`${n}.vtu`, vtu(n)]));
  const check = (k) => ({
    command: ['cp', '{n}.vtu', '{out}/u.vtu'],
    result: '{out}/u.vtu',
    set: { k },
    sweep: { n: [2, 4, 8] },
    field: { name: 'u', exact: 'k*x^2' },
    order: { of: 'errorL2', against: 'h', expect: 2 },
  });
  expect((await outcome(check(3), files)).verdict).toBe('pass');
  expect((await outcome(check(2.9), files)).verdict).toBe('fail');
});

describe('a result at a fixed path', () => {
  test('is never an earlier run’s, which is put back', async () => {
    const { verify, read } = project({ command: ['true'], result: 'r.csv', bound: 'a <= 1' }, { 'r.csv': 'a\n0\n' });
    expect(await verify()).toMatchObject([{ verdict: 'fail', summary: 'true did not write r.csv.' }]);
    expect(read('r.csv')).toBe('a\n0\n');
  });

  test('is not overwritten by another run, even of a check that does not read it', async () => {
    const command = sh('echo \'{"a": {n}}\' | tee r.json; sleep 0.05');
    const bound = 'n <= a <= n';
    const { verify } = project([
      { id: 'file', command, result: 'r.json', sweep: { n: [1, 2, 3] }, bound },
      { id: 'printed', command, sweep: { n: [4, 5, 6] }, bound },
    ]);
    expect(await verify({ jobs: 6 })).toMatchObject([{ verdict: 'pass' }, { verdict: 'pass' }]);
  });
});

describe('forall', () => {
  const forall = { n: { min: 1, max: 100, integer: true }, dt: { min: 1e-3, max: 10, scale: 'log' } };

  test('shrinks a failure inside the range, alike for any number of jobs', async () => {
    const { verify } = project({ command: prints('{"a": {n}}'), forall, bound: 'abs(a - 50) >= 20' });
    const [[serial], [parallel]] = [await verify({ jobs: 1 }), await verify({ jobs: 4 })];
    expect(serial).toMatchObject({ verdict: 'fail', details: 'Counterexample: { n: 31, dt: 0.001 }' });
    expect({ ...parallel, seconds: 0 }).toEqual({ ...serial, seconds: 0 });
  });

  test('tries the corners, and shows the output of a crash', async () => {
    const command = sh('[ {n} -lt 100 ] || { echo tangled; exit 1; }; echo \'{"a": 0}\'');
    const { details } = await outcome({ command, forall, runs: 1, bound: 'a <= 1' });
    expect(details).toMatch(/n: 100, dt: 0.001[^]*\ntangled/);
  });

  test('gives up shrinking on a solver that hangs', async () => {
    const command = sh('[ {n} -lt 2 ] || sleep 100; echo \'{"a": 0}\'');
    const { summary } = await outcome({ command, forall, timeout: 0.3, bound: 'a <= 1' });
    expect(summary).toContain('time limit');
  });

  test('covers a range evenly on its scale', () => {
    expect([0, 0.25, 0.5, 1].map((share) => valueAt(forall.dt, share * TICKS))).toEqual([1e-3, 1e-2, 0.1, 10]);
    expect([1, 0.4 * TICKS, TICKS - 1].map((tick) => valueAt({ min: 0.5, max: 3, integer: true }, tick))).toEqual([
      1, 2, 3,
    ]);
  });
});

test('only a parameter’s own braces are filled in', () => {
  expect(fillIn('{"a":{"b":{n}}} {{n}} ${HOME} {m}', { n: 2, m: '{n}' })).toBe('{"a":{"b":2}} {n} ${HOME} {n}');
});

test('a property whose command takes no random parameter is refused', async () => {
  const made = project({ command: ['echo', '{"u": 0}'], forall: { dt: { min: 1, max: 2 } }, bound: 'u <= 1' });
  await expect(made.verify()).rejects.toThrow('takes none of the random parameters');
});

test('the report says so when only the last of several JSON lines is read', async () => {
  const [{ tables }] = await project({ command: ['echo', '{"u": 9}\n{"u": 0}'], bound: 'u <= 1' }).verify();
  expect(tables.at(-1).rows).toEqual([['standard output', expect.stringContaining('last line of JSON alone')]]);
});

test('columns may be chosen by number over several runs, as in one table', async () => {
  const files = Object.fromEntries([0.4, 0.2, 0.1].map((h) => [`${h}.csv`, `a,b\n${h},${h * h}\n`]));
  const order = { against: '1', of: '2', expect: 2 };
  expect((await project({ files: Object.keys(files), order }, files).verify())[0].verdict).toBe('pass');
});
