import { describe, expect, test } from 'vitest';
import { toDataset } from '../formats/json/read.js';
import { parseDataset } from '../formats/read.js';
import { compareDatasets } from './compare.js';

const read = (data, name) =>
  typeof data === 'string' ? parseDataset(data, name) : data.columns ? data : toDataset(data, name);
const compare = (actual, golden, options) => compareDatasets(read(actual, 'new'), read(golden, 'old'), options);
const verdict = (...given) => compare(...given).outcome.verdict;
const field = (values, single) => ({
  kind: 'arrays',
  source: 'u',
  columns: [{ name: 'u', single, values: Float64Array.from(values, (v) => (single ? Math.fround(v) : v)) }],
});

describe('the default atol', () => {
  const fills = [
    [1e20],
    [9.96921e36],
    [-1e38],
    [-9999],
    [-999],
    [-32767],
    [-8888],
    [-5000],
    [1e5],
    [1.2345e25],
    [-9999, -9998, -999],
    [1e20, 2e20, 1e30, 3.4e38, 1.70141e38],
    Array(50).fill(1e20),
  ];
  test.each(fills.map((fill) => [fill]))('is not scaled by the fill values %j', (fill) => {
    for (const [single, change] of [
      [true, 1e-4],
      [false, 1e-13],
    ]) {
      const golden = field([...fill, 0.5, 2.3, 3.5, 0], single);
      expect(verdict(field([...fill, 0.5, 2.3, 3.5, change], single), golden)).toBe('fail');
      expect(verdict(field([...fill, 0.5, 2.3, 3.5, change / 1000], single), golden)).toBe('pass');
    }
  });

  test.each([
    [[400, 1000, 400, 2e-13], -3e-13],
    [[1e5, 1e5, 0, 1e-11], -2e-11],
    [[2.1e11, 1.05e11, 1e10, 0], 3e-5],
    [[-9999, 0, 1e-15], -4e-14],
  ])('excuses round-off beside %j, and says so', (u, noise) => {
    const { outcome, excused } = compare({ u: u.with(-1, noise) }, { u });
    expect(outcome).toMatchObject({ verdict: 'pass', summary: expect.stringContaining('excused 1 value') });
    expect(excused).toMatchObject([{ column: 'u', count: 1, difference: Math.abs(noise - u.at(-1)) }]);
  });

  test('is shared only by rows of one label', () => {
    const table = (last) => ({ name: ['n', 'n', 'T'], value: [3.1e19, 2.7e19, last] });
    expect(verdict(table(500), table(12.5))).toBe('fail');
    expect(verdict(table(-4e-15), table(1e-15))).toBe('pass');
    const series = (last) => ({ name: ['p', 'T', 'p'], value: [4321.5, 1, last] });
    expect(verdict(series(1e-12), series(0))).toBe('pass');
  });
});

test('long integers differ exactly, and have no round-off', () => {
  const sum = (n) => ({
    kind: 'table',
    source: 's',
    columns: [{ name: 'sum', values: Float64Array.of(Number(n)), integers: [n] }],
  });
  const golden = sum(2n ** 62n + 12345n);
  expect(compare(sum(2n ** 62n + 12348n), golden, { rtol: 0 }).differences).toMatchObject([{ difference: 3 }]);
  expect(verdict(sum(2n ** 62n + 12348n), golden, { rtol: 0, norm: 'max' })).toBe('fail');
  expect(verdict(golden, golden, { rtol: 0, atol: 0 })).toBe('pass');
});

test('every table of a file is compared', () => {
  const tables = (...later) => ({
    ...toDataset({ u: [1] }, 'f'),
    furtherTables: later.map((v) => toDataset({ v }, 'f')),
  });
  expect(compare(tables([3]), tables([2])).differences).toMatchObject([{ column: 'v (table 2)' }]);
  expect([verdict(tables([3]), tables([2]), { atol: { v: 1 } }), verdict(tables(), tables([2]))]).toEqual([
    'pass',
    'fail',
  ]);
});

test('the parts of a vector share its name, its round-off and one sign', () => {
  const table = (a, b) => `t U\n0 (${a})\n1 (${b})`;
  const golden = table('1 2 0', '3 4 0');
  expect(verdict(table('1 2 1e-16', '3 4 0'), golden)).toBe('pass');
  expect(verdict(table('1 2 0', '3 4.1 0'), golden, { rtol: { U: 0.1 } })).toBe('pass');
  expect(compare(table('-1 -2 0', '-3 -4 0'), golden).outcome.hint).toContain('--up-to U=sign');
  expect(verdict(table('-1 2 0', '-3 4 0'), golden, { upTo: { U: 'sign' } })).toBe('fail');
});

test('what is not judged is listed', () => {
  const { outcome, notJudged } = compare('x,u\n0,1\n1,2\n\ndrag = 3', 'x,u\n5,1\n6,2', { ignore: ['x'] });
  expect([outcome.verdict, ...notJudged]).toEqual(['pass', '"x" (ignored)', expect.stringContaining('drag = 3')]);
});

const line = { t: [0, 0.2, 1], u: [0, 0.4, 2] };
test.each([
  [{ t: [1, 0, 0.6 - 0.4], u: [2, 0, 0.4] }, { key: 't' }, /^All 6/],
  [{ t: [1, 0, 0.2], u: [2, 0.4, 0] }, { key: 't' }, /^u is/],
  [{ t: [1, 0], u: [2, 0] }, { key: 't' }, /lacks the row with t = 0.2/],
  [{ t: [1, 0, 0.2, 3], u: [2, 0, 0.4, 1] }, { key: 't' }, /extra row with t = 3/],
  [{ t: [1, 0, 0.2, 1], u: [2, 0, 0.4, 2] }, { key: 't' }, /t = 1 twice/],
  [{ u: line.u }, { key: 't' }, /lacks the column "t"/],
  [{ t: [0, 0.5, 1 - 1e-16], u: [0, 1, 2] }, { interpolate: 't' }, /^All 6/],
  [{ t: [1, 0.5, 0], u: [2, 1, 0] }, { interpolate: 't' }, /^All 6/],
  [{ t: [0, 0.5, 1], u: [0, 1.1, 2] }, { interpolate: 't' }, /^u is/],
  [{ t: [0, 0.5, 0.999], u: [0, 1, 2] }, { interpolate: 't', rtol: 0.1 }, /covers t from 0 to 0.999/],
  [{ t: [0, 0.5, 0.4, 1], u: [0, 1, 0.8, 2] }, { interpolate: 't' }, /monotone/],
  [{ t: [0, NaN, 1], u: [0, 1, 2] }, { interpolate: 't' }, /no finite number in row 2/],
  [{ t: [0, 0.2, 0.5, 1], u: [0, 0.4, NaN, 2] }, { interpolate: 't' }, /u is NaN in row 3/],
  [{ ...line, u: [0, -0.4, -2] }, { upTo: { u: 'sign' } }, /^All 6.*opposite sign/],
  [{ ...line, u: [0, 0.4, -2] }, { upTo: { u: 'sign' } }, /^u is/],
  [{ ...line, u: line.u.map((u) => u + 101325.1) }, { upTo: { u: 'constant' } }, /^All 6.*offset of 101325/],
  [{ ...line, u: [1, 1.4, 3.1] }, { upTo: { u: 'constant' } }, /^u is/],
  [{ ...line, u: [1e20, 1e20, 1e20] }, { upTo: { u: 'constant' } }, /^u is/],
  [{ ...line, u: [1, NaN, 3] }, { upTo: { u: 'constant' } }, /^u is NaN/],
  [{ ...line, u: [0.19, 0.59, 2] }, { norm: 'max', rtol: 0.1 }, /^All 6/],
  [{ ...line, u: [0.21, 0.4, 2] }, { norm: 'max', rtol: 0.1 }, /^u differs by 0.21 in the max norm/],
  [{ ...line, u: [0.19, 0.59, 2] }, { norm: 'l2', rtol: 0.1 }, /^u differs by 0.269 in the l2 norm/],
  [{ ...line, u: [0, NaN, 2] }, { norm: 'l2', rtol: 0.1 }, /^u is NaN/],
])('%j with %j: %s', (actual, options, summary) => {
  const { outcome } = compare(actual, line, options);
  expect(outcome.summary).toMatch(summary);
  expect(outcome.measures.every(({ holds }) => holds)).toBe(outcome.verdict === 'pass');
});

test.each([1e20, -9999, -4321.5])('suspecting %d only tightens, and stating it excuses', (marker) => {
  const against = (u, options) => compare({ u: [marker, ...u] }, { u: [marker, 1, 2] }, options).outcome;
  expect(against([1, 3], { norm: 'max', rtol: 1e-3 })).toMatchObject({
    verdict: 'fail',
    summary: expect.stringContaining('far apart'),
  });
  expect(against([-1, -2], { upTo: { u: 'sign' } }).hint).toContain(`--fill=${marker}`);
  expect(against([-1, -2], { upTo: { u: 'sign' }, fill: [marker] }).verdict).toBe('pass');
  expect(against([6, 7], { upTo: { u: 'constant' }, fill: [marker] }).verdict).toBe('pass');
  expect(verdict({ u: [-marker, 0] }, { u: [marker, 0] }, { upTo: { u: 'sign' } })).toBe('pass');
});

test('no value is a marker for its digits', () => {
  expect(verdict({ w: [47, -99.4, 76] }, { w: [-47, -99.4, -76] }, { upTo: { w: 'sign' } })).toBe('fail');
  expect(verdict({ s: [1e9, 2e9, 1e-7] }, { s: [1e9, 2e9, 0] })).toBe('pass');
});

test.each([
  { key: 'tt' },
  { interpolate: 'x' },
  { ignore: ['v'] },
  { upTo: { v: 'sign' } },
  { key: 't', ignore: ['T'] },
])('%j is refused', (options) => expect(() => compare(line, line, options)).toThrow(/but|not both|cannot/));

test('a golden key must be unique, and may have several columns', () => {
  const golden = { x: [0, 0, 1], y: [0, 1, 0], u: [1, 2, 3] };
  const actual = { x: [1, 0, 0], y: [0, 1, 0], u: [3, 2, 1] };
  expect(() => compare(actual, golden, { key: 'x' })).toThrow(/twice/);
  expect(compare(actual, golden).outcome.hint).toContain('--key x --key y ');
});

test.each([
  [{ t: [1, 0, 0.2], u: [2, 0, 0.4] }, 'with --key t ('],
  [{ t: [1, 0, 0.2], u: [-2, 0, -0.4] }, 'with --key t --up-to u=sign ('],
  [{ t: [0, 0.1, 0.5, 1], u: [0, 0.2, 1, 2] }, 'with --interpolate t ('],
  [{ ...line, u: [1, 1.4, 3] }, 'with --up-to u=constant ('],
  [{ ...line, u: [1e-9, 0.4, 2] }, 'with --norm max ('],
  [{ ...line, u: [0, 0.5, 2] }, 'really moved'],
])('the hint for %j says "%s"', (actual, hint) => expect(compare(actual, line).outcome.hint).toContain(hint));
