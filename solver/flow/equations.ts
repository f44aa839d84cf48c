import { SolveError } from '../errors.js';
import { convection, convectionByWind } from '../fem/forms/convection.js';
import { mass } from '../fem/forms/mass.js';
import { stiffness } from '../fem/forms/stiffness.js';
import type { Space } from '../fem/space.js';
import { Stall } from '../linalg/iterative/iteration.js';
import type { Term } from '../linalg/layout.js';
import { LinearSystem } from '../linalg/system.js';
import { addScaled, combine, difference, norm, range } from '../linalg/vector.js';
import type { Incompressibility } from './incompressibility.js';
import { tell } from './news.js';
import type { OmittedTerm } from './omitted.js';
import { explainStall, saddlePointOf } from './saddle-point.js';
import { unknownsOf, type FieldNumbers, type Structure } from './unknowns.js';

export interface Coefficients {
  viscosity: number;
  chi?: number;
  /** What the sensors give, which says which of them count. */
  readings?: Float64Array;
  /** A factor on the convection, which continuation raises to 1. */
  inertia?: number;
  /** Pr·Ra */
  buoyancy?: number;
  omitted?: { omega: number; term: OmittedTerm };
}

/**
 * One implicit solve for x, in which m = θx + (1 − θ)·previous satisfies
 *   lead·(m, w) + b*(wind, m, w) + ν(∇m, ∇w) − (λ, ∇·w) + χ(I_H m, w) + ω(R(m), w) = load(w),   ∇·x = 0.
 */
export interface Stage {
  time: number;
  lead: number;
  load: Float64Array;
  /** Its boundary values are kept. */
  guess: Float64Array;
  /** Without it, m convects itself. */
  wind?: Float64Array;
  blend?: { theta: number; previous: Float64Array };
  /** The relative size of the last Newton step. The error that remains is of the order of its square. */
  tolerance?: number;
}

/** λ of a solve, and the load less all other terms of the momentum equation. */
export interface Balance {
  pressure: Float64Array;
  defect: Float64Array;
}

const NEWTON_TOLERANCE = 1e-9;
const NEWTON_STEPS = 25;
/** How far each Newton step reduces its linear residual. */
const FORCING_TERM = 1e-5;

/**
 * The nudged Navier–Stokes or Boussinesq equations on one space. A state is a vector of the velocity components, the
 * temperature if there is one, and then multipliers that only this class reads.
 */
export class Equations {
  /** Scalar fields that the flow carries, and the length that they take up in a state. */
  readonly carried: number;
  readonly carriedSize: number;
  private readonly field: FieldNumbers;
  private readonly system: LinearSystem;
  private readonly constraint: Incompressibility;
  private latest?: { terms: Term[]; load: Float64Array; state: Float64Array; theta: number };

  constructor(
    readonly space: Space,
    private readonly structure: Structure = {},
  ) {
    this.carried = space.dim + (structure.heatedNodes ? 1 : 0);
    this.carriedSize = this.carried * space.nodes.count;
    const { layout, field, constraint } = unknownsOf(space, structure);
    this.field = field;
    this.constraint = constraint;
    this.system = new LinearSystem(layout, saddlePointOf(space, structure, layout, field.pressure));
  }

  get iterations(): number {
    return this.system.meanIterations;
  }

  /** A state with the carried fields that a vector begins with, and zero multipliers. */
  state(fields: Float64Array): Float64Array {
    const state = new Float64Array(this.system.layout.size);
    state.set(fields.subarray(0, this.carriedSize));
    return state;
  }

  /** Copies the values that boundary conditions fix into a state. */
  impose(boundary: Float64Array, state: Float64Array): Float64Array {
    for (const place of this.system.layout.fixedPlaces) state[place] = place < this.carriedSize ? boundary[place] : 0;
    return state;
  }

  /** Solves a stage, by Newton's method if it is not linear. */
  solve(coefficients: Coefficients, stage: Stage): Float64Array {
    const state = stage.guess.slice();
    const convectsItself = !stage.wind && coefficients.inertia !== 0;
    if (!convectsItself && (coefficients.omitted?.term.isAffine ?? true))
      return this.solveLinearised(coefficients, stage, state, 0);
    const fields = state.subarray(0, this.carriedSize);
    let previous = Infinity;
    let setbacks = 0;
    for (let step = 1; step <= NEWTON_STEPS && setbacks < 2; step++) {
      const before = fields.slice();
      this.solveLinearised(coefficients, stage, state, FORCING_TERM);
      const change = norm(difference(fields, before));
      if (stage.lead === 0) tell({ kind: 'newton', step, change: change / (norm(fields) || 1) });
      if (change <= (stage.tolerance ?? NEWTON_TOLERANCE) * norm(fields)) return state;
      if (change > previous) setbacks++;
      previous = change;
    }
    throw new SolveError("Newton's method did not converge");
  }

  /** Of the latest solve. λ has mean zero, unless the boundary is open. */
  balance(): Balance {
    const { terms, load, state, theta } = this.latestSolve();
    const withoutPressure = state.slice();
    this.system.layout.field(withoutPressure, this.field.pressure).fill(0);
    const defect = difference(load, this.system.multiply(terms, withoutPressure));
    return { pressure: this.pressure(), defect: combine([theta], [defect]) };
  }

  /** Gives λ of the latest solve, and passes the memory on: nothing can be solved after it. */
  finish(): Float64Array {
    const pressure = this.pressure();
    this.system.release();
    return pressure;
  }

  private latestSolve(): NonNullable<Equations['latest']> {
    if (!this.latest) throw new Error('Nothing has been solved yet.');
    return this.latest;
  }

  private pressure(): Float64Array {
    const { terms, load, state, theta } = this.latestSolve();
    const defect = (): Float64Array => difference(load, this.system.multiply(terms, state));
    const pressure = this.constraint.recover(this.system.layout.field(state, this.field.pressure), defect);
    return combine([theta], [pressure]);
  }

  private solveLinearised(
    coefficients: Coefficients,
    stage: Stage,
    state: Float64Array,
    reduction: number,
  ): Float64Array {
    const { system } = this;
    const { theta, previous } = stage.blend ?? { theta: 1, previous: state };
    const isLinear = stage.wind && !coefficients.omitted;
    const blended = theta === 1 || isLinear ? state : combine([theta, 1 - theta], [state, previous]);
    const { omitted, inertia = 1 } = coefficients;
    const load = this.state(stage.load);

    // Newton's method writes N(m) as N(w) + N′(w)(m − w). For the convection, N′(w) w − N(w) is one of its two halves.
    const newtonTerms = !stage.wind && inertia !== 0 ? this.windDerivative(blended, inertia) : [];
    if (omitted) {
      const linearised = omitted.term.linearise(blended, stage.time, omitted.omega);
      addScaled(load, -omitted.omega, linearised.load);
      newtonTerms.push(...linearised.terms);
    }
    if (newtonTerms.length > 0) addScaled(load, 1, system.multiply(newtonTerms, blended));

    const terms = [...this.linearTerms(coefficients, stage.lead, stage.wind ?? blended), ...newtonTerms];
    if (theta !== 1) {
      addScaled(load, theta - 1, system.multiply(terms, this.state(previous)));
      for (let i = 0; i < load.length; i++) load[i] /= theta;
    }
    terms.push(...this.constraint.terms(theta));
    // Averages that are unknowns leave the pressure's short waves alone.
    const isLocal = this.structure.observation?.isEverywhere ?? false;
    const reaction = stage.lead + (isLocal ? (coefficients.chi ?? 0) : 0);
    try {
      system.solve(terms, load, state, reduction, reaction);
    } catch (error) {
      throw error instanceof Stall ? explainStall(this.structure, coefficients, stage.lead === 0) : error;
    }
    this.latest = { terms, load, state, theta };
    return state;
  }

  /** The derivative of b*(a, v, w) with respect to the wind a, for each carried field v of a state. */
  private windDerivative(state: Float64Array, inertia: number): Term[] {
    const { space, system } = this;
    return range(this.carried).flatMap((row) => {
      const transported = system.layout.field(state, row);
      return range(space.dim).map((axis) => ({
        row,
        column: axis,
        parts: [convectionByWind(space, transported, axis, inertia)],
      }));
    });
  }

  private linearTerms(
    { viscosity, chi = 0, readings, inertia = 1, buoyancy = 0 }: Coefficients,
    lead: number,
    wind: Float64Array,
  ): Term[] {
    const { space } = this;
    const { verticalVelocity, temperature, averages } = this.field;
    const { observation } = this.structure;
    const transport = [mass(space, lead), convection(space, wind, inertia)];
    const momentum = [...transport, stiffness(space, viscosity), ...(observation?.withinCells(chi, readings) ?? [])];
    const terms: Term[] = range(space.dim).map((axis) => ({ row: axis, column: axis, parts: momentum }));
    if (observation)
      terms.push(...averages.flatMap((average, axis) => observation.throughAverages(chi, axis, average)));
    if (temperature !== undefined) {
      terms.push({ row: temperature, column: temperature, parts: [...transport, stiffness(space)] });
      terms.push({ row: verticalVelocity, column: temperature, parts: [mass(space, -buoyancy)] });
    }
    return terms;
  }
}
