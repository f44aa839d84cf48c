import { navierStokesForcing } from '../../../solver/formula/index.js';
import type { Case } from './case.js';
import { InputError } from '../../core/errors.js';
import type { Manufactured, Tensor } from '../../mms/manufactured.js';
import { readFormulas } from './formulas.js';

/** The truth of a case, with the forcing that makes it solve the case's equations. */
export function fromCase(flowCase: Case, source: string): Manufactured {
  const viscosity = (flowCase.viscosity ?? 0) + (flowCase.omitted?.viscosity ?? 0);
  const { truth, omitted: { omega, term } = { omega: 0, term: [] } } = flowCase;
  if (!truth)
    throw new InputError(
      `${source}: ${flowCase.cavity ? 'a cavity' : 'it'} has no exact solution; mms needs a case with a "truth"`,
    );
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
