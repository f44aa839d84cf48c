// On finitely many runs some constant always serves. This tells whether it stays bounded as a parameter goes to its limit.
// Growth is measured for each unit of ln p, so that a logarithm grows steadily on any list of values.

/** An increment under this share of the constant has vanished: it is rounding, or printed digits. */
const VANISHED = 1e-3;
/** Steady growth counts from this share on, under which it is round-off that the parameter magnifies. */
const FAINTEST = 1e-4;
/** Increments that shrink by this factor a step, or faster, are geometric. Those of ln ln p shrink by 0.8 and slower. */
export const GEOMETRIC = 0.75;
/** Increments that keep this share are steady. A logarithm keeps all. */
const STEADY = 0.9;
/** Steps in ln p that shrink this fast lead to a limit other than 0 or ∞, as in 0.9, 0.99, 0.999. */
const CLOSING_IN = 0.6;

export const LEAST_VALUES = 4;

export interface Trend {
  state: 'settles' | 'grows' | 'open';
  /** By what factor the last increments shrink a step. It is 0 if they have vanished. */
  ratio: number;
}

function logSteps(values: number[]): number[] {
  const steps = values.slice(1).map((value, k) => Math.abs(Math.log(value / values[k])));
  const [a, b, c] = steps.slice(-3);
  const isUsable = [a, b, c].every(Number.isFinite) && !(b < CLOSING_IN * a && c < CLOSING_IN * b);
  return isUsable ? steps : steps.map(() => Math.LN2);
}

/** `constants[k]` belongs to the parameter's `values[k]`. There are at least four. */
export function trendOf(values: number[], constants: number[]): Trend {
  const steps = logSteps(values).slice(-3);
  const size = constants[constants.length - 1];
  const all = constants.slice(1).map((constant, k) => constant - constants[k]);
  const increments = all.slice(-3);
  const rates = increments.map((increment, k) => increment / steps[k]);
  // A step shorter than a doubling shows only part of the shrinking.
  const ratios = [1, 2].map(
    (k) => (rates[k] / rates[k - 1]) ** Math.max(1, (2 * Math.LN2) / (steps[k] + steps[k - 1])),
  );
  const ratio = Math.max(...ratios);
  const isRising = increments.every((increment) => increment > 0);
  const [early, middle, late] = rates.map((rate, k) => rate * Math.max(steps[k], Math.LN2) > VANISHED * size);
  if (isRising && Math.min(...ratios) >= STEADY && increments[2] > FAINTEST * size)
    // At 0 the limit itself is reached, and the constant is finite there.
    return { state: late && values[values.length - 1] !== 0 ? 'grows' : 'open', ratio };
  // Growth on every other value is growth still.
  const isStaircase =
    middle && !early && all[all.length - 4] > VANISHED * size && increments[1] > GEOMETRIC * all[all.length - 4];
  if (!late)
    return isStaircase && constants[constants.length - 2] > constants[constants.length - 4]
      ? { state: 'open', ratio: 1 }
      : { state: 'settles', ratio: 0 };
  if (isRising) return { state: ratio <= GEOMETRIC ? 'settles' : 'open', ratio };
  // It swings, and stays under its last peak.
  const isSwing = early && !middle && size <= constants[constants.length - 3];
  return isSwing ? { state: 'settles', ratio: 0 } : { state: 'open', ratio: 1 };
}

/** The power of the parameter with which the constant grows at the end. */
export function powerOf(values: number[], constants: number[]): number {
  const last = values.length - 1;
  return Math.log(constants[last] / constants[last - 1]) / Math.log(values[last] / values[last - 1]);
}
