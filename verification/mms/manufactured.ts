import type { Expr } from '../../solver/formula/index.js';

/** A scalar, a vector or a matrix of formulas. */
export type Tensor = Expr | Tensor[];

/** An exact solution with its forcing, ready to print. */
export interface Manufactured {
  /** Lines that say where it came from. */
  notes: string[];
  /** The last is `forcing`. */
  fields: Map<string, Tensor>;
  /** Variables that every function takes after t. */
  parameters?: string[];
  warnings?: string[];
}

/** The variables of the normal `n`. No definition can have such a name. */
export const NORMAL = ['n.x', 'n.y', 'n.z'];

/** The scalars of a field with their indices, counted from 1: '' for a scalar, '2' in a vector, '12' in a matrix. */
export function componentsOf(tensor: Tensor, index = ''): [index: string, expr: Expr][] {
  return Array.isArray(tensor)
    ? tensor.flatMap((item, k) => componentsOf(item, `${index}${k + 1}`))
    : [[index, tensor]];
}
