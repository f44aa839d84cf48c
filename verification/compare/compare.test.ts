import { expect, test } from 'vitest';
import { parseDataset } from '../formats/read.js';
import { toDataset } from '../formats/json/read.js';
import { isWithin, toleranceOf } from './tolerance.js';
import { compareDatasets } from './compare.js';

const compare = (actual, golden, tolerances) =>
  compareDatasets(toDataset(actual, 'new'), toDataset(golden, 'old'), tolerances);
const EPS = Number.EPSILON;

test.each([
  [[1 + 0.99e-8], [1], {}, 'pass'],
  [[1 - 0.99e-8], [1], {}, 'pass'],
  [[1 + 1.01e-8], [1], {}, 'fail'],
  [[1 - 1.01e-8], [1], {}, 'fail'],
  [[-1 - 0.99e-8], [-1], {}, 'pass'],
  [[-1], [1], {}, 'fail'],
  [[-8, 31 * EPS], [-8, 0], {}, 'pass'],
  [[-8, 33 * EPS], [-8, 0], {}, 'fail'],
  [[1, 1.001e-6], [1, 1e-6], {}, 'fail'],
  [[1e-9], [1e-12], {}, 'fail'],
  [[1e-300], [0], {}, 'fail'],
  [[0, 0], [0, -0], {}, 'pass'],
  [[1.5], [1], { rtol: 0.5, atol: 0 }, 'pass'],
  [[1.9], [1], { rtol: 0.5 }, 'fail'],
  [[1], [1.9], { rtol: 0.5 }, 'pass'],
  [[3.99], [2], { rtol: 0.5, atol: 1 }, 'pass'],
  [[4.01], [2], { rtol: 0.5, atol: 1 }, 'fail'],
  [[1 + EPS], [1], { rtol: 0, atol: 0 }, 'fail'],
  [[1, NaN], [1, NaN], {}, 'fail'],
  [[1, Infinity], [1, Infinity], {}, 'fail'],
  [[1, Infinity], [1, 1], { rtol: 1e300 }, 'fail'],
  [[1, 1], [1, Infinity], {}, 'fail'],
  [[1, NaN, Infinity], [1, NaN, Infinity], { allowNan: ['u'] }, 'pass'],
  [[1, NaN], [1, 2], { allowNan: ['u'] }, 'fail'],
  [[1, 2], [1, NaN], { allowNan: ['u'] }, 'fail'],
  [[1, -Infinity], [1, Infinity], { allowNan: ['u'] }, 'fail'],
  [[2, Infinity], [1, Infinity], { allowNan: ['u'] }, 'fail'],
  [[NaN], [NaN], { allowNan: ['u'] }, 'fail'],
  [[1, 'a', null], [1, 'a', null], {}, 'pass'],
  [[1, 'a'], [1, 'b'], {}, 'fail'],
  [[1, null], [1, 0], {}, 'fail'],
  [[1, 0], [1, null], {}, 'fail'],
  [[null], [null], {}, 'fail'],
  [[], [], {}, 'fail'],
  [[1], [1, 2], {}, 'fail'],
  [[1, 2], [1], {}, 'fail'],
  [[2, 1], [1, 2], {}, 'fail'],
])('%s against %s with %j: %s', (u, golden, tolerances, verdict) => {
  const { outcome } = compare({ u }, { u: golden }, tolerances);
  expect(outcome.verdict).toBe(verdict);
  expect(outcome.measures.every(({ holds }) => holds)).toBe(verdict === 'pass');
});

test('columns are matched by name, and none may be missing or extra', () => {
  expect(compare({ B: 2, a: 1 }, { a: 1, b: 2 }).outcome.verdict).toBe('pass');
  expect(compare({ T: 2, t: 1 }, { t: 1, T: 2 }).outcome.verdict).toBe('pass');
  expect(compare({ a: 1 }, { a: 1, b: 2 }).outcome).toMatchObject({
    verdict: 'fail',
    summary: 'new lacks the column "b".',
  });
  expect(compare({ a: 1, b: 2 }, { a: 1 }).outcome.verdict).toBe('fail');
  expect(compare({}, {}).outcome.verdict).toBe('fail');
});

test('a tolerance and a floor belong to their own column', () => {
  const differing = (...given) => compare(...given).differences.map(({ column }) => column);
  expect(differing({ t: 1.1, T: 1.1 }, { t: 1, T: 1 }, { rtol: { T: 0.2 } })).toEqual(['t']);
  expect(differing({ a: 1.1, b: 1.1 }, { a: 1, b: 1 }, { atol: { '*': 0.2, b: 0 } })).toEqual(['b']);
  expect(differing({ a: NaN, b: NaN }, { a: NaN, b: NaN }, { allowNan: ['a'] })).toEqual(['b']);
  expect(differing({ a: 1e9, b: 1e-9 }, { a: 1e9, b: 1e-12 })).toEqual(['b']);
});

test.each([{ rtol: { speeed: 1 } }, { allowNan: ['v'] }])('the tolerances %j are refused', (tolerances) =>
  expect(() => compare({ speed: 1 }, { speed: 1 }, tolerances)).toThrow(/tolerance/),
);

test('every differing column is listed with its worst row', () => {
  const { differences, outcome } = compare(
    { a: [1.1, 3, 101.5], b: [1, 1, NaN], c: 1 },
    { a: [1, 2, 100], b: [1, 1, 1], c: 1 },
  );
  expect(differences).toMatchObject([
    { column: 'a', differing: 3, where: 'row 2', actual: 3, golden: 2, difference: 1 },
    { column: 'b', differing: 1, where: 'row 3', actual: NaN },
  ]);
  expect(outcome.tables[0].rows.map(([column]) => column)).toEqual(['a', 'b']);
});

test('equal numbers in other units differ', () => {
  const inUnit = (unit) => ({
    kind: 'table',
    source: unit,
    columns: [{ name: 'x', unit, values: Float64Array.of(1) }],
  });
  expect(compareDatasets(inUnit('m'), inUnit('mm')).outcome.verdict).toBe('fail');
});

test('single precision has its own roundings', () => {
  const tolerance = toleranceOf({ name: 'u', values: Float64Array.of(1), single: true });
  expect([4e-7, 5e-7].map((value) => isWithin(value, 0, tolerance))).toEqual([true, false]);
});

const compareTexts = (actual, golden, tolerances) =>
  compareDatasets(parseDataset(actual, 'new'), parseDataset(golden, 'old'), tolerances).outcome;

test.each([
  ['{"drag": 1, "u": null}', 'fail'],
  ['{"u": [1, null]}', 'fail'],
  ['[{"u": 1}, {"u": null}]', 'fail'],
  ['x,u\n0,(nan+nanj)\n1,(2+3j)', 'fail'],
  ['x;u\n0;(NaN,NaN)\n1;(2.0,3.0)', 'fail'],
  ['x,u\n0,np.float64(nan)\n1,np.float64(2.0)', 'fail'],
  ['{"u": [4, 1], "rate": [null, 2]}', 'pass'],
  ['{"u": [4, 1], "L2 rate": [null, 2]}', 'pass'],
  ['{"x": [4, 1], "u": [null, "restarted"]}', 'pass'],
  ['[{"x": 1, "u": 1}, {"x": 2}]', 'pass'],
  ['x,u\n0,\n1,2', 'pass'],
  ['x,u\n0,no nan\n1,Nancy', 'pass'],
])('NaN under another spelling: %j against itself is a %s, unless allowed', (text, verdict) => {
  expect(compareTexts(text, text).verdict).toBe(verdict);
  expect(compareTexts(text, text, { allowNan: ['u'] }).verdict).toBe('pass');
});

test('the numbers that NumPy prints have a tolerance', () => {
  expect(compareTexts('x,u\n0,np.float64(1.0000000001)', 'x,u\nnp.int64(0),1').verdict).toBe('pass');
});

test.each([
  ['drag = 1.2', 'drag = 1.3', {}, 'fail'],
  ['Done\nlift: 2 N, drag: 1.2 N', 'lift: 2 N, drag: 1.3 N', {}, 'fail'],
  ['drag = 1.2', 'drag = 1.3', { rtol: { drag: 0.1 } }, 'pass'],
  ['drag = 1.2', '', { rtol: { drag: 0.1 } }, 'pass'],
  ['', 'drag = 1.3', {}, 'fail'],
  ['', 'drag = 1.3', { ignore: ['drag'] }, 'pass'],
  ['mass defect: 1e-15', 'mass defect: -2e-16', { atol: 0 }, 'fail'],
  ['Wall time: 3\nsolve = 2 ms\niterations: 9', 'Wall time: 4\nsolve = 3 ms\niterations: 8', {}, 'pass'],
  ['drag = 1.2 kN', 'drag = 1.2 N', {}, 'fail'],
  ['mass defect: 1e-15', 'mass defect: -2e-16', {}, 'pass'],
  ['mass defect: 1e-3', 'mass defect: -2e-16', {}, 'fail'],
])('the footer %j against %j with %j: %s', (actual, golden, tolerances, verdict) => {
  const table = 'x,u\n0,1\n1,2\n';
  expect(compareTexts(table + actual, table + golden, tolerances).verdict).toBe(verdict);
});

const changed = (line) => compareTexts(...[3, 4].map((n) => `x,u\n0,1\n1,2\n${line.replace('#', n)}`)).verdict;

test.each([
  ...['RSS = #', 'vortex cores = #', 'seed density = #', 'time = # s', 'total time = #', 'residual = #'],
  ...['pressure = # mb', 'elapsed distance = #', 'iterations to blow-up = #', 'memory kernel = #'],
])('%j is a result', (line) => expect(changed(line)).toBe('fail'));

test.each([
  ...['peak RSS = # MB', 'heap (MiB): #', 'threads = #', 'Number of MPI ranks: #', 'wall_time_s = #', 'CPU: # s'],
  ...['Total wall time [s] = #', 'ExecutionTime = # s', 'Newton iterations: #', 'GMRES residual = #'],
])('%j describes the run', (line) => expect(changed(line)).toBe('pass'));

test('a null in a flow rate may be NaN', () => {
  const text = '{"x": [4, 1], "flow rate": [3, null]}';
  expect(compareTexts(text, text).verdict).toBe('fail');
});

test('ignoring t leaves the T of another table to be judged', () => {
  const tables = (T) => `t,u\n0,1\n1,2\n\nx,y,T\n0,0,290\n1,0,${T}\n`;
  expect(compareTexts(tables(300), tables(310), { ignore: ['t'] }).summary).toMatch(/T \(table 2\) is 300/);
});
