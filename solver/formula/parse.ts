import { apply, negate } from './algebra.js';
import { constant, ONE, PI, variable, type Expr } from './expr.js';
import { FUNCTIONS, isCondition, isLogical } from './functions.js';
import { parseWith, unqualified, type Language } from './syntax.js';

export const isFunctionName = (name: string): boolean => FUNCTIONS.has(name);

/** A bare e is no constant, since it is as often an energy. */
export function constantNamed(name: string): Expr | undefined {
  const bare = unqualified(name);
  if (['pi', 'π', 'Pi', 'PI', 'M_PI', 'DOLFIN_PI'].includes(bare)) return PI;
  return bare !== name && /^e$/i.test(bare) ? apply('exp', ONE) : undefined;
}

const INDEXED = new Map([...'xyz'].map((axis, k) => [`x[${k}]`, axis]));
/** y for x[1]. */
export const coordinateNamed = (name: string): string => INDEXED.get(name) ?? name;

function countInWords([fewest, most]: [number, number]): string {
  const [from, to] = [fewest, most].map((count) => ['one', 'two', 'three'][count - 1]);
  if (fewest === most) return `${from} argument${most > 1 ? 's' : ''}`;
  return to ? `${from} or ${to} arguments` : `${from} arguments or more`;
}

/** Formulas whose value is one number. */
export function scalarLanguage(variables: readonly string[]): Language<Expr> {
  return {
    number: constant,
    name(name, refuse) {
      const own = [name, coordinateNamed(name)].find((each) => variables.includes(each));
      const known = own ? variable(own) : constantNamed(name);
      if (known) return known;
      if (FUNCTIONS.has(name)) return refuse(`${name} is a function: write ${name}(…)`);
      return refuse(`unknown name "${name}"; known here: ${[...variables, 'pi'].join(', ')}`);
    },
    call(name, args, refuse, hasBranches) {
      if (args.length === 1 && (name === '+' || name === '-')) return name === '-' ? negate(args[0]) : args[0];
      const callable = FUNCTIONS.get(name);
      if (!callable) {
        if (name === 'pi' || variables.includes(name)) return refuse(`${name} is no function; a product needs *`);
        const lower = name.toLowerCase();
        return refuse(`unknown function "${name}"${FUNCTIONS.has(lower) ? `; did you mean "${lower}"?` : ''}`);
      }
      const { counts } = callable;
      if (args.length < counts[0] || args.length > counts[1]) refuse(`${name} takes ${countInWords(counts)}`);
      if (isLogical(callable) && !args.every(isCondition)) refuse(`"${name}" takes conditions, such as (x < 1)`);
      const result = callable.build(...args);
      if (hasBranches) return result;
      if (name === '/' && args[1].value === 0) refuse('division by zero');
      const isBad = (expr: Expr): boolean => expr.names.length === 0 && !Number.isFinite(expr.value);
      return isBad(result) || result.args.some(isBad) ? refuse('this has no finite value') : result;
    },
    vector: (_, refuse) => refuse('expected one value; group with ( ), and write decimals with a point'),
  };
}

/** Reads a formula in the given variables, or throws FormulaError. Nothing in the text is ever run as code. */
export const parseFormula = (text: string, variables: readonly string[]): Expr =>
  parseWith(text, scalarLanguage(variables));
