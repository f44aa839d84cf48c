// What the model is told of the truth in one step.
import { addScaled, combine } from '../linalg/vector.js';
import type { Problem } from './problem.js';

export interface Observed {
  /** (I_H u, φᵢ) */
  load: Float64Array;
  /** What the sensors gave, with its noise. */
  values?: Float64Array;
}

/** A step from `from` to `to` whose equations hold at the share θ of the way. A steady solve is step 0, with θ = 1. */
export interface Span {
  step: number;
  theta: number;
  from: number;
  to: number;
}

/** `levels` are a twin's truth after the step and before it. */
export function observe(
  { observation, truth: source, noise }: Problem,
  { step, theta, from, to }: Span,
  levels: Float64Array[] = [],
): Observed {
  const weights = theta === 1 ? [1] : [theta, 1 - theta];
  const sampled = (): Float64Array => {
    if ('twin' in source) {
      const velocity = combine(weights, levels.slice(0, weights.length));
      return observation.read?.(velocity) ?? observation.loadOfVelocity(velocity);
    }
    if (theta === 1) return source.observed(to);
    if (source.sample === 'midpoint') return source.observed(from + theta * (to - from));
    return combine(weights, [source.observed(to), source.observed(from)]);
  };
  if (!observation.read)
    return { load: noise ? addScaled(observation.loadOfValues(noise(step)), 1, sampled()) : sampled() };
  const values = noise ? addScaled(noise(step), 1, sampled()) : sampled();
  return { load: observation.loadOfValues(values), values };
}
