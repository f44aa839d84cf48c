// Random formulas as trees, which are evaluated as they stand, with their derivatives by dual numbers.
import fc from 'fast-check';
import { interpolant } from '../../../solver/fem/formula-fields.js';
import { Space } from '../../../solver/fem/space.js';
import { differentiate, parseFormula } from '../../../solver/formula/index.js';
import type { Measure } from '../../core/results.js';
import { atMost } from '../../judge/measure.js';

export type Tree = number | 'x' | 'y' | 't' | 'pi' | [operation: string, a: Tree, b?: Tree];
/** A value, and its derivative in one variable. */
type Dual = [number, number];

const { sin, cos, tan, exp, log, sqrt, abs, sign, sinh, cosh, tanh } = Math;
/** Simpson's rule, which shares nothing with a series. */
function bellIntegral(x: number): number {
  let sum = 0;
  for (let k = 0; k <= 2000; k++) sum += (k % 2000 === 0 ? 1 : 2 + 2 * (k % 2)) * exp(-(((k * x) / 2000) ** 2));
  return (sum * x) / (3000 * sqrt(Math.PI));
}
const bell = (x: number): number => (2 * exp(-x * x)) / sqrt(Math.PI);
/** NaN near a pole, a kink or the end of a domain, where rounding would decide. */
const clear = (distance: number): number => (distance > 0.02 ? 1 : NaN);

const FUNCTIONS: Record<string, (a: number) => Dual> = {
  '-': (a) => [-a, -1],
  sin: (a) => [sin(a), cos(a)],
  cos: (a) => [cos(a), -sin(a)],
  abs: (a) => [abs(a), sign(a) * clear(abs(a))],
  sqrt: (a) => [sqrt(a), clear(a) / (2 * sqrt(a))],
  exp: (a) => [exp(a), exp(a)],
  sign: (a) => [sign(a), 0 * clear(abs(a))],
  tan: (a) => [tan(a), 1 / cos(a) ** 2],
  ln: (a) => [log(a), clear(a) / a],
  log2: (a) => [Math.log2(a), clear(a) / (a * Math.LN2)],
  log10: (a) => [Math.log10(a), clear(a) / (a * Math.LN10)],
  sinh: (a) => [sinh(a), cosh(a)],
  cosh: (a) => [cosh(a), sinh(a)],
  tanh: (a) => [tanh(a), 1 / cosh(a) ** 2],
  sec: (a) => [1 / cos(a), sin(a) / cos(a) ** 2],
  csc: (a) => [1 / sin(a), -cos(a) / sin(a) ** 2],
  cot: (a) => [1 / tan(a), -1 / sin(a) ** 2],
  sech: (a) => [1 / cosh(a), -sinh(a) / cosh(a) ** 2],
  csch: (a) => [1 / sinh(a), -cosh(a) / sinh(a) ** 2],
  coth: (a) => [1 / tanh(a), -1 / sinh(a) ** 2],
  arcsin: (a) => [Math.asin(a), clear(1 - abs(a)) / sqrt(1 - a * a)],
  acos: (a) => [Math.acos(a), -clear(1 - abs(a)) / sqrt(1 - a * a)],
  atan: (a) => [Math.atan(a), 1 / (1 + a * a)],
  asinh: (a) => [Math.asinh(a), 1 / sqrt(1 + a * a)],
  acosh: (a) => [Math.acosh(a), clear(a - 1) / sqrt(a * a - 1)],
  atanh: (a) => [Math.atanh(a), clear(1 - abs(a)) / (1 - a * a)],
  erf: (a) => [bellIntegral(a), bell(a) * clear(6 - abs(a))],
  erfc: (a) => [1 - bellIntegral(a), -bell(a) * clear(6 - abs(a))],
};

const OPERATORS: Record<string, (a: Dual, b: Dual, isWhole: boolean) => Dual> = {
  '+': ([a, da], [b, db]) => [a + b, da + db],
  '-': ([a, da], [b, db]) => [a - b, da - db],
  '*': ([a, da], [b, db]) => [a * b, da * b + a * db],
  '/': ([a, da], [b, db]) => [a / b, (clear(abs(b)) * (da * b - a * db)) / b ** 2],
  '^': ([a, da], [b, db], isWhole) => [
    a ** b,
    clear(isWhole ? abs(a) : a) * (b * a ** (b - 1) * da + (isWhole ? 0 : a ** b * log(a) * db)),
  ],
  atan2: ([a, da], [b, db]) => [Math.atan2(a, b), (clear(abs(a)) * (b * da - a * db)) / (a * a + b * b)],
};

/** Large parts are left out too, since they would cancel digits. */
function dualOf(tree: Tree, at: Record<string, number>, along: string): Dual {
  if (typeof tree === 'number') return [tree, 0];
  if (typeof tree === 'string') return [at[tree] ?? Math.PI, Number(tree === along)];
  const [operation, left, right] = tree;
  const a = dualOf(left, at, along);
  const [value, slope] =
    right === undefined
      ? FUNCTIONS[operation](a[0])
      : OPERATORS[operation](a, dualOf(right, at, along), Number.isInteger(right));
  const derivative = right === undefined ? slope * a[1] : slope;
  return abs(value) < 100 && abs(derivative) < 1e3 ? [value, derivative] : [NaN, NaN];
}

function textOf(tree: Tree): string {
  if (!Array.isArray(tree)) return `(${tree})`;
  const [operation, a, b] = tree;
  if (b === undefined) return `(${operation}${textOf(a)})`;
  return operation === 'atan2' ? `(atan2(${textOf(a)}, ${textOf(b)}))` : `(${textOf(a)}${operation}${textOf(b)})`;
}

const numbers = fc.constantFrom(1, 0, -1, 2, -2, 3, 0.5, -0.7, 4);

/** Besides plain trees, the shapes that the simplifier and the separation of t look for. */
export const formulaTrees: fc.Arbitrary<Tree> = fc.letrec<{ tree: Tree }>((tie) => {
  const tree = tie('tree');
  const shaped = (shape: (a: Tree, b: Tree, p: number, q: number) => Tree): fc.Arbitrary<Tree> =>
    fc.tuple(tree, tree, numbers, numbers).map((parts) => shape(...parts));
  return {
    tree: fc.oneof(
      { maxDepth: 3, depthSize: 'xlarge', withCrossShrink: true },
      {
        weight: 5,
        arbitrary: fc.oneof(fc.constantFrom<Tree>('x', 't', 'y', 't', 'pi'), fc.constantFrom<Tree>('x', 't'), numbers),
      },
      { weight: 8, arbitrary: fc.tuple(fc.constantFrom('+', '-', '*', '*', '/', '+', '^', 'atan2'), tree, tree) },
      { weight: 3, arbitrary: fc.tuple(fc.constantFrom(...Object.keys(FUNCTIONS)), tree) },
      { weight: 2, arbitrary: fc.tuple(fc.constant('^'), tree, fc.integer({ min: -3, max: 6 })) },
      shaped((a, _, p, q) => ['+', ['*', p, a], ['*', a, q]]),
      shaped((a, _, p, q) => ['*', ['*', p, a], ['*', q, a]]),
      shaped((a, _, p, q) => ['^', [q > 0 ? '*' : '/', ['*', p, ['abs', a]], ['sqrt', 3]], q]),
      shaped((a, b, p, q) => ['^', ['*', 'pi', [p > 0 ? '^' : '*', ['+', ['^', a, 2], ['^', b, abs(p)]], 0.5]], q]),
      shaped((a, b, p, q) => ['^', ['sqrt', ['+', ['^', a, 2], ['/', ['^', b, q], p]]], 2]),
      shaped((a, _, p, q) => [q > 0 ? 'sin' : 'cos', ['+', ['*', p, 't'], a]]),
    ),
  };
}).tree;

/** One for each rewrite that a random draw seldom reaches. */
export const REWRITTEN: Tree[] = [
  ['^', ['/', ['abs', 'x'], 3], 4],
  ['^', ['*', ['sqrt', ['+', ['^', 'x', 2], 1]], 'pi'], -2],
  ['^', ['^', ['+', ['^', 'x', 2], ['^', 'y', 2]], 0.5], 4],
  ['/', ['*', -2, 'x'], ['*', 't', 'y']],
  ['^', ['*', ['^', 't', 2], 'x'], -2],
  ['^', ['-', 'x', ['*', 2, 't']], 4],
  ['*', ['sin', ['*', 'x', 't']], ['*', 't', 'y']],
  ['*', ['*', 't', 'y'], ['+', ['exp', ['*', 'x', 't']], 't']],
  ['^', 'x', 17],
  ['erfc', ['*', 3, 'x']],
  ['erf', ['*', -4, 'y']],
];

/** The formula takes the solver's route: parsed, simplified, separated in t, and evaluated in batches. */
export function formulaTrial(): (tree: Tree) => Measure {
  const space = new Space(
    { dim: 2, points: Float64Array.of(-0.8, 0.3, 1.3, -0.45, 0.55, 1.2), cells: Int32Array.of(0, 1, 2) },
    'taylor-hood',
  );
  const [xs, ys] = space.coordinates;
  const t = 0.63;
  return (tree) => {
    const expected = ['x', 'y', 't'].map((along) =>
      Array.from(xs, (x, node) => dualOf(tree, { x, y: ys[node], t }, along)),
    );
    const nodes = [...xs.keys()].filter((node) => expected.every((own) => !Number.isNaN(own[node][1])));
    fc.pre(nodes.length > 0);
    const formula = parseFormula(textOf(tree), ['x', 'y', 't']);
    const found = [formula, ...['x', 'y', 't'].map((name) => differentiate(formula, name))].map((each) =>
      interpolant(space, [each])(t),
    );
    const gaps = nodes.flatMap((node) =>
      [expected[0][node][0], ...expected.map((own) => own[node][1])].map(
        (value, k) => abs(found[k][node] - value) / (1 + abs(value)),
      ),
    );
    return atMost('error in a value or a derivative', Math.max(...gaps), 1e-7);
  };
}
