import { navierStokesForcing, type Expr } from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import type { Case } from '../core/case.js';
import { readFormulas } from '../case/formulas.js';

/** A scalar, a vector or a matrix of formulas. */
export type Tensor = Expr | Tensor[];

/** An exact solution with its forcing, ready to print. */
export interface Manufactured {
  /** Lines that say where it came from. */
  notes: string[];
  /** The last is `forcing`. */
  fields: Map<string, Tensor>;
}

/** The scalars of a field with their indices, counted from 1: '' for a scalar, '2' in a vector, '12' in a matrix. */
export function componentsOf(tensor: Tensor, index = ''): [index: string, expr: Expr][] {
  return Array.isArray(tensor)
    ? tensor.flatMap((item, k) => componentsOf(item, `${index}${k + 1}`))
    : [[index, tensor]];
}

export function fromCase(flowCase: Case, source: string): Manufactured {
  const { truth, viscosity = 0, omitted: { omega, term } = { omega: 0, term: [] } } = flowCase;
  if (!truth) throw new InputError(`${source}: a cavity has no exact solution; mms needs a case with a "truth"`);
  const formulas = readFormulas(flowCase, truth.velocity.length as 2 | 3, (path, cause) => {
    throw new InputError(`${source}: ${path.join('.')}: ${cause}`);
  });
  return {
    notes: [
      'forcing = dt(u) + (u.grad)u - nu*laplacian(u) + grad(p) + omega*R(u)',
      `nu = ${viscosity}, omega = ${omega}${term.length > 0 ? `, R(u) = [${term.join(', ')}]` : ''}`,
      `from ${source}`,
    ],
    fields: new Map<string, Tensor>([
      ['u', formulas.velocity],
      ['p', formulas.pressure],
      ['forcing', navierStokesForcing({ ...formulas, viscosity, omega })],
    ]),
  };
}
