// Equation (3.1), the error equation tested with e, as a twin satisfies it in each step:
//   (∂ₜe, e) + ν‖∇e‖² + χ‖I_H e‖² + (ẽ·∇v, e) + ½((∇·ẽ)v, e) + ω(R(u), e) = 0.
// Every term is integrated from values at points, so none shares a matrix with the solver.
import type { Problem, Snapshot } from '../../../solver/flow/problem.js';
import { compileBatch } from '../../../solver/formula/index.js';
import { addScaled, combine, difference, range } from '../../../solver/linalg/vector.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import { averaging } from '../quadrature/averaging.js';
import { mix, Quadrature, type Samples } from '../quadrature/quadrature.js';

export interface TwinSetting {
  problem: Problem;
  cells: Mesh | 'full';
  alpha: number;
  /** A stated q₀. */
  lipschitz?: number;
  /** R at the quadrature points, where it has a part that no formula gives. */
  omittedAt?: (velocity: Samples, t: number) => Samples;
}

/** The fields at the instant at which a step's equations hold. */
export interface Instant {
  time: number;
  error: Float64Array;
  model: Float64Array;
  /** The scheme's ∂ₜe, and its extrapolated ẽ. */
  rate: Float64Array;
  wind: Float64Array;
}

export interface ErrorBalance {
  /** The left side of (3.1), term by term. */
  terms: number[];
  /** ½((∇·e)v, e), which the continuous problem lacks. */
  skew: number;
  norms: {
    /** ‖e‖, ‖∇e‖ and ‖∂ₜe‖ */
    error: number;
    errorGradient: number;
    rate: number;
    /** ‖v‖, ‖∇v‖ and ‖ẽ·∇v + ½(∇·ẽ)v‖ */
    model: number;
    modelGradient: number;
    convection: number;
    /** ‖R(u)‖, ‖R(v)‖ and ‖R(u) − R(v)‖ */
    ofTruth: number;
    ofModel: number;
    ofGap: number;
  };
}

/**
 * The schemes, written out again so that a wrong coefficient in the solver's table shows. `latest` holds up to three
 * time levels, the newest first.
 */
export function instantOf({ scheme, space }: Problem, latest: Snapshot[]): Instant {
  const models = latest.map(({ model }) => model.subarray(0, space.velocitySize));
  const errors = latest.map(({ truth }, k) =>
    difference((truth as Float64Array).subarray(0, space.velocitySize), models[k]),
  );
  const now = { time: latest[0].time, error: errors[0], model: models[0] };
  if (latest.length === 1) return { ...now, rate: new Float64Array(space.velocitySize), wind: now.error };
  const dt = now.time - latest[1].time;
  const isFirst = latest.length === 2;
  const blend = (...weights: number[]): Float64Array => combine(weights, errors);
  const rate = blend(1 / dt, -1 / dt);
  if (scheme === 'cnle') {
    const wind = isFirst ? errors[1] : blend(0, 1.5, -0.5);
    return { time: now.time - dt / 2, error: blend(0.5, 0.5), model: combine([0.5, 0.5], models), rate, wind };
  }
  if (isFirst) return { ...now, rate, wind: errors[1] };
  return { ...now, rate: blend(1.5 / dt, -2 / dt, 0.5 / dt), wind: blend(0, 2, -1) };
}

/** a·b at each point. */
function pointwiseDot(a: Samples, b: Samples): Float64Array {
  const sums = new Float64Array(a[0].length);
  for (let k = 0; k < a.length; k++) for (let i = 0; i < sums.length; i++) sums[i] += a[k][i] * b[k][i];
  return sums;
}

/** R at the quadrature points, from its formulas. */
function omittedOn(
  { points }: Quadrature,
  { omitted }: Pick<Problem, 'omitted'>,
): (velocity: Samples, t: number) => Samples {
  if (!omitted) return () => [];
  const evaluate = compileBatch(omitted.term.formulas, points.coordinates());
  return ([u1, u2, u3], t) => evaluate({ t, u1, u2, u3: u3 ?? 0 }).map((values) => values.slice());
}

export function errorBalanceOf(setting: TwinSetting): (instant: Instant, chi: number) => ErrorBalance {
  const { space, viscosity, omitted } = setting.problem;
  const { dim } = space;
  const quadrature = new Quadrature(space);
  const average = averaging(quadrature.points, setting.cells);
  const omittedAt = setting.omittedAt ?? omittedOn(quadrature, setting.problem);
  return (instant, chi) => {
    const [e, v, wind, rate] = [instant.error, instant.model, instant.wind, instant.rate].map((field) =>
      quadrature.values(field),
    );
    const [errorGradient, modelGradient] = [instant.error, instant.model].map((field) => quadrature.gradient(field));
    const windGradient = instant.wind === instant.error ? errorGradient : quadrature.gradient(instant.wind);
    const windDivergence = quadrature.divergence(windGradient);
    const convection = range(dim).map((row) =>
      addScaled(pointwiseDot(wind, modelGradient.slice(row * dim)), 0.5, pointwiseDot([windDivergence], [v[row]])),
    );
    const [ofTruth, ofModel] = [mix([1, 1], v, e), v].map((velocity) => omittedAt(velocity, instant.time));
    const norms = {
      error: quadrature.norm(e),
      errorGradient: quadrature.norm(errorGradient),
      rate: quadrature.norm(rate),
      model: quadrature.norm(v),
      modelGradient: quadrature.norm(modelGradient),
      convection: quadrature.norm(convection),
      ofTruth: quadrature.norm(ofTruth),
      ofModel: quadrature.norm(ofModel),
      ofGap: quadrature.norm(mix([1, -1], ofTruth, ofModel)),
    };
    const terms = [
      quadrature.inner(rate, e),
      viscosity * norms.errorGradient ** 2,
      chi * quadrature.inner(average(e)),
      quadrature.inner(convection, e),
      (omitted?.omega ?? 0) * quadrature.inner(ofTruth, e),
    ];
    const skew = quadrature.points.integral(quadrature.divergence(errorGradient), pointwiseDot(v, e)) / 2;
    return { terms, skew, norms };
  };
}
