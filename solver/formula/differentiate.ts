import { add, apply, choose, divide, multiply, negate, power, subtract } from './algebra.js';
import { constant, dependsOn, fold, isOperation, ONE, PI, ZERO, type Expr, type Operation } from './expr.js';

const square = (a: Expr): Expr => multiply(a, a);
const root = (a: Expr): Expr => apply('sqrt', a);
const bell = (a: Expr): Expr => divide(multiply(constant(2), apply('exp', negate(square(a)))), root(PI));

/** The derivative of f = op(a, b, c), given those of its arguments. */
const RULES: Record<Operation, (terms: Record<'f' | 'a' | 'b' | 'da' | 'db' | 'dc', Expr>) => Expr> = {
  '+': ({ da, db }) => add(da, db),
  '-': ({ da, db }) => subtract(da, db),
  '*': ({ a, b, da, db }) => add(multiply(da, b), multiply(a, db)),
  '/': ({ f, b, da, db }) => divide(subtract(da, multiply(f, db)), b),
  // With a constant exponent the logarithm drops out, so negative bases are fine.
  '^': ({ f, a, b, da, db }) => add(multiply(b, power(a, subtract(b, ONE)), da), multiply(db, f, apply('log', a))),
  sin: ({ a, da }) => multiply(da, apply('cos', a)),
  cos: ({ a, da }) => negate(multiply(da, apply('sin', a))),
  tan: ({ f, da }) => multiply(da, add(ONE, square(f))),
  asin: ({ a, da }) => divide(da, root(subtract(ONE, square(a)))),
  acos: ({ a, da }) => negate(divide(da, root(subtract(ONE, square(a))))),
  atan: ({ a, da }) => divide(da, add(ONE, square(a))),
  atan2: ({ a, b, da, db }) => divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b))),
  sinh: ({ a, da }) => multiply(da, apply('cosh', a)),
  cosh: ({ a, da }) => multiply(da, apply('sinh', a)),
  tanh: ({ f, da }) => multiply(da, subtract(ONE, square(f))),
  asinh: ({ a, da }) => divide(da, root(add(square(a), ONE))),
  acosh: ({ a, da }) => divide(da, root(subtract(square(a), ONE))),
  atanh: ({ a, da }) => divide(da, subtract(ONE, square(a))),
  erf: ({ a, da }) => multiply(da, bell(a)),
  erfc: ({ a, da }) => negate(multiply(da, bell(a))),
  exp: ({ f, da }) => multiply(da, f),
  log: ({ a, da }) => divide(da, a),
  sqrt: ({ f, da }) => divide(da, multiply(constant(2), f)),
  abs: ({ a, da }) => multiply(da, apply('sign', a)),
  sign: () => ZERO,
  floor: () => ZERO,
  min: ({ a, b, da, db }) => choose(apply('<', a, b), da, db),
  max: ({ a, b, da, db }) => choose(apply('<', b, a), da, db),
  '<': () => ZERO,
  '<=': () => ZERO,
  '==': () => ZERO,
  if: ({ a, db, dc }) => choose(a, db, dc),
};

/** The partial derivative. At the kink of `abs` and the jump of `sign` it is 0. Of `if` it is that of the branch taken. */
export function differentiate(expr: Expr, name: string): Expr {
  return fold<Expr>(expr, (f, [da, db, dc]) => {
    if (!dependsOn(f, name)) return ZERO;
    return isOperation(f) ? RULES[f.op]({ f, a: f.args[0], b: f.args[1], da, db, dc }) : ONE;
  });
}
