import { expect, test } from 'vitest';
import { parseRowFormula, valuesOf } from './formula.js';
import { parseInequalities } from './inequality.js';

const sidesOf = (text) => parseInequalities(text, new Map()).map(({ sides }) => sides.map((side) => side.text));

test('an inequality splits only outside brackets, and refuses what would read as another statement', () => {
  expect(sidesOf('0 < if(a < b, a, b) <= sum(a >= 1)')).toEqual([
    ['0', 'if(a < b, a, b)'],
    ['if(a < b, a, b)', 'sum(a >= 1)'],
  ]);
  for (const text of ['a < b or b < c', 'a < b && b < c', '(a < b) or (b < c) < 1', 'not a < b', 'a == b < 1'])
    expect(() => sidesOf(text)).toThrow(/outside brackets/);
});

test('a column keeps its name', () => {
  const { names } = parseRowFormula('np.sin(np.pi*x[0]) + np.a + min(min, Pi) + or');
  expect(names).toEqual(['x[0]', 'np.a', 'min', 'Pi', 'or']);
});

test('a value that is not finite counts only in the branch that is taken', () => {
  const columns = { a: Float64Array.of(0, 1, 1), b: Float64Array.of(NaN, Infinity, 2) };
  expect([...valuesOf(parseRowFormula('if(a > 0, 1/b, 7)'), (name) => columns[name], 3)]).toEqual([7, NaN, 0.5]);
});
