import { erf, erfc } from './erf.js';

/** What each operation does to numbers. */
export const OPERATIONS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '^': Math.pow,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf,
  erfc,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  // A condition is 1 or 0. On NaN it is NaN, so that a value that is missing picks no branch.
  '<': (a: number, b: number) => (a < b ? 1 : a >= b ? 0 : NaN),
  '<=': (a: number, b: number) => (a <= b ? 1 : a > b ? 0 : NaN),
  '==': (a: number, b: number) => (a === b ? 1 : a < b || a > b ? 0 : NaN),
  if: (condition: number, a: number, b: number) => (condition === 0 ? b : Number.isNaN(condition) ? NaN : a),
} satisfies Record<string, (a: number, b: number, c: number) => number>;
export type Operation = keyof typeof OPERATIONS;
export type Relation = '<' | '<=' | '==';
export const isRelation = (op: string): op is Relation => op === '<' || op === '<=' || op === '==';
/** It only ever jumps, so its derivative hides what it depends on. */
export const isStep = (op: string): boolean => op === 'sign' || op === 'floor' || isRelation(op);

/** A formula. It is immutable and hash-consed: equal subexpressions are one object, and `===` compares them. */
export interface Expr {
  /** Depends on what the process built before, so it must never decide the order of a sum or a product. */
  readonly id: number;
  readonly op: Operation | 'constant' | 'pi' | 'variable';
  readonly args: readonly Expr[];
  /** The variables that it depends on. A variable's own name is the only entry. */
  readonly names: readonly string[];
  /** Its value if it has no variables, and NaN otherwise. */
  readonly value: number;
}

// The table holds its entries weakly, so a long run keeps only the formulas that it still uses.
const table = new Map<string, WeakRef<Expr>>();
const sweeper = new FinalizationRegistry<string>((key) => {
  if (!table.get(key)?.deref()) table.delete(key);
});
let nextId = 0;

function intern(key: string, op: Expr['op'], args: readonly Expr[], names: readonly string[], value: number): Expr {
  let expr = table.get(key)?.deref();
  if (!expr) {
    expr = { id: nextId++, op, args, names, value };
    table.set(key, new WeakRef(expr));
    sweeper.register(expr, key);
  }
  return expr;
}

/** Adding 0 turns −0 into 0, with which it shares a key. */
export const constant = (value: number): Expr => intern(`#${value}`, 'constant', [], [], value + 0);
export const variable = (name: string): Expr => intern(`$${name}`, 'variable', [], [name], NaN);
export const PI = intern('pi', 'pi', [], [], Math.PI);
export const ZERO = constant(0);
export const ONE = constant(1);

/** The operation exactly as given. The builders in algebra.ts simplify first. */
export function node(op: Operation, ...args: Expr[]): Expr {
  const [a, b = a, c = a] = args;
  let { names } = a;
  let key: string = op;
  for (const arg of args) {
    const extra = arg.names === names ? [] : arg.names.filter((name) => !names.includes(name));
    if (extra.length > 0) names = [...names, ...extra];
    key += ` ${arg.id}`;
  }
  return intern(key, op, args, names, names.length > 0 ? NaN : OPERATIONS[op](a.value, b.value, c.value));
}

export const isOperation = (expr: Expr): expr is Expr & { op: Operation } => expr.args.length > 0;
export const dependsOn = (expr: Expr, name: string): boolean => expr.names.includes(name);

/** Each subexpression once, arguments first. It uses no recursion, because a long sum is a deep tree. */
export function subexpressions(roots: readonly Expr[], isLeaf: (expr: Expr) => boolean = () => false): Expr[] {
  const done = new Set<Expr>();
  const stack = roots.toReversed();
  while (stack.length > 0) {
    const expr = stack[stack.length - 1];
    const waiting = isLeaf(expr) ? undefined : expr.args.find((arg) => !done.has(arg));
    if (waiting) stack.push(waiting);
    else done.add(stack.pop() as Expr);
  }
  return [...done];
}

/** Computes a result for each subexpression from those of its arguments, and returns the root's. */
export function fold<T>(root: Expr, visit: (expr: Expr, args: T[]) => T): T {
  const results = new Map<Expr, T>();
  const resultOf = (expr: Expr): T => results.get(expr) as T;
  for (const expr of subexpressions([root])) results.set(expr, visit(expr, expr.args.map(resultOf)));
  return resultOf(root);
}

export function evaluate(root: Expr, values: Record<string, number>): number {
  return fold<number>(root, (expr, [a, b, c]) => {
    if (isOperation(expr)) return OPERATIONS[expr.op](a, b, c);
    if (expr.op !== 'variable') return expr.value;
    if (!Object.hasOwn(values, expr.names[0])) throw new Error(`The formula needs a value for ${expr.names[0]}.`);
    return values[expr.names[0]];
  });
}
