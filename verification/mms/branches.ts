// Conditions, made ready to print.
import { constant, fold, isOperation, isRelation, node, ONE, ZERO, type Expr } from '../../solver/formula/expr.js';

/** For each operation that can fail, an argument with which it cannot, at the place of the one that matters. */
const HALF = constant(0.5);
const HARMLESS: Partial<Record<Expr['op'], [place: number, value: Expr]>> = {
  '/': [1, ONE],
  acosh: [0, constant(2)],
  ...Object.fromEntries('^ log sqrt asin acos atanh exp sinh cosh atan2'.split(' ').map((op) => [op, [0, HALF]])),
};

/** Gives what can fail in a branch a harmless argument wherever that branch is not taken. */
function shielded(branch: Expr, shield: (arg: Expr, harmless: Expr) => Expr): Expr {
  return fold<Expr>(branch, (expr, args) => {
    if (!isOperation(expr)) return expr;
    const [place, value] = HARMLESS[expr.op] ?? [0];
    const isPolynomial = expr.op === '^' && Number.isInteger(args[1].value) && args[1].value > 0;
    const canFail = value && !isPolynomial && (args[place].names.length > 0 || expr.op === '^');
    return node(expr.op, ...(canFail && expr.names.length > 0 ? args.with(place, shield(args[place], value)) : args));
  });
}

/** Code computes both branches, and Python, FreeFEM or a trap would stop at a root of −1 in the one that is not taken. */
export function withSafeBranches(root: Expr): Expr {
  return fold<Expr>(root, (expr, args) => {
    if (!isOperation(expr)) return expr;
    if (expr.op !== 'if') return node(expr.op, ...args);
    const [condition, a, b] = args;
    return node(
      'if',
      condition,
      shielded(a, (arg, harmless) => node('if', condition, arg, harmless)),
      shielded(b, (arg, harmless) => node('if', condition, harmless, arg)),
    );
  });
}

/**
 * Not every language takes a truth value for a number. So each comparison gets two more arguments, its values where
 * it holds and where it does not, and no `if` is left. The result is only fit to print.
 */
export function asChoices(root: Expr): Expr {
  return fold<Expr>(root, (expr, args) => {
    if (!isOperation(expr)) return expr;
    if (isRelation(expr.op)) return node(expr.op, ...args, ONE, ZERO);
    if (expr.op !== 'if') return node(expr.op, ...args);
    const [condition, a, b] = args;
    const { op } = expr.args[0];
    return isRelation(op) ? node(op, ...condition.args.slice(0, 2), a, b) : node('==', condition, ZERO, b, a);
  });
}
