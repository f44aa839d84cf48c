// Derivatives of formulas in which some variables stand for functions.
import { add, differentiate, type Expr, multiply, negate, variable } from '../../solver/formula/index.js';

/** Stands for 1/x in axisymmetric coordinates, until the limit on the axis is taken. */
export const INVERSE_RADIUS = '1/x';

/** An unknown or one of its derivatives, named as in u1'xy. */
export const jet = (unknown: string, axes = ''): Expr => variable(`${unknown}'${[...axes].sort().join('')}`);

export function parseJet(name: string): { unknown: string; axes: string } | undefined {
  const [unknown, axes] = name.split("'");
  return axes === undefined ? undefined : { unknown, axes };
}

function derivativeOf(name: string, axis: string): Expr | undefined {
  if (name === INVERSE_RADIUS && axis === 'x') return negate(multiply(variable(name), variable(name)));
  const known = parseJet(name);
  return known && jet(known.unknown, known.axes + axis);
}

export function totalDerivative(expr: Expr, axis: string): Expr {
  const through = expr.names.flatMap((name) => {
    const inner = derivativeOf(name, axis);
    return inner ? multiply(differentiate(expr, name), inner) : [];
  });
  return add(differentiate(expr, axis), ...through);
}
