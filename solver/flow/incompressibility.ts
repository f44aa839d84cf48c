import { innerVelocityProlongations, recoverPressure } from '../fem/condensation.js';
import { pressureUnknowns } from '../fem/corner-pressure.js';
import { divergence } from '../fem/forms/divergence.js';
import { pressureMass } from '../fem/forms/mass.js';
import { privateValues, type Space } from '../fem/space.js';
import { meanOfProducts, tabulate } from '../fem/tabulation.js';
import type { Field, Prolongation, Term } from '../linalg/layout.js';
import { pick, range } from '../linalg/vector.js';

/** The unknowns and terms that impose ∇·v = 0. */
export interface Incompressibility {
  /** The velocity components, which come first in the system. */
  velocity: Field[];
  /** The pressure, and the multiplier that fixes its mean. */
  multipliers: Field[];
  prolongations: Prolongation[];
  /** For a system whose unknown is λ/θ. */
  terms(theta: number): Term[];
  /** The whole pressure, from the solved one and, if it needs it, the defect of the momentum equations. */
  recover(pressure: Float64Array, defect: () => Float64Array): Float64Array;
}

/**
 * (∇·v, q) + ε(λ, q) = μ(1, q) and (λ, 1) = 0, with λ as field number `pressure` and μ as the next. The number μ spreads
 * the net flux of the boundary values evenly. A penalty ε lets ∇·v vary within a cell, which rules out condensation.
 * With `fixedNodes` the rest of the boundary is open: then μ = 0, and the pressure has no condition on its mean.
 */
export function incompressibility(
  space: Space,
  pressure: number,
  penalty: number,
  fixedNodes?: Uint8Array,
): Incompressibility {
  const fixed = fixedNodes ?? space.onBoundary;
  const { cells, element, geometry } = space;
  const table = tabulate(element);
  const condensed = element.innerNodes > 0 && penalty === 0;
  const shapes = condensed ? table.weights.map(() => 1) : table.pressure;
  const mean = [{ coefficients: geometry.volumes, tensor: meanOfProducts(table, shapes) }];
  const terms: Term[] = range(space.dim).flatMap((axis) => {
    const { constraint, gradient } = divergence(space, axis, shapes);
    return [
      { row: pressure, column: axis, parts: [constraint] },
      { row: axis, column: pressure, parts: [gradient] },
    ];
  });
  const meanMultiplier = pressure + 1;
  terms.push(
    { row: pressure, column: meanMultiplier, parts: mean },
    { row: meanMultiplier, column: pressure, parts: mean },
  );
  const whole = condensed ? undefined : pressureUnknowns(space, fixed);
  const dependent = condensed ? element.innerNodes : 0;
  return {
    velocity: range(space.dim).map(() => ({ ...space.nodes, name: 'velocity', fixed, dependent })),
    multipliers: [
      { ...(whole ?? privateValues(cells, 1)), name: 'pressure', multiplier: true },
      {
        count: 1,
        perCell: 1,
        ofCell: new Int32Array(cells),
        name: 'pressure',
        multiplier: true,
        fixed: Uint8Array.of(fixedNodes ? 1 : 0),
      },
    ],
    prolongations: condensed ? innerVelocityProlongations(space) : [],
    terms: (theta) =>
      penalty === 0
        ? terms
        : [...terms, { row: pressure, column: pressure, parts: [pressureMass(space, -penalty * theta)] }],
    recover: (solved, defect) => (whole ? pick(solved, whole.ofValue) : recoverPressure(space, solved, defect())),
  };
}
