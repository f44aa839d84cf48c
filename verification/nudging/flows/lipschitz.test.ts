import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { evaluate, parseFormula } from '../../../solver/formula/index.js';
import { problemOf } from '../case/problem.js';
import { compileEnclosure } from '../constants/interval.js';
import { lipschitzOf } from '../constants/lipschitz.js';
import { spectralNorm } from '../constants/spectral-norm.js';
import { rotatingFlow } from './twin-cases.js';

const seeded = { seed: 1, numRuns: 200 };
const number = fc.integer({ min: -4000, max: 4000 }).map((k) => k / 1000);

test('the spectral norm agrees with a singular value decomposition', () => {
  const matrices = fc.constantFrom(2, 3).chain((n) => fc.array(number, { minLength: n * n, maxLength: n * n }));
  const agrees = (entries) => {
    const n = Math.sqrt(entries.length);
    expect(spectralNorm(entries)).toBeCloseTo(
      new SingularValueDecomposition(Matrix.from1DArray(n, n, entries)).norm2,
      9,
    );
  };
  fc.assert(fc.property(matrices, agrees), seeded);
});

const functions = 'sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log sqrt abs sign'.split(' ');
const formulas = ['x+y', 'x-y', 'x*y', 'x/y', 'x^y', 'x^2', 'x^3', 'x^(-1)', 'x^(-2)', 'x^0.5', 'atan2(x,y)'];

test.each([...formulas, ...functions.map((name) => `${name}(x)`)])('an enclosure of %s holds its values', (text) => {
  const formula = parseFormula(text, ['x', 'y']);
  const enclose = compileEnclosure([formula]);
  const triple = fc.tuple(number, number, number).map((values) => values.sort((a, b) => a - b));
  const holds = ([x0, x, x1], [y0, y, y1]) => {
    const [[low, high]] = enclose({ x: [x0, x1], y: [y0, y1] });
    const value = evaluate(formula, { x, y });
    return !Number.isFinite(value) || (low <= value && value <= high);
  };
  fc.assert(fc.property(triple, triple, holds), seeded);
});

function q0Of(term, stated = undefined, settings = {}) {
  const flowCase = rotatingFlow(term.length, 2, { 'omitted.term': term, ...settings });
  return lipschitzOf(problemOf(flowCase).problem, stated);
}

test.each([
  [['-y*u2', 'y*u1'], 1],
  [['-u2', 'u1', '0'], 1],
  [['u1 + u2 + x', 'u2'], (1 + Math.sqrt(5)) / 2],
  [['x*(1-x)*u1', '0'], 0.25],
  [['cos(3*x)*u1 - sin(3*x)*u2', 'sin(3*x)*u1 + cos(3*x)*u2'], 1, 0.05],
  // No node or quadrature point comes near this peak.
  [['(1 + 9*exp(-1e8*((x-0.3137)^2 + (y-0.7211)^2)))*u1', 'u2'], 10],
])('q₀ of %j is bounded closely from above', (term, exact, gap = 1e-3) => {
  const { q0 } = q0Of(term);
  expect(q0).toBeGreaterThanOrEqual(exact * (1 - 1e-15));
  expect(q0).toBeLessThan(exact * (1 + gap));
});

test('q₀ covers the whole time range', () => {
  const { q0 } = q0Of(['y*t*(2-t)*u1', '0'], undefined, { scheme: 'bdf2', time: { end: 1.7, steps: 1 } });
  expect(q0).toBeGreaterThanOrEqual(1);
  expect(q0).toBeLessThan(1.001);
});

test('a term that is not linear needs a stated q₀ that no sample contradicts', () => {
  const term = ['sin(2*u1)', 'sin(u2)'];
  expect(q0Of(term)).toEqual({ evidence: expect.stringContaining('omitted.lipschitz') });
  expect(q0Of(term, 2).q0).toBe(2);
  expect(q0Of(term, 1.9).q0).toBeUndefined();
  expect(q0Of(['sign(u1)', '0'], 100).q0).toBeUndefined();
});

test('a linear term is not certified with too small a stated q₀, or with a pole', () => {
  expect(q0Of(['-y*u2', 'y*u1'], 0.9).q0).toBeUndefined();
  expect(q0Of(['-y*u2', 'y*u1'], 3).q0).toBe(3);
  expect(q0Of(['u1/(x-0.3)', 'u2']).q0).toBeUndefined();
});
