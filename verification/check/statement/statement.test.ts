import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.js';
import { loadSuite } from '../load.js';
import { project, sh } from '../suite.testkit.js';

const one = { command: sh('echo one=1') };
const table = (text) => ({ command: ['printf', text] });
const outcomeOf = async (check) => (await project(check).verify())[0];
const n = [4, 8, 16, 32, 64, 128];

describe('an unknown constant', () => {
  const statement = (bound, more = {}) => outcomeOf({ ...one, grid: { n }, exists: 'C', bound, ...more });

  test('is a measure, with the row that sets it, its tables and its figures', async () => {
    const { verdict, summary, measures, tables, plots } = await statement('one*(3 - 4/n)/n <= C/n');
    expect(verdict).toBe('pass');
    expect(measures[0].value).toBeCloseTo(3 - 4 / 128);
    expect(summary).toMatch(/tightest at n = 128.*no proof/);
    expect(tables.map(({ title }) => title)).toContain('C along n, in one*(3 - 4/n)/n <= C/n');
    expect(plots.length).toBeGreaterThan(1);
  });

  test('fails with the parameter along which it grows, and the rate', async () => {
    const grid = { n: n.slice(0, 4), eps: [1, 0.1, 0.01, 1e-3] };
    expect(await statement('one/(n*sqrt(eps)) <= C/n', { grid })).toMatchObject({
      verdict: 'fail',
      summary: expect.stringContaining('eps^-0.50'),
    });
    expect((await statement('one*log(n) <= C')).summary).toContain('logarithm of n');
  });

  test('does not pass while a coarse peak hides its growth', async () => {
    expect((await statement('one*(1e6/n^4 + n) <= C')).verdict).toBe('inconclusive');
  });

  test('may bound from below', async () => {
    expect((await statement('C/n <= one*(1 + 1/n)/n')).verdict).toBe('pass');
    expect((await statement('C <= one/n')).verdict).toBe('fail');
  });

  test.each([
    ['-one/n >= -C/n', 'pass'],
    ['-one/n >= -C/n^2', 'fail'],
    ['-one/n <= -C/n', 'pass'],
    ['-one/n^2 <= -C/n', 'fail'],
    ['0*one <= -C/n', 'fail'],
  ])('stays positive and finite behind a minus sign, so %s is a %s', async (bound, verdict) => {
    expect((await statement(bound)).verdict).toBe(verdict);
  });

  test("does not pass while one scheme's constant hides the growth of another's", async () => {
    const command = sh('test {scheme} = a && echo e=1000 || echo e={n}');
    expect(await statement('e <= C', { command, grid: { scheme: ['a', 'b'], n } })).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('at scheme = b alone'),
    });
    const { warnings } = await statement('one*max(1000*k, n) <= C', { grid: { k: [0, 1], n } });
    expect(warnings).toEqual([expect.stringContaining('at k = 0 alone')]);
  });

  test('warns of a list that seems to run away from its limit', async () => {
    const { warnings } = await statement('one*n <= C', { grid: { n: n.toReversed() } });
    expect(warnings).toEqual([expect.stringContaining('reverse the list')]);
    expect((await statement('one/n <= C')).warnings).toBeUndefined();
  });

  test('is not said to grow without bound along a list that reaches 0', async () => {
    expect((await statement('one*(2 - s) <= C', { grid: { s: [0.75, 0.5, 0.25, 0] } })).verdict).toBe('inconclusive');
  });

  test('is refuted by growth, and by nothing less', async () => {
    expect((await statement('one*n <= C', { refute: true })).verdict).toBe('refuted');
    expect((await statement('one <= C', { refute: true })).verdict).toBe('fail');
    expect((await statement('other <= C', { refute: true })).verdict).toBe('fail');
    const openAndNaN = ['one*log(log(n)) <= C', 'log(-one) <= 1'];
    expect((await statement(openAndNaN, { refute: true })).verdict).toBe('fail');
  });

  test('cannot serve round-off where its factor is 0, and says how to leave that out', async () => {
    expect(await statement('1e-17*one <= C*(n - 4)')).toMatchObject({
      verdict: 'fail',
      hint: expect.stringContaining('factor of C is 0'),
    });
  });
});

describe('a hypothesis', () => {
  const grid = { dt: [0.1, 0.5, 2] };

  test('keeps a run from being made, and is counted', async () => {
    const command = sh('test {dt} != 2 && echo e={dt}');
    expect(await outcomeOf({ command, grid, assume: 'dt <= 1', bound: 'e <= 1' })).toMatchObject({
      verdict: 'pass',
      summary: expect.stringContaining('2 of 3 runs'),
    });
  });

  test('that nothing meets makes the check not applicable', async () => {
    expect((await outcomeOf({ ...one, grid, assume: 'one*dt > 5', bound: 'one < 0' })).verdict).toBe('not-applicable');
  });

  test.each(['log(-dt) <= 1', 'missing <= 1'])('%s cannot be evaluated, and so fails', async (assume) => {
    expect((await outcomeOf({ ...one, grid, assume, bound: 'one <= 2' })).verdict).toBe('fail');
  });

  test('under forall keeps the draws that miss it from being run or counted', async () => {
    const made = project({
      command: sh('echo {r} >> {suite}/log; echo one=1'),
      forall: { r: { min: 0, max: 10 } },
      runs: 10,
      let: { half: 'r/2' },
      assume: 'half <= 0.5',
      bound: 'one*r <= 1',
    });
    expect((await made.verify())[0].verdict).toBe('pass');
    const drawn = made.read('log').trim().split('\n').map(Number);
    expect(drawn.length).toBeGreaterThanOrEqual(10);
    expect(Math.max(...drawn)).toBeLessThanOrEqual(1);
  });
});

test.each([
  ['e <= prev(e)', 'pass'],
  ['e >= prev(e)', 'fail'],
  ['e + sum(d) <= first(e) + first(d)', 'pass'],
  ['e + sum(d) < first(e) + first(d)', 'fail'],
  ['last(e) <= e <= first(e)', 'pass'],
  ['max(e, 3) <= min(4, first(e))', 'pass'],
  ['max(e, 5) <= first(e)', 'fail'],
])('along the rows of a run, %s is a %s', async (bound, verdict) => {
  expect((await outcomeOf({ ...table('e,d\\n4,9\\n2,2\\n1,1\\n'), bound })).verdict).toBe(verdict);
});

test('a first row that is equal by construction is not the tightest', async () => {
  const { summary } = await outcomeOf({ ...table('t,e\\n0,4\\n0.5,3\\n1,1\\n'), bound: 'e <= first(e)' });
  expect(summary).toContain('tightest in row 2 (t = 0.5)');
});

test('a definition reaches the command if parameters decide it, and is a column otherwise', async () => {
  const check = { command: sh('echo e={h}'), grid: { n: [2, 4] }, let: { h: '1/n', ratio: 'e/h^2' } };
  const { measures } = await outcomeOf({ ...check, bound: 'ratio <= 5' });
  expect(measures).toMatchObject([{ value: 4, holds: true }]);
});

test('an order is judged at each point of a grid, and one point fails it', async () => {
  const check = {
    command: sh('echo e={e}'),
    grid: { p: [2, 1] },
    sweep: { h: [0.4, 0.2, 0.1, 0.05] },
    let: { e: 'h^p' },
    order: { of: 'e', against: 'h', expect: 2 },
  };
  expect(await outcomeOf(check)).toMatchObject({ verdict: 'fail', summary: expect.stringMatching(/^At p = 1/) });
  expect((await outcomeOf({ ...check, assume: 'p > 1' })).verdict).toBe('pass');
});

const hundred = Array.from({ length: 101 }, (_, k) => k);

test.each([
  [{ let: { a: 'b', b: 'a' }, bound: 'a <= 1' }, /let\.a.*a → b → a/],
  [{ grid: { n }, exists: 'C', bound: 'one <= C + n' }, /C multiplies neither side/],
  [{ grid: { n }, exists: 'C', bound: 'one <= n' }, /C multiplies neither side/],
  [{ grid: { n: [1, 2, 3] }, exists: 'C', bound: 'one <= C' }, /four or more numbers/],
  [{ grid: { n: [1, 3, 2, 4] }, exists: 'C', bound: 'one <= C' }, /runs toward no limit/],
  [{ grid: { a: hundred, b: hundred }, bound: 'one <= a + b' }, /10,?201/],
])('%j is refused before anything runs', (keys, message) => {
  const load = () => loadSuite(project({ ...one, ...keys }).suite);
  expect(load).toThrow(InputError);
  expect(load).toThrow(message);
});
