import { isFunctionName, scalarLanguage } from '../../solver/formula/parse.js';
import { constant, type Expr, variable } from '../../solver/formula/index.js';
import type { Language, Refuse } from '../../solver/formula/syntax.js';
import { nearest } from '../core/nearest.js';
import { NORMAL, type Tensor } from './manufactured.js';
import { describeShape, mapTensor, operatorsIn, shapeOf } from './operators.js';

const VARIABLES = ['x', 'y', 'z', 't'];
const MAX_COMPONENTS = 9;
const scalars = scalarLanguage(VARIABLES);
const OPERATORS = [...operatorsIn(3, () => undefined as never).keys()];

const isBuiltIn = (name: string): boolean =>
  [...VARIABLES, 'pi', 'π', ...OPERATORS].includes(name) || isFunctionName(name);

/** No definition may have this name. Those that make good names for a coefficient give way to one. */
export const isTaken = (name: string): boolean =>
  isBuiltIn(name) && !['inner', 'sym', 'tr', 'erf', 'erfc'].includes(name);

const identity = (dim: number): Tensor =>
  Array.from({ length: dim }, (_, i) => Array.from({ length: dim }, (_, j) => constant(Number(i === j))));

/** What a name that is not defined may have been meant as. */
function adviceOn(name: string, fields: Map<string, Tensor>): string {
  const [, field = '', axes = ''] = /^(.+)_([xyzt]+)$/.exec(name) ?? [];
  if (fields.has(field))
    return `for a derivative, write ${[...axes].reduce((inner, axis) => `d${axis}(${inner})`, field)}`;
  return `add --define '${name}=…'${name === 'e' ? ', or write exp(…) for the exponential' : ''}`;
}

const sameShape = (a: Tensor, b: Tensor): boolean => shapeOf(a).join() === shapeOf(b).join();

/** Formulas with vectors, matrices, differential operators and the fields defined so far. */
export function pdeLanguage(dim: number, fields: Map<string, Tensor>, axisymmetric = false): Language<Tensor> {
  function arithmetic(name: string, args: Tensor[], refuse: Refuse): Tensor {
    const [a, b] = args;
    if (!args.some(Array.isArray)) return scalars.call(name, args as Expr[], refuse);
    const each = (...items: Tensor[]): Tensor => arithmetic(name, items, refuse);
    if (name === '+' || name === '-') {
      if (!b) return mapTensor(a, each);
      if (sameShape(a, b)) return (a as Tensor[]).map((item, k) => each(item, (b as Tensor[])[k]));
    }
    if ((name === '*' || name === '/') && !Array.isArray(b)) return mapTensor(a, (item) => each(item, b));
    if (name === '*' && !Array.isArray(a)) return mapTensor(b, (item) => each(a, item));
    if (name === '*' && shapeOf(a).length === 2) return call('dot', args, refuse);
    return refuse(`"${name}" cannot take ${args.map(describeShape).join(' and ')}${name === '*' ? '; use dot' : ''}`);
  }

  function call(name: string, args: Tensor[], refuse: Refuse): Tensor {
    if (fields.has(name)) refuse(`${name} is a field, not a function: write it without arguments`);
    if (!isBuiltIn(name)) {
      const meant = isFunctionName(name.toLowerCase()) ? name.toLowerCase() : nearest(name, OPERATORS);
      refuse(
        `unknown function "${name}"; ${meant ? `did you mean "${meant}"?` : `the operators are ${OPERATORS.join(', ')}`}`,
      );
    }
    if (!OPERATORS.includes(name)) return arithmetic(name, args, refuse);
    const operator = operatorsIn(dim, refuse, axisymmetric).get(name) as (...args: Tensor[]) => Tensor;
    if (args.length !== operator.length)
      refuse(`${name} takes ${operator.length === 1 ? 'one argument' : 'two arguments'}`);
    return operator(...args);
  }

  return {
    number: scalars.number,
    name(name, refuse) {
      const vector = fields.get(name.slice(0, -1));
      const field = fields.get(name) ?? (Array.isArray(vector) ? vector[Number(name.at(-1)) - 1] : undefined);
      if (field) return field;
      if (name === 'I') return identity(dim);
      if (name === 'n') return NORMAL.slice(0, dim).map(variable);
      if (axisymmetric && name === 'z')
        refuse('an axisymmetric field has x as its radius and y along its axis, and no z');
      if (OPERATORS.includes(name)) refuse(`${name} is an operator: write ${name}(…)`);
      return isBuiltIn(name) ? scalars.name(name, refuse) : refuse(`unknown name "${name}"; ${adviceOn(name, fields)}`);
    },
    call,
    vector(items, refuse) {
      if (items.length > MAX_COMPONENTS) refuse(`a vector may have at most ${MAX_COMPONENTS} components`);
      if (axisymmetric && items.length === 2 && !items.some(Array.isArray)) return [...items, constant(0)];
      if (items.every((item) => sameShape(item, items[0]) && shapeOf(item).length < 2)) return items;
      return refuse(
        `a list holds scalars, or vectors of one size, but this has ${items.map(describeShape).join(', ')}`,
      );
    },
  };
}
