// Builders that simplify as they go, which keeps derivatives small. A product holds its numeric coefficient first.
import {
  constant,
  fold,
  isOperation,
  isRelation,
  node,
  ONE,
  subexpressions,
  ZERO,
  type Expr,
  type Operation,
} from './expr.js';

/** expr = coefficient · core. */
export function splitCoefficient(expr: Expr): [coefficient: number, core: Expr] {
  if (expr.op === 'constant') return [expr.value, ONE];
  return expr.op === '*' && expr.args[0].op === 'constant' ? [expr.args[0].value, expr.args[1]] : [1, expr];
}

function scale(coefficient: number, expr: Expr): Expr {
  const [own, core] = splitCoefficient(expr);
  const product = coefficient * own;
  if (product === 0 || core === ONE) return constant(product);
  return product === 1 ? core : node('*', constant(product), core);
}

function plus(a: Expr, b: Expr): Expr {
  if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
  const [[p, coreA], [q, coreB]] = [splitCoefficient(a), splitCoefficient(b)];
  if (coreA === coreB) return scale(p + q, coreA);
  return q < 0 ? node('-', a, negate(b)) : node('+', a, b);
}

function times(a: Expr, b: Expr): Expr {
  const [[p, coreA], [q, coreB]] = [splitCoefficient(a), splitCoefficient(b)];
  if (coreA === ONE || coreB === ONE) return scale(p * q, coreA === ONE ? coreB : coreA);
  return scale(p * q, coreA === coreB ? power(coreA, constant(2)) : node('*', coreA, coreB));
}

export const add = (...terms: Expr[]): Expr => terms.reduce(plus, ZERO);
export const multiply = (...factors: Expr[]): Expr => factors.reduce(times, ONE);
export const negate = (a: Expr): Expr => scale(-1, a);
export const subtract = (a: Expr, b: Expr): Expr => plus(a, negate(b));

/** Whole results become numbers. The rest stay symbolic, so that 1/3 and sqrt(2) print as written. */
function folded(op: Operation, ...args: Expr[]): Expr {
  const expr = node(op, ...args);
  return args.every((arg) => arg.op === 'constant') && Number.isInteger(expr.value) ? constant(expr.value) : expr;
}

export function divide(a: Expr, b: Expr): Expr {
  if (b === ONE || (a === ZERO && b !== ZERO)) return a;
  return splitCoefficient(a)[0] < 0 ? negate(folded('/', negate(a), b)) : folded('/', a, b);
}

/** It is built from even powers and positive constants by +, * and /, so it cannot be negative. */
function isSumOfSquares(root: Expr): boolean {
  const isPart = (expr: Expr): boolean => !['+', '*', '/'].includes(expr.op);
  return subexpressions([root], isPart)
    .filter(isPart)
    .every(({ op, args, value }) => value > 0 || (op === '^' && args[1].value % 2 === 0));
}

/**
 * An even power of a multiple of |a| or of a radius, written without the corner. It is smooth, but the chain rule
 * through the corner would give 0 or 0/0 there.
 */
function withoutCorner(base: Expr, even: number): Expr | undefined {
  const isFixed = (expr: Expr): boolean => expr.names.length === 0;
  let [factor, core] = [ONE, base];
  for (;;) {
    const [a, b] = core.args;
    if (core.op === '*' && isFixed(a)) {
      factor = times(factor, a);
      core = b;
    } else if ((core.op === '*' || core.op === '/') && isFixed(b)) {
      factor = apply(core.op, factor, b);
      core = a;
    } else break;
  }
  const [inner, own] = core.args;
  const isRoot = core.op === 'sqrt' || (core.op === '^' && own.value === 0.5);
  if (core.op !== 'abs' && !(isRoot && isSumOfSquares(inner))) return undefined;
  return times(power(factor, constant(even)), power(inner, constant(isRoot ? even / 2 : even)));
}

export function power(base: Expr, exponent: Expr): Expr {
  const n = exponent.value;
  if (n === 0 || n === 1) return n === 0 ? ONE : base;
  const smooth = n % 2 === 0 && base.names.length > 0 ? withoutCorner(base, n) : undefined;
  return smooth ?? folded('^', base, Number.isInteger(n) ? constant(n) : exponent);
}

/** The branch that is not taken need have no value. */
export function choose(condition: Expr, a: Expr, b: Expr): Expr {
  if (!Number.isNaN(condition.value)) return condition.value === 0 ? b : a;
  return a === ZERO && b === ZERO ? ZERO : node('if', condition, a, b);
}

const BUILDERS: Partial<Record<Operation, (a: Expr, b: Expr, c: Expr) => Expr>> = {
  '+': plus,
  '-': subtract,
  '*': times,
  '/': divide,
  '^': power,
  if: choose,
};

export function apply(op: Operation, ...args: Expr[]): Expr {
  const expr = BUILDERS[op]?.(args[0], args[1], args[2]) ?? folded(op, ...args);
  return isRelation(op) && !Number.isNaN(expr.value) ? constant(expr.value) : expr;
}

/** Replaces all the named variables at once. */
export function substitute(root: Expr, replacements: Record<string, Expr>): Expr {
  return fold<Expr>(root, (expr, args) => {
    if (isOperation(expr)) return apply(expr.op, ...args);
    return expr.op === 'variable' && Object.hasOwn(replacements, expr.names[0]) ? replacements[expr.names[0]] : expr;
  });
}
