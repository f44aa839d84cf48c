// Formulas over rows. Their names are columns or parameters, and first, last, prev and sum reach along the rows.
import { compileBatch, type Expr, FormulaError, variable } from '../../../solver/formula/index.js';
import { fold, isOperation, node, ZERO } from '../../../solver/formula/expr.js';
import { constantNamed, scalarLanguage } from '../../../solver/formula/parse.js';
import { parseWith } from '../../../solver/formula/syntax.js';
import { InputError } from '../../core/errors.js';
import { OPERATORS } from '../../mms/pde-language.js';

/** `from` is the first row on which the argument has a value. */
const ALONG_ROWS: Record<string, (values: Float64Array, from: number) => Float64Array> = {
  first: (values, from) => values.map(() => values[from]),
  last: (values) => values.map(() => values[values.length - 1]),
  prev: (values) => values.map((_, row) => values[row - 1]),
  sum(values, from) {
    let total = 0;
    return values.map((value, row) => (row < from ? 0 : (total += value)));
  },
};

/** A call that the scalar language lacks. It is computed first, and then stands in the formula as a variable. */
interface Call {
  name: string;
  args: Expr[];
  from: number;
}

export interface Formula {
  text: string;
  expr: Expr;
  /** The columns and parameters that it reads. */
  names: string[];
  calls: Call[];
  /** How many rows at the start have no value, because of `prev`. */
  lag: number;
  isAlongRows: boolean;
  /** It has a call that only fields allow, and is read again once their shapes are known. */
  isLaw: boolean;
}

/** A call that takes a field over its domain. */
export const isReduction = (name: string, arity: number): boolean =>
  name === 'integral' || name === 'tv' || (arity === 1 && (name === 'min' || name === 'max'));

/** A variable has no dots or brackets. These letters look like them, and so keep messages readable. */
export const variableFor = (name: string): string =>
  name.replaceAll('.', 'ᐧ').replaceAll('[', 'ᐸ').replaceAll(']', 'ᐳ');

/** `lags` are those of the names that `let` has defined. */
export function parseRowFormula(text: string, lags: ReadonlyMap<string, number> = new Map()): Formula {
  const names = new Set<string>();
  const scalars = scalarLanguage([]);
  const name = (written: string): Expr => {
    // Pi and PI are likely names of columns.
    const known = /^P[iI]$/.test(written) ? undefined : constantNamed(written);
    if (!known) names.add(written);
    return known ?? variable(variableFor(written));
  };
  const calls: Call[] = [];
  const known = new Map([...lags].map(([name, lag]) => [variableFor(name), lag]));
  const lagOf = (...exprs: Expr[]): number =>
    Math.max(0, ...exprs.flatMap((expr) => expr.names.map((name) => known.get(name) ?? 0)));
  const call: typeof scalars.call = (name, args, refuse, hasBranches) => {
    const isUnary = Object.hasOwn(ALONG_ROWS, name) || isReduction(name, args.length);
    if (!isUnary && !OPERATORS.includes(name)) return scalars.call(name, args, refuse, hasBranches);
    if (isUnary && args.length !== 1) refuse(`${name} takes one argument`);
    const from = lagOf(...args);
    const own = `#${calls.push({ name, args, from }) - 1}`;
    known.set(own, name === 'prev' ? from + 1 : Object.hasOwn(ALONG_ROWS, name) ? 0 : from);
    return variable(own);
  };
  try {
    const expr = parseWith(text, { ...scalars, name, call });
    const isAlongRows = calls.some(({ name }) => Object.hasOwn(ALONG_ROWS, name));
    const isLaw = calls.some(({ name }) => !Object.hasOwn(ALONG_ROWS, name));
    return { text, expr, names: [...names], calls, lag: lagOf(expr), isAlongRows, isLaw };
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(error.message) : error;
  }
}

/** 0, or NaN where it reads a value that is not finite. A branch that is not taken reads nothing. */
const faultIn = (root: Expr): Expr =>
  fold<Expr>(root, (expr, faults) => {
    if (!isOperation(expr)) return expr.op === 'variable' ? node('*', ZERO, expr) : ZERO;
    const own = expr.op === 'if' ? [faults[0], node('if', expr.args[0], faults[1], faults[2])] : faults;
    return own.reduce((a, b) => node('+', a, b));
  });

/** Its value on each of `count` rows. Where it reads a value that is not finite, so is its own. */
export function valuesOf(
  { expr, names, calls }: Formula,
  columnOf: (name: string) => Float64Array,
  count: number,
): Float64Array {
  const inputs = Object.fromEntries([
    ['#', new Float64Array(count)],
    ...names.map((name) => [variableFor(name), columnOf(name)]),
  ]);
  const compute = (each: Expr, read = each.names): Float64Array => {
    // Algebra can lose a name, as in 0*x or x^0.
    const lost = read.filter((name) => !each.names.includes(name));
    const [values, faults] = compileBatch([each, faultIn(each)], inputs)();
    const isFaulty = (row: number): boolean =>
      faults[row] !== 0 || lost.some((name) => !Number.isFinite(inputs[name][row]));
    return values.map((value, row) => (Number.isFinite(value) && isFaulty(row) ? NaN : value));
  };
  calls.forEach(({ name, args, from }, k) => (inputs[`#${k}`] = ALONG_ROWS[name](compute(args[0]), from)));
  return compute(expr, calls.length > 0 ? expr.names : names.map(variableFor));
}
