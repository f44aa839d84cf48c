import { expect, test } from 'vitest';
import { compileBatch, differentiate, evaluate, parseFormula, separate } from './index.js';

const parse = (text) => parseFormula(text, ['x', 'y', 't']);

test.each([
  ['(x < y) + 2*(x >= y) + 4*(x != y) + 8*(x == 0.25)', 13],
  ['0 < y < 1', 0],
  ['x > 1 and y > 1 or not x > 1', 1],
  ['np.where((x > 0) & ~(y > 3) | (x > 9), 5, 6)', 5],
  ['x[0] > 1 || x[1] < 1 ? 1 : x < 1 && !(y < 1) ? 2 : 3', 2],
  ['1 + x if x > y else y - 1', 1],
  ['Piecewise((1, x < 0), (2, x < 1), (3, x < 2), (4, True))', 2],
  ['Piecewise((1, x < 0), (y, x >= 0))', 2],
  ['Piecewise((1, x < 0), (y, x > 1))', Infinity],
  ['mod(-x, y) + min(y, 3, x) + max(x, y) + hypot(3, 2*y)', 9],
  ['heaviside(x) + heaviside(-x) + heaviside(y - 2) + np.heaviside(y - 2, 4)', 5.5],
  ['if(1.lt.2.d0.AND.pi.gt.3 .and. .not. 2. .le. 1, 5, 7)', 5],
  ['1.d0 + 2.5D-1*4._dp + std::cos(DOLFIN_PI) + np.log(math.e) + Pi/math.pi', 3],
  ['if(1 > 2, 1/0, x)', 0.25],
  ['if(sqrt(-x) < 1, 1, 2)', NaN],
])('%s', (text, value) => {
  expect(evaluate(parse(text), { x: 0.25, y: 2 })).toBe(value);
  expect(compileBatch([parse(text)], { x: Float64Array.of(0.25) })({ y: 2 })[0][0]).toBe(value);
});

test.each(['x & y', '!x < 1', 'np.sinn(x)', 'x[2]', 'np.x', 'x = 1', 'if(x < 1, 2)', 'x < 1 ? 2'])(
  'refuses %s',
  (text) => {
    expect(() => parse(text)).toThrow(expect.objectContaining({ name: 'FormulaError' }));
  },
);

test('the branch that is not taken spoils no derivative, batch or separated form', () => {
  const slope = differentiate(parse('exp(t)*if(x > 0, t*x^1.5, x) + x*if(t > 0, log(t), 0)'), 'x');
  const x = Float64Array.from({ length: 600 }, (_, k) => k - 300);
  const expected = x.map((at) => Math.exp(-1) * (at > 0 ? -1.5 * Math.sqrt(at) : 1));
  const { terms, rest } = separate(slope, 't');
  const [whole, left, ...shapes] = compileBatch([slope, rest, ...terms.map(({ shape }) => shape)], { x })({ t: -1 });
  expected.forEach((value, k) => {
    expect(whole[k]).toBeCloseTo(value, 12);
    const sum = terms.reduce((total, { factor }, j) => total + evaluate(factor, { t: -1 }) * shapes[j][k], left[k]);
    expect(sum).toBeCloseTo(value, 12);
  });
});
