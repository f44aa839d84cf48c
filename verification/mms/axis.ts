// Makes an axisymmetric formula finite on its axis, x = 0.
import { apply } from '../../solver/formula/algebra.js';
import {
  add,
  constant,
  dependsOn,
  differentiate,
  divide,
  type Expr,
  multiply,
  substitute,
  subtract,
  variable,
} from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import { INVERSE_RADIUS } from './derivative.js';

const MAX_POWER = 6;

/** For f = Σ Fₖ(x)/xᵏ with a finite limit, that limit is Σ Fₖ⁽ᵏ⁾(0)/k!. The sign of x switches to it without a branch. */
export function finiteOnAxis(expr: Expr): Expr {
  if (!dependsOn(expr, INVERSE_RADIUS)) return expr;
  const x = variable('x');
  const offAxis = multiply(apply('sign', x), apply('sign', x));
  const onAxis = subtract(constant(1), offAxis);
  const limits: Expr[] = [];
  let rest = expr;
  for (let k = 1; dependsOn(rest, INVERSE_RADIUS); k++) {
    if (k > MAX_POWER)
      throw new InputError(
        '--axisymmetric: the limit on the axis is known only where 1/x enters as a power of up to 6',
      );
    rest = divide(differentiate(rest, INVERSE_RADIUS), constant(k));
    let limit = substitute(rest, { [INVERSE_RADIUS]: constant(0) });
    for (let order = 1; order <= k; order++) limit = divide(differentiate(limit, 'x'), constant(order));
    limits.push(limit);
  }
  return add(substitute(expr, { [INVERSE_RADIUS]: divide(offAxis, add(x, onAxis)) }), multiply(onAxis, add(...limits)));
}
