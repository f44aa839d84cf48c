import type { InTime } from '../fem/formula-fields.js';
import type { Space } from '../fem/space.js';
import type { AdaptiveChi } from './adaptive.js';
import type { Balance, Coefficients } from './equations.js';
import type { ObservationOperator } from './observation.js';
import type { SchemeName } from './schemes.js';
import type { Structure } from './unknowns.js';

/**
 * In a twin experiment the truth is not a formula but a second discrete flow. It solves the equations with the omitted
 * term, and the model is nudged towards it.
 */
export interface Twin {
  twin: true;
  /** Its start, if that is not the default one. */
  initial?: Float64Array;
  /** Its steady state, if another run has found it. That spares most of the continuation. */
  guess?: Float64Array;
  /** Its own, where they are not the model's. */
  viscosity?: number;
  forcing?: InTime;
  /** The steps that it takes before t = 0. */
  spinUp?: number;
}

/** Everything that one run needs. Its data are vectors, so they need not come from formulas. */
export interface Problem {
  space: Space;
  viscosity: number;
  scheme: SchemeName;
  /** Marching also ends when the relative change per unit time falls under `steadyTolerance`. */
  time?: { end: number; steps: number; steadyTolerance?: number };
  /** (f, φᵢ) */
  forcing: InTime;
  /** Nodal values that give the boundary values, the default start, and the first guess of a steady solve. */
  boundary: InTime;
  /** The model's v₀, as it stands. There is then no v₋₁. */
  initial?: Float64Array;
  /** Where the velocity is given, if that is not all of the boundary. */
  fixedNodes?: Uint8Array;
  observation: ObservationOperator;
  chi: number | AdaptiveChi;
  /** What is nudged towards: (I_H u, φᵢ) or the sensors' values of a known u, or a discrete truth that is solved alongside. */
  truth: { observed: InTime; sample: 'midpoint' | 'average' } | Twin;
  /** New values to add to those observed in a step. */
  noise?(step: number): Float64Array;
  /** Whether each snapshot brings its `balance`. */
  withBalance?: boolean;
  /** Only a twin's truth solves with it. */
  omitted?: Coefficients['omitted'];
  /** δ, by which the truth is more viscous. The forcing or the twin holds it already, so it is only measured with. */
  omittedViscosity?: number;
  heat?: { fixedNodes: Uint8Array; buoyancy: number };
  penalty?: number;
  method?: Structure['method'];
}

/** A moment of a run. States begin with the velocity components, and then the temperature if there is one. */
export interface Snapshot {
  step: number;
  time: number;
  /** The χ of the step that led here. */
  chi: number;
  model: Float64Array;
  /** A twin's discrete truth. */
  truth?: Float64Array;
  /** What the sensors gave in the step that led here, and that step's balance. */
  readings?: Float64Array;
  balance?: Balance;
  truthPressure?: Float64Array;
}

export interface Solution extends Snapshot {
  pressure: Float64Array;
  /** CNLE's pressure belongs to the middle of the last step. */
  pressureTime: number;
  /** The relative change per unit time in the last step, if `steadyTolerance` asked for it. */
  change?: number;
  /** The mean of the iterations in a linear solve, for the model and then any truth. It is NaN after an LU. */
  iterations: number[];
}
