// Formulas over rows. Their names are columns or parameters, and first, last, prev and sum reach along the rows.
import { compileBatch, type Expr, FormulaError, variable } from '../../../solver/formula/index.js';
import { scalarLanguage } from '../../../solver/formula/parse.js';
import { parseWith } from '../../../solver/formula/syntax.js';
import { InputError } from '../../core/errors.js';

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

const PAIRWISE: Record<string, (a: number, b: number) => number> = { min: Math.min, max: Math.max };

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
}

/** A number is matched too, so that the "e" of 1e-3 is not taken for a name. A name may be a key path. */
const NUMBER_OR_NAME =
  /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|([\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*|\[\d+\])*)(\s*\()?/gu;

/** A variable has no dots or brackets. These letters look like them, and so keep messages readable. */
export const variableFor = (name: string): string =>
  name.replaceAll('.', 'ᐧ').replaceAll('[', 'ᐸ').replaceAll(']', 'ᐳ');

/** `lags` are those of the names that `let` has defined. */
export function parseRowFormula(text: string, lags: ReadonlyMap<string, number> = new Map()): Formula {
  const names = new Set<string>();
  const plain = text.replace(NUMBER_OR_NAME, (token, name?: string, call?: string) => {
    if (!name || call || name === 'pi' || name === 'π') return token;
    names.add(name);
    return variableFor(name);
  });
  const scalars = scalarLanguage([...names].map(variableFor));
  const calls: Call[] = [];
  const known = new Map([...lags].map(([name, lag]) => [variableFor(name), lag]));
  const lagOf = (...exprs: Expr[]): number =>
    Math.max(0, ...exprs.flatMap((expr) => expr.names.map((name) => known.get(name) ?? 0)));
  const call: typeof scalars.call = (name, args, refuse) => {
    const isPairwise = Object.hasOwn(PAIRWISE, name);
    if (!isPairwise && !Object.hasOwn(ALONG_ROWS, name)) return scalars.call(name, args, refuse);
    if (isPairwise ? args.length < 2 : args.length !== 1)
      refuse(`${name} takes ${isPairwise ? 'two arguments or more' : 'one argument'}`);
    const from = lagOf(...args);
    const own = `#${calls.push({ name, args, from }) - 1}`;
    known.set(own, isPairwise ? from : name === 'prev' ? from + 1 : 0);
    return variable(own);
  };
  try {
    const expr = parseWith(plain, { ...scalars, call });
    const isAlongRows = calls.some(({ name }) => Object.hasOwn(ALONG_ROWS, name));
    return { text, expr, names: [...names], calls, lag: lagOf(expr), isAlongRows };
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(error.message) : error;
  }
}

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
  const compute = (each: Expr, read = each.names): Float64Array =>
    // Algebra can lose a NaN, as in 0*x or x^0.
    compileBatch([each], inputs)()[0].map((value, row) =>
      Number.isFinite(value) && read.some((name) => !Number.isFinite(inputs[name][row])) ? NaN : value,
    );
  calls.forEach(({ name, args, from }, k) => {
    const values = args.map((arg) => compute(arg));
    inputs[`#${k}`] =
      values.length === 1
        ? ALONG_ROWS[name](values[0], from)
        : values.reduce((a, b) => a.map((value, row) => PAIRWISE[name](value, b[row])));
  });
  return compute(expr, calls.length > 0 ? expr.names : names.map(variableFor));
}
