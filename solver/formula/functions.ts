// Everything that a formula may call, in terms of the few operations of expr.ts.
import { add, apply, choose, divide, multiply, negate, power, subtract } from './algebra.js';
import { constant, isRelation, ONE, OPERATIONS, subexpressions, ZERO, type Expr, type Operation } from './expr.js';

export interface Callable {
  /** The fewest and the most arguments. */
  counts: [number, number];
  build(...args: Expr[]): Expr;
}

const exactly = (build: Callable['build']): Callable => ({ counts: [build.length, build.length], build });
const folding = (join: (a: Expr, b: Expr) => Expr): Callable => ({
  counts: [2, Infinity],
  build: (...args) => args.reduce((a, b) => join(a, b)),
});

/** It is 1 or 0 by its form: a comparison, or a choice between such. */
export function isCondition(root: Expr): boolean {
  const parts = subexpressions([root], ({ op }) => op !== 'if');
  return parts.every((part) => part.op === 'if' || isRelation(part.op) || part === ONE || part === ZERO);
}

const not = (a: Expr): Expr => choose(a, ZERO, ONE);
const OPS = Object.keys(OPERATIONS) as Operation[];
const RECIPROCALS = { sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' } as const;

const primitive = (op: Operation): Callable => ({
  counts: [OPERATIONS[op].length, OPERATIONS[op].length],
  build: (...args) => apply(op, ...args),
});

export const FUNCTIONS = new Map<string, Callable>([
  ...OPS.map((op) => [op, primitive(op)] as const),
  ...OPS.filter((op) => /^a(sin|cos|tan)/.test(op)).map((op) => [`arc${op.slice(1)}`, primitive(op)] as const),
  ...Object.entries(RECIPROCALS).map(([name, op]) => [name, exactly((a) => divide(ONE, apply(op, a)))] as const),
  ...[2, 10].map((n) => [`log${n}`, exactly((a) => divide(apply('log', a), apply('log', constant(n))))] as const),
  ...Object.entries<Callable>({
    ln: primitive('log'),
    pow: exactly(power),
    '>': exactly((a, b) => apply('<', b, a)),
    '>=': exactly((a, b) => apply('<=', b, a)),
    '!=': exactly((a, b) => not(apply('==', a, b))),
    // The second condition need have no value where the first decides.
    and: folding((a, b) => choose(a, b, ZERO)),
    or: folding((a, b) => choose(a, ONE, b)),
    not: exactly(not),
    min: folding((a, b) => apply('min', a, b)),
    max: folding((a, b) => apply('max', a, b)),
    ceil: exactly((a) => negate(apply('floor', negate(a)))),
    mod: exactly((a, b) => subtract(a, multiply(b, apply('floor', divide(a, b))))),
    hypot: { counts: [2, 3], build: (...args) => apply('sqrt', add(...args.map((a) => power(a, constant(2))))) },
    heaviside: {
      counts: [1, 2],
      build: (a, atZero = constant(0.5)) => choose(apply('==', a, ZERO), atZero, apply('<', ZERO, a)),
    },
  }),
]);

/** What NumPy, SymPy, UFL, C and Fortran call them. */
const OTHER_NAMES = {
  if: 'where conditional',
  min: 'minimum fmin Min min_value',
  max: 'maximum fmax Max max_value',
  mod: 'Mod modulo',
  abs: 'fabs Abs',
  pow: 'power',
  heaviside: 'Heaviside',
  and: 'And logical_and',
  or: 'Or logical_or',
  not: 'Not logical_not',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
  '==': 'eq Eq',
  '!=': 'ne Ne',
};
for (const [name, others] of Object.entries(OTHER_NAMES))
  for (const other of others.split(' ')) FUNCTIONS.set(other, FUNCTIONS.get(name) as Callable);

export const isLogical = (callable: Callable): boolean =>
  ['and', 'or', 'not'].some((name) => FUNCTIONS.get(name) === callable);
