import { constantNamed, coordinateNamed, isFunctionName, scalarLanguage } from '../../solver/formula/parse.js';
import { constant, type Expr, variable } from '../../solver/formula/index.js';
import type { Language, Refuse } from '../../solver/formula/syntax.js';
import { nearest } from '../core/nearest.js';
import { NORMAL, type Tensor } from './manufactured.js';
import { type Calculus, describeShape, mapTensor, operatorsIn, shapeOf } from './operators.js';

const VARIABLES = ['x', 'y', 'z', 't'];
const MAX_COMPONENTS = 9;
const scalars = scalarLanguage(VARIABLES);
export const OPERATORS = [...operatorsIn(3, () => undefined as never).keys()];

const isBuiltIn = (name: string): boolean =>
  [...VARIABLES, 'pi', 'π', ...OPERATORS].includes(name) || isFunctionName(name);

/** No definition may have such a name. Every other name that is built in gives way to one. */
export const isTaken = (name: string): boolean =>
  /^(d?[xyzt]|pi|π|grad|div|curl|cross|dot|outer|transpose|laplacian)$/.test(name) ||
  /^((a|arc)?(sin|cos|tan)h?|(a|arc)tan2|(sec|csc|cot)h?|exp|ln|log(2|10)?|sqrt|pow|abs|sign)$/.test(name);

/** A name such as u2, F12, u[1] or F[0][1], as each field and indices from 0 that it could mean. */
export function entriesNamed(name: string): [field: string, indices: number[]][] {
  const [field, ...indices] = name.replaceAll(']', '').split('[');
  if (indices.length > 0) return [[field, indices.map(Number)]];
  return [1, 2]
    .filter((count) => /^[1-9]+$/.test(name.slice(-count)))
    .map((count) => [name.slice(0, -count), [...name.slice(-count)].map((digit) => Number(digit) - 1)]);
}

export const entryOf = (tensor: Tensor | undefined, indices: number[]): Tensor | undefined =>
  indices.reduce((part, index) => (Array.isArray(part) ? part[index] : undefined), tensor);

const identity = (dim: number): Tensor =>
  Array.from({ length: dim }, (_, i) => Array.from({ length: dim }, (_, j) => constant(Number(i === j))));

/** What a name that is not defined may have been meant as. */
function adviceOn(name: string, fields: Map<string, Tensor>): string {
  const whole = entriesNamed(name).find(([field]) => fields.has(field))?.[0];
  if (whole) return `${whole} is ${describeShape(fields.get(whole) as Tensor)}`;
  if (/[.[:]/.test(name)) return 'the coordinates are x, y and z, or x[0], x[1] and x[2]';
  const [, field = '', axes = ''] = /^(.+)_([xyzt]+)$/.exec(name) ?? [];
  if (fields.has(field))
    return `for a derivative, write ${[...axes].reduce((inner, axis) => `d${axis}(${inner})`, field)}`;
  return `add --define '${name}=…'${name === 'e' ? ', or write exp(…) for the exponential' : ''}`;
}

const sameShape = (a: Tensor, b: Tensor): boolean => shapeOf(a).join() === shapeOf(b).join();

/** Formulas with vectors, matrices, differential operators and the fields defined so far. */
export function pdeLanguage(dim: number, fields: Map<string, Tensor>, calculus: Calculus = {}): Language<Tensor> {
  const { axisymmetric } = calculus;

  function arithmetic(name: string, args: Tensor[], refuse: Refuse, hasBranches?: boolean): Tensor {
    const [a, b] = args;
    if (!args.some(Array.isArray)) return scalars.call(name, args as Expr[], refuse, hasBranches);
    const each = (...items: Tensor[]): Tensor => arithmetic(name, items, refuse, hasBranches);
    if (
      ['if', 'where', 'conditional'].includes(name) &&
      args.length === 3 &&
      !Array.isArray(a) &&
      sameShape(b, args[2])
    )
      return (b as Tensor[]).map((item, k) => each(a, item, (args[2] as Tensor[])[k]));
    if (name === '+' || name === '-') {
      if (!b) return mapTensor(a, each);
      if (sameShape(a, b)) return (a as Tensor[]).map((item, k) => each(item, (b as Tensor[])[k]));
    }
    if ((name === '*' || name === '/') && !Array.isArray(b)) return mapTensor(a, (item) => each(item, b));
    if (name === '*' && !Array.isArray(a)) return mapTensor(b, (item) => each(a, item));
    if (name === '*' && shapeOf(a).length === 2) return call('dot', args, refuse);
    return refuse(`"${name}" cannot take ${args.map(describeShape).join(' and ')}${name === '*' ? '; use dot' : ''}`);
  }

  function call(name: string, args: Tensor[], refuse: Refuse, hasBranches?: boolean): Tensor {
    // Printed code could not tell a function erf from a field erf.
    if (fields.has(name) && (!isBuiltIn(name) || name.startsWith('erf')))
      refuse(`${name} is a field, not a function: write it without arguments`);
    if (!isBuiltIn(name)) {
      const meant = isFunctionName(name.toLowerCase()) ? name.toLowerCase() : nearest(name, OPERATORS);
      refuse(
        `unknown function "${name}"; ${meant ? `did you mean "${meant}"?` : `the operators are ${OPERATORS.join(', ')}`}`,
      );
    }
    if (!OPERATORS.includes(name)) return arithmetic(name, args, refuse, hasBranches);
    const operator = operatorsIn(dim, refuse, calculus).get(name) as (...args: Tensor[]) => Tensor;
    if (args.length !== operator.length)
      refuse(`${name} takes ${operator.length === 1 ? 'one argument' : 'two arguments'}`);
    return operator(...args);
  }

  return {
    number: scalars.number,
    name(name, refuse) {
      const entries = entriesNamed(name).map(([field, indices]) => entryOf(fields.get(field), indices));
      const field = fields.get(name) ?? entries.find(Boolean) ?? constantNamed(name);
      if (field) return field;
      if (name === 'I') return identity(dim);
      if (name === 'n') return NORMAL.slice(0, dim).map(variable);
      if (axisymmetric && coordinateNamed(name) === 'z')
        refuse('an axisymmetric field has x as its radius and y along its axis, and no z');
      if (OPERATORS.includes(name)) refuse(`${name} is an operator: write ${name}(…)`);
      return isBuiltIn(coordinateNamed(name))
        ? scalars.name(name, refuse)
        : refuse(`unknown name "${name}"; ${adviceOn(name, fields)}`);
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
