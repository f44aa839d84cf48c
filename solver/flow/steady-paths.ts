// The paths by which continuation reaches a steady state, one for each parameter that can make it hard.
import { geometricRamp, type Path } from './continuation.js';
import type { Coefficients, Equations } from './equations.js';

/** Up to about this Rayleigh number, Newton's method converges from rest. */
const GENTLE_RAYLEIGH = 2000;
/** The same for ω/ν, from the flow without the omitted term. */
const GENTLE_OMEGA = 100;

/** Steady equations at the end of a path, and the fields from which it sets out. */
export interface SteadyProblem {
  equations: Equations;
  load: Float64Array;
  coefficients: Coefficients;
  from: Float64Array;
}

const rounded = (value: number): string =>
  Number(value.toPrecision(3)).toExponential().replace('e+0', '').replace('e+', 'e');

function varying(problem: SteadyProblem, changes: (s: number) => Partial<Coefficients>): Omit<Path, 'explain'> {
  const { equations, load, coefficients, from } = problem;
  return {
    start: equations.state(from),
    solveAt: (s, guess, tolerance) =>
      equations.solve({ ...coefficients, ...changes(s) }, { time: 0, lead: 0, load, guess, tolerance }),
  };
}

/** From the Stokes problem, though the boundary data's own field is usually near enough to go straight there. */
export function raisingInertia(problem: SteadyProblem): Path {
  const inertia = (s: number): number => geometricRamp(s, 1, problem.coefficients.viscosity);
  return {
    ...varying(problem, (s) => ({ inertia: inertia(s) })),
    explain: (s, cause) =>
      `no steady state was found: ${cause}. The last one reached had ${rounded(inertia(s))} times the convection. ` +
      'Try a finer mesh, a larger viscosity or χ, or marching with scheme bdf2.',
  };
}

/** From pure conduction. */
export function raisingRayleigh(problem: SteadyProblem): Path {
  const { viscosity, buoyancy = 0 } = problem.coefficients;
  const rayleigh = (s: number): number => geometricRamp(s, buoyancy / viscosity, GENTLE_RAYLEIGH);
  // Taylor–Hood loses its steady state where the core is coarse, and grading makes the core coarser still.
  const remedy =
    problem.equations.space.element.name === 'taylor-hood'
      ? 'less mesh.grading, element scott-vogelius'
      : 'mesh.grading = 0.7';
  return {
    ...varying(problem, (s) => ({ buoyancy: viscosity * rayleigh(s) })),
    firstStep: Math.min(1, 1.5 / Math.log1p(rayleigh(1) / GENTLE_RAYLEIGH)),
    explain: (s, cause) =>
      `no steady state was found at Rayleigh number ${rounded(rayleigh(1))}: ${cause}. ` +
      `The last one reached was Ra = ${rounded(rayleigh(s))}. ` +
      `Try a finer mesh, ${remedy}, a lower cavity.rayleigh, or marching with scheme bdf2.`,
  };
}

/** To the truth by turning the omitted term on, or from there to the model by taking it and the truth's viscosity away again. */
export function changingOmega(
  problem: SteadyProblem,
  goal: 'truth' | 'nudged model',
  firstViscosity = problem.coefficients.viscosity,
): Path {
  const { viscosity, buoyancy, omitted } = problem.coefficients;
  const omega = (s: number): number =>
    geometricRamp(goal === 'truth' ? s : 1 - s, omitted?.omega ?? 0, GENTLE_OMEGA * viscosity);
  const where = buoyancy === undefined ? '' : ` at Rayleigh number ${rounded(buoyancy / viscosity)}`;
  return {
    ...varying(problem, (s) => ({
      viscosity: viscosity + (1 - s) * (firstViscosity - viscosity),
      omitted: omitted && omega(s) !== 0 ? { ...omitted, omega: omega(s) } : undefined,
    })),
    explain: (s, cause) =>
      `no steady state of the ${goal} was found${where}: ${cause}. The last one reached had ω = ${rounded(omega(s))}. ` +
      'Try a finer mesh, a smaller omitted.omega, or marching with scheme bdf2.',
  };
}
