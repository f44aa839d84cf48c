import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OPERATIONS } from './expr.js';
import { point, smoothFormula } from './formula.testkit.js';
import {
  compileBatch,
  constant,
  dependsOn,
  differentiate,
  evaluate,
  FormulaError,
  navierStokesForcing,
  parseFormula,
  separate,
  substitute,
} from './index.js';

const parse = (text) => parseFormula(text, ['x', 'y', 't', 'u1', 'u2']);
const seeded = { seed: 1, numRuns: 300 };
const expectNear = (actual, expected, tolerance = 1e-12) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));

/** Fourth-order central difference. */
function derivative(expr, at, name, h = 1e-4) {
  const f = (k) => evaluate(expr, { ...at, [name]: at[name] + k * h });
  return (8 * (f(1) - f(-1)) - (f(2) - f(-2))) / (12 * h);
}

describe('parsing', () => {
  test.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2^-x', 1 / 8],
    ['-2**2*x', -12],
    ['2^-x*4', 0.5],
    ['12/x/2', 2],
    ['1 - x - 2', -4],
    ['1 - -x + +1', 5],
    ['1/2*x', 1.5],
    ['.5e1 + 2. + 1E-1', 7.1],
    ['cos(pi) + ln(exp(2)) + log10(1000) + log2(8)', 7],
    ['pow(x, 2) + abs(-x) + sign(-x)', 11],
    ['atan2(1, -1)', 0.75 * Math.PI],
    ['sec(x)*cos(x) + cot(x)*tan(x) + csc(x)*sin(x) + sech(x)*cosh(x) + arcsin(1)', 4 + Math.PI / 2],
  ])('%s at x = 3', (text, value) => expectNear(evaluate(parse(text), { x: 3 }), value));

  test.each([
    ['', 0, /found the end/],
    ['sin(x', 5, /or "\)"/],
    ['2x', 1, /needs \*/],
    ['x + * y', 4, /found "\*"/],
    ['x)', 1, /found "\)"/],
    ['1 + z', 4, /unknown name "z"/],
    ['Sin(x)', 0, /did you mean "sin"/],
    ['sin + 1', 0, /is a function/],
    ['atan2(x)', 0, /two arguments/],
    ['(0,5)*x', 0, /decimals/],
    ['x/(1-1)', 1, /division by zero/],
    ['x + sqrt(-1)', 4, /no finite value/],
    ['1e999', 0, /too large/],
    ['constructor', 0, /unknown name/],
    ['__proto__', 0, /unknown name/],
    ['toString(x)', 0, /unknown function/],
    ['x; process.exit(1)', 1, /found ";"/],
    ['('.repeat(5000), 100, /nested/],
    ['-'.repeat(5000), 100, /nested/],
    ['x+'.repeat(20_000), 20_000, /longer/],
  ])('refusal %#', (text, position, message) => {
    expect(() => parse(text)).toThrow(expect.objectContaining({ position, message: expect.stringMatching(message) }));
  });

  test('the caret stands under the place', () => {
    expect(() => parse('x + $')).toThrow('\n    x + $\n        ^');
  });

  test('any text gives a formula or a FormulaError', () => {
    const unit = fc.constantFrom(...'x1.e+-*/^(),[] π$', 'sin', 'atan2', '**');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 12 }), (text) => {
        try {
          parse(text);
        } catch (error) {
          expect(error).toBeInstanceOf(FormulaError);
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('simplifying keeps the value that JavaScript gives', () => {
    const [x, y] = [0.3, -0.7];
    expectNear(
      evaluate(parse('2*x*(-3*y) - -x/y + 4*x - x*x - (x - y)'), { x, y }),
      -6 * x * y + x / y + 3 * x - x * x + y,
    );
    expect(parse('2*x + 3*x - 5*x')).toBe(constant(0));
    expect(parse('sin(x)*y')).toBe(parse('sin( x ) * (y)'));
  });

  test('a very long sum does not overflow the stack', () => {
    const sum = parse(Array(4000).fill('x+y').join('+'));
    expect(evaluate(differentiate(sum, 'x'), {})).toBe(4000);
    expect(compileBatch([sum], {})({ x: 1, y: 2 })[0][0]).toBe(12_000);
  });
});

describe('derivatives', () => {
  test.each(Object.keys(OPERATIONS))('the rule for %s agrees with finite differences', (op) => {
    for (const sign of ['log', 'sqrt', 'acosh', '^'].includes(op) ? [''] : ['', '-']) {
      const [a, b] = [`(${sign}(x^2 + x/3 + ${op === 'acosh' ? 1 : 0}))`, '(0.7 - 3*x)'];
      const args = op === 'if' ? [`${a} < 0`, a, b] : [a, b].slice(0, OPERATIONS[op].length);
      const text = /^\W/.test(op) ? a + op + b : `${op}(${args})`;
      const first = differentiate(parse(text), 'x');
      expectNear(evaluate(first, { x: 0.6 }), derivative(parse(text), { x: 0.6 }, 'x'), 1e-9);
      expectNear(evaluate(differentiate(first, 'x'), { x: 0.6 }), derivative(first, { x: 0.6 }, 'x'), 1e-9);
    }
  });

  test('random formulas agree with finite differences', () => {
    fc.assert(
      fc.property(smoothFormula, point, fc.constantFrom('x', 't'), (text, at, name) => {
        expectNear(evaluate(differentiate(parse(text), name), at), derivative(parse(text), at, name), 1e-7);
      }),
      seeded,
    );
  });

  test('powers are fine at zero and at negative bases', () => {
    const second = differentiate(differentiate(parse('x^2 + x^3'), 'x'), 'x');
    expect([0, -1].map((x) => evaluate(second, { x }))).toEqual([2, -4]);
  });

  test.each([
    ['exp(-sqrt(x^2 + y^2)^2)', -2],
    ['sqrt(3*x^2 + y^2/2)*sqrt(3*x^2 + y^2/2)', 6],
    ['((x^2 + y^2)^(1/2))^4', 0],
    ['exp(-(sqrt(x^2 + y^2)/0.5)^2)', -8],
    ['(-3*sqrt(4*x^2)*(1/2))^2', 18],
    ['((1/2)*abs(x))^2', 0.5],
    ['abs(x)^2', 2],
    ['abs(x - y)*abs(x - y)', 2],
    ['x^(2*(1/2))', 0],
  ])('%s is smooth at the origin, though its parts are not', (text, curvature) => {
    expect(evaluate(differentiate(differentiate(parse(text), 'x'), 'x'), { x: 0, y: 0 })).toBe(curvature);
  });

  test.each([
    ['sqrt(x)^2', NaN],
    ['sqrt(x^2 - 5)^2', NaN],
    ['sqrt(-2*x^2)^2', NaN],
    ['sqrt(x^3/2)^2', NaN],
    ['(x^0.5)^2', NaN],
    ['(x^2)^0.5', 2],
    ['sqrt(x^2)^3', 8],
    ['abs(x)^3', 8],
    ['(4/abs(x))^2', 4],
    ['(abs(x)/4)^-2', 4],
    ['abs(x)^-2', 0.25],
  ])('%s keeps its value and its domain at x = −2', (text, value) => {
    expect(evaluate(parse(text), { x: -2 })).toBe(value);
  });

  test('substitution is simultaneous', () => {
    expect(substitute(parse('x - 2*y'), { x: parse('y'), y: parse('x') })).toBe(parse('y - 2*x'));
  });

  test('the forcing has every term of the momentum equation', () => {
    const forcing = navierStokesForcing({
      velocity: ['exp(t)*cos(y)', 'exp(t)*sin(x)'].map(parse),
      pressure: parse('(x - y)*(1 + t)'),
      viscosity: 0.3,
      omega: 5,
      omitted: ['-y*u2', 'y*u1'].map(parse),
    });
    const [x, y, t] = [0.2, 0.7, 0.4];
    const [u, v, e] = [Math.exp(t) * Math.cos(y), Math.exp(t) * Math.sin(x), Math.exp(t)];
    expectNear(evaluate(forcing[0], { x, y, t }), u - v * e * Math.sin(y) + 0.3 * u + (1 + t) - 5 * y * v);
    expectNear(evaluate(forcing[1], { x, y, t }), v + u * e * Math.cos(x) + 0.3 * v - (1 + t) + 5 * y * u);
  });
});

describe('batches', () => {
  const x = Float64Array.from({ length: 600 }, (_, k) => 0.1 + k / 750);
  const y = x.toReversed();

  test('equal pointwise evaluation, however the inputs arrive', () => {
    fc.assert(
      fc.property(fc.array(smoothFormula, { minLength: 1, maxLength: 3 }), fc.boolean(), (texts, fixesX) => {
        const exprs = [...texts, texts[0], 'x', 'y', 't', '2'].map(parse);
        const batch = compileBatch(exprs, fixesX ? { x } : {});
        for (const inputs of [
          { y, t: 0.3 },
          { y: x, t: 0.8 },
          { y: 0.5, t: y },
        ]) {
          const results = batch(fixesX ? inputs : { x, ...inputs });
          for (const k of [0, 255, 256, 599]) {
            const at = { x: x[k], y: inputs.y[k] ?? inputs.y, t: inputs.t[k] ?? inputs.t };
            exprs.forEach((expr, i) => expectNear(results[i][k], evaluate(expr, at)));
          }
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test('reuse their arrays, and read the fixed ones only once', () => {
    const points = Float64Array.of(1, 2);
    const batch = compileBatch([parse('x^5*t')], { x: points });
    const [first] = batch({ t: 1 });
    points.fill(NaN);
    expect(batch({ t: 2 })[0]).toBe(first);
    expect([...first]).toEqual([2, 64]);
  });

  test('refuse a missing or short input', () => {
    const batch = compileBatch([parse('x*t')], { x });
    expect(() => batch()).toThrow(/needs t/);
    expect(() => batch({ t: new Float64Array(3) })).toThrow(/array of 600/);
  });
});

describe('separation', () => {
  test('keeps the value, with t in the factors alone', () => {
    fc.assert(
      fc.property(smoothFormula, point, (text, at) => {
        const { terms, rest } = separate(parse(text), 't');
        let sum = evaluate(rest, at);
        for (const { factor, shape } of terms) {
          expect(dependsOn(shape, 't')).toBe(false);
          sum += evaluate(factor, { t: at.t }) * evaluate(shape, at);
        }
        expectNear(sum, evaluate(parse(text), at), 1e-11);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test.each([
    ['x*y', 1, '0'],
    ['0', 0, '0'],
    ['2*exp(t)*x + y*pi*exp(t)/3', 1, '0'],
    ['exp(t)*x*exp(t) + (y*exp(t))^2', 1, '0'],
    ['(x*cos(t) + y*sin(t))*(y*cos(t) - x^2*sin(t))', 3, '0'],
    ['sin(2*pi*(x - t)) + cos(2*pi*(y - t))', 2, '0'],
    ['3*(x/(1 + t) + sin(x*t))', 1, '3*sin(x*t)'],
  ])('%s has %i terms', (text, count, rest) => {
    const separated = separate(parse(text), 't');
    expect(separated.terms).toHaveLength(count);
    expect(separated.rest).toBe(parse(rest));
  });
});
