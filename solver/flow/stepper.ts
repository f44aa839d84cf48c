import { SolveError } from '../errors.js';
import { addMassTimes } from '../fem/forms/mass.js';
import type { InTime } from '../fem/formula-fields.js';
import { addScaled, combine, difference, norm } from '../linalg/vector.js';
import type { Balance, Coefficients, Equations } from './equations.js';
import type { Observed, Span } from './observed.js';
import { Predictor } from './predictor.js';
import type { Scheme } from './schemes.js';

/** A flow after some steps. It is never changed, so an interval can be redone. */
export interface TimeLevels {
  step: number;
  /** vₙ, and vₙ₋₁ if there is one. */
  levels: Float64Array[];
  readings?: Float64Array;
  balance?: Balance;
}

/** Takes time steps with one set of equations. */
export class Stepper {
  private readonly predictor: Predictor;

  constructor(
    readonly equations: Equations,
    private readonly scheme: Scheme,
    private readonly dt: number,
    private readonly data: Record<'forcing' | 'boundary', InTime> & { withBalance?: boolean },
  ) {
    this.predictor = new Predictor(equations.carriedSize);
  }

  start(initial?: Float64Array, step = 0): TimeLevels {
    const given = initial ? [initial] : [0, -this.dt].map((time) => this.data.boundary(time));
    const levels = given.map((fields) => this.equations.state(fields));
    for (const level of levels.toReversed()) this.predictor.add(level);
    return { step, levels };
  }

  advance({ step, levels }: TimeLevels, coefficients: Coefficients, observe?: (span: Span) => Observed): TimeLevels {
    const { equations, data, dt, predictor } = this;
    const { theta, lead, history, wind } = levels.length > 1 ? this.scheme.step : this.scheme.first;
    const time = (step + theta) * dt;
    const end = (step + 1) * dt;
    const load = equations.state(data.forcing(time));
    addMassTimes(equations.space, 1 / dt, combine(history, levels).subarray(0, equations.carriedSize), load);
    const observed = observe?.({ step, theta, from: step * dt, to: end });
    if (observed && coefficients.chi) addScaled(load, coefficients.chi, observed.load);
    const readings = observed?.values;
    const guess = equations.impose(data.boundary(end), predictor.guess());
    const stage = {
      time,
      lead: lead / dt,
      load,
      guess,
      wind: combine(wind, levels),
      blend: { theta, previous: levels[0] },
    };
    try {
      const next = equations.solve({ ...coefficients, readings }, stage);
      predictor.add(next);
      return {
        step: step + 1,
        levels: [next, levels[0]],
        readings,
        balance: data.withBalance ? equations.balance() : undefined,
      };
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      throw new SolveError(`step ${step + 1}, to t = ${Number(end.toPrecision(6))}: ${error.message}`);
    }
  }

  /** The larger of the velocity's and the temperature's relative change per unit time. */
  change({ levels: [now, before] }: TimeLevels): number {
    const { space, carriedSize } = this.equations;
    const relative = (from: number, to: number): number =>
      norm(difference(now.subarray(from, to), before.subarray(from, to))) / (norm(now.subarray(from, to)) || 1);
    return Math.max(relative(0, space.velocitySize), relative(space.velocitySize, carriedSize)) / this.dt;
  }
}
