import { fold, isOperation, node, ONE, subexpressions, type Expr } from './expr.js';
import { compileProgram, type Inputs, type Program } from './program.js';

const MAX_EXPANDED_POWER = 16;
const NO_INPUTS: Inputs = {};

/**
 * Evaluates many formulas on many points: one array for each formula. What depends on `fixed` alone is computed once,
 * here. The other variables come with each call, as numbers or arrays. The results are read-only, and the next call
 * overwrites them.
 */
export function compileBatch(exprs: Expr[], fixed: Record<string, Float64Array>): (varying?: Inputs) => Float64Array[] {
  const targets = exprs.map(expandPowers);
  const isFixed = (expr: Expr): boolean => expr.names.every((name) => Object.hasOwn(fixed, name));
  const reached = subexpressions(targets, isFixed);
  const names = reached.filter((expr) => expr.op === 'variable' && !isFixed(expr)).map((expr) => expr.names[0]);
  const fixedSize = Object.values(fixed).at(0)?.length;

  const stored = reached.filter((expr) => isFixed(expr) && expr.names.length > 0);
  const values = compileProgram(stored, new Map(), Object.keys(fixed), fixedSize ?? 0)(fixed);
  const known = new Map(stored.map((expr, k) => [expr, values[k]]));

  // The program depends on which inputs are arrays, which only a call tells.
  let program: Program | undefined;
  let arrays: string[] = [];
  let size = 0;
  return (varying = NO_INPUTS) => {
    const wanted = fixedSize ?? sizeOf(varying);
    const isArray = (name: string): boolean => varying[name] instanceof Float64Array;
    const fits = size === wanted && names.every((name) => arrays.includes(name) === isArray(name));
    if (!program || !fits) {
      arrays = names.filter(isArray);
      size = wanted;
      program = compileProgram(targets, known, arrays, size);
    }
    return program(varying);
  };
}

function sizeOf(inputs: Inputs): number {
  for (const name in inputs) if (typeof inputs[name] !== 'number') return inputs[name].length;
  return 1;
}

/** Small whole powers become products, which are many times faster than `Math.pow`. */
function expandPowers(root: Expr): Expr {
  const raise = (base: Expr, n: number): Expr => {
    if (n <= 1) return n === 1 ? base : node('/', ONE, raise(base, -n));
    return node('*', raise(base, Math.ceil(n / 2)), raise(base, Math.floor(n / 2)));
  };
  return fold<Expr>(root, (expr, args) => {
    if (!isOperation(expr)) return expr;
    const n = expr.op === '^' ? args[1].value : NaN;
    const isSmall = Number.isInteger(n) && n !== 0 && Math.abs(n) <= MAX_EXPANDED_POWER;
    return isSmall ? raise(args[0], n) : node(expr.op, ...args);
  });
}
