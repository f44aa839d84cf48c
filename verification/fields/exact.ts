// The formulas of an exact field.
import {
  compileBatch,
  constant,
  COORDINATES,
  type Expr,
  FormulaError,
  parseFormula,
  substitute,
} from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import type { Field } from './field.js';

/** One formula for each component, in x, y, z and t. */
export type Exact = readonly Expr[];

/** A vector is a list of formulas, or one text such as "[f1, f2]". */
export function componentsOf(exact: string | readonly string[]): string[] {
  const [, list] = (typeof exact === 'string' ? /^\s*\[(.*)\]\s*$/s.exec(exact) : undefined) ?? [];
  if (list === undefined) return [exact].flat();
  const parts = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

export function parseExact(
  name: string,
  exact: string | readonly string[],
  parameters: Readonly<Record<string, number>> = {},
): Exact {
  const values = Object.entries(parameters).filter(([key]) => !COORDINATES.includes(key as 'x'));
  const constants = Object.fromEntries(values.map(([key, value]) => [key, constant(value)]));
  try {
    return componentsOf(exact).map((text) =>
      substitute(parseFormula(text, [...new Set([...COORDINATES, 't', ...Object.keys(parameters)])]), constants),
    );
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(`The exact formula of "${name}": ${error.message}`) : error;
  }
}

/** At the field's time, and with a zero for the third component of a plane vector. */
export function exactFor({ components, time, source, name }: Field, exact: Exact): Exact {
  if (time === undefined && exact.some(({ names }) => names.includes('t')))
    throw new InputError(
      `${source}: states no time, but the exact formula of "${name}" has t. Give it with --time ("time" in a suite)`,
    );
  return Array.from({ length: components }, (_, c) => substitute(exact[c] ?? constant(0), { t: constant(time ?? 0) }));
}

/** The formulas at these positions, with the components of each together. */
export function evaluateAt(exact: Exact, positions: Float64Array): Float64Array {
  const count = positions.length / 3;
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const along = new Float64Array(count);
    for (let k = 0; k < count; k++) along[k] = positions[3 * k + axis];
    return along;
  });
  const values = new Float64Array(count * exact.length);
  compileBatch(
    [...exact],
    {},
  )({ x, y, z }).forEach((component, c) => {
    for (let k = 0; k < count; k++) values[k * exact.length + c] = component[k];
  });
  return values;
}
