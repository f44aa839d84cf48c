// Interval arithmetic on formulas. An enclosure covers every point of a box at which the formula is defined.
import { isOperation, OPERATIONS, subexpressions, type Expr, type Operation } from '../../../solver/formula/expr.js';

export type Interval = [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];
/** Covers the rounding of one operation or library function. */
const ROUNDING = 4 * Number.EPSILON;

const hull = (...values: number[]): Interval => [Math.min(...values), Math.max(...values)];
const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;
const magnitudes = (a: Interval): Interval => (holdsZero(a) ? [0, Math.max(-a[0], a[1])] : hull(...a.map(Math.abs)));
const corners = (f: (a: number, b: number) => number, a: Interval, b: Interval): Interval =>
  hull(f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1]));

const monotone =
  (f: (x: number) => number, from = -Infinity, to = Infinity) =>
  (a: Interval): Interval =>
    hull(...a.map((x) => f(Math.min(to, Math.max(from, x)))));

/** Whether the interval may hold phase + k·period. */
function meets([low, high]: Interval, phase: number, period: number): boolean {
  const slack = 1e-12 * (1 + Math.abs(low) + Math.abs(high));
  return Math.floor((high + slack - phase) / period) >= Math.ceil((low - slack - phase) / period);
}

const wave =
  (f: (x: number) => number, crest: number) =>
  (a: Interval): Interval => {
    const [low, high] = hull(...a.map(f));
    return [meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, meets(a, crest, 2 * Math.PI) ? 1 : high];
  };

function power(base: Interval, exponent: Interval): Interval {
  const [n] = exponent;
  if (n === exponent[1] && Number.isInteger(n)) {
    if (n % 2 === 0) return corners(Math.pow, magnitudes(base), exponent);
    return n < 0 && holdsZero(base) ? EVERYTHING : corners(Math.pow, base, exponent);
  }
  // A negative base has a power only at whole exponents.
  if (base[0] < 0 && meets(exponent, 0, 1)) return EVERYTHING;
  return corners(Math.pow, [Math.max(0, base[0]), Math.max(0, base[1])], exponent);
}

/** For our own functions, which are less accurate than the library's. */
const loosely = ([low, high]: Interval): Interval => [low - 1e-12 * Math.abs(low), high + 1e-12 * Math.abs(high)];

const RULES: Record<Operation, (a: Interval, b: Interval, c: Interval) => Interval> = {
  '+': (a, b) => [a[0] + b[0], a[1] + b[1]],
  '-': (a, b) => [a[0] - b[1], a[1] - b[0]],
  '*': (a, b) => corners(OPERATIONS['*'], a, b),
  '/': (a, b) => (holdsZero(b) ? EVERYTHING : corners(OPERATIONS['/'], a, b)),
  '^': power,
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: (a) => (meets(a, Math.PI / 2, Math.PI) ? EVERYTHING : monotone(Math.tan)(a)),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  atan2: (y, x) => (holdsZero(y) && x[0] <= 0 ? [-Math.PI, Math.PI] : corners(Math.atan2, y, x)),
  sinh: monotone(Math.sinh),
  cosh: (a) => monotone(Math.cosh)(magnitudes(a)),
  tanh: monotone(Math.tanh),
  asinh: monotone(Math.asinh),
  acosh: monotone(Math.acosh, 1),
  atanh: monotone(Math.atanh, -1, 1),
  erf: (a) => loosely(monotone(OPERATIONS.erf)(a)),
  erfc: (a) => loosely(monotone(OPERATIONS.erfc)(a)),
  exp: monotone(Math.exp),
  log: monotone(Math.log, 0),
  sqrt: monotone(Math.sqrt, 0),
  abs: magnitudes,
  sign: monotone(Math.sign),
  floor: monotone(Math.floor),
  min: (a, b) => corners(Math.min, a, b),
  max: (a, b) => corners(Math.max, a, b),
  '<': (a, b) => corners(OPERATIONS['<'], a, b),
  '<=': (a, b) => corners(OPERATIONS['<='], a, b),
  '==': (a, b) => [0, Number(a[0] <= b[1] && b[0] <= a[1])],
  if: (a, b, c) => (!holdsZero(a) ? b : a[0] === a[1] ? c : hull(...b, ...c)),
};

function outwards([low, high]: Interval): Interval {
  const widened: Interval = [low - ROUNDING * Math.abs(low), high + ROUNDING * Math.abs(high)];
  return widened.some(Number.isNaN) ? EVERYTHING : widened;
}

/** A function from the ranges of the variables to an enclosure of each formula. */
export function compileEnclosure(formulas: Expr[]): (box: Record<string, Interval>) => Interval[] {
  const steps = subexpressions(formulas);
  const places = new Map(steps.map((expr, place) => [expr, place]));
  const placeOf = (expr: Expr): number => places.get(expr) as number;
  return (box) => {
    const ranges: Interval[] = [];
    for (const expr of steps) {
      if (expr.names.length === 0) ranges.push([expr.value, expr.value]);
      else if (!isOperation(expr)) ranges.push(box[expr.names[0]]);
      else {
        const [a, b, c] = expr.args.map((arg) => ranges[placeOf(arg)]);
        ranges.push(outwards(RULES[expr.op](a, b, c)));
      }
    }
    return formulas.map((formula) => ranges[placeOf(formula)]);
  };
}
