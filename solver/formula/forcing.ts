import { add, multiply, substitute } from './algebra.js';
import { differentiate } from './differentiate.js';
import { constant, type Expr } from './expr.js';

export const COORDINATES = ['x', 'y', 'z'] as const;

export interface ManufacturedFlow {
  velocity: Expr[];
  pressure: Expr;
  viscosity: number;
  omega: number;
  /** R, in x, y, z, t and u1, u2, u3. Empty when nothing is omitted. */
  omitted: Expr[];
}

/** f = u_t + u·∇u − νΔu + ∇p + ωR(u), which makes the given fields an exact solution. */
export function navierStokesForcing({ velocity, pressure, viscosity, omega, omitted }: ManufacturedFlow): Expr[] {
  const components = Object.fromEntries(velocity.map((u, i) => [`u${i + 1}`, u]));
  return velocity.map((u, i) => {
    const gradient = velocity.map((_, j) => differentiate(u, COORDINATES[j]));
    const convection = add(...gradient.map((derivative, j) => multiply(velocity[j], derivative)));
    const laplacian = add(...gradient.map((derivative, j) => differentiate(derivative, COORDINATES[j])));
    return add(
      differentiate(u, 't'),
      convection,
      multiply(constant(-viscosity), laplacian),
      differentiate(pressure, COORDINATES[i]),
      multiply(constant(omega), substitute(omitted[i] ?? constant(0), components)),
    );
  });
}
