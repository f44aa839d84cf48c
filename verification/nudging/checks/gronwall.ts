import fc from 'fast-check';
import { range } from '../../../solver/linalg/vector.js';
import type { Check } from '../../core/check.js';
import { atMost } from '../../judge/measure.js';
import { orderOutcome } from '../../judge/order.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { decades, decadesOrZero } from '../random/numbers.js';
import type { Outcome } from '../../core/results.js';

/** Some hundred roundings, for sums and products of at most a dozen positive terms. */
const ROUNDING = 1e-13;

interface Sequences {
  dt: number;
  B: number;
  /** Of what the hypothesis leaves at each n, Δt·bₙ takes the share `spent`, and aₙ all of the rest but `unused`. */
  terms: { c: number; d: number; spent: number; unused: number }[];
}

/** For each l, the left side over the hypothesis's right side, the sharp bound, and the lemma's bound. */
function ratios({ dt, B, terms }: Sequences): Record<'assumed' | 'sharp' | 'lemma', number>[] {
  let dissipated = 0; // Δt Σ bₙ
  let fedBack = 0; // Δt Σ dₙaₙ
  let data = B; // B + Δt Σ cₙ
  let sharp = B;
  let exponent = 0; // Δt Σ dₙ
  return terms.map(({ c, d, spent, unused }) => {
    data += dt * c;
    sharp += dt * c;
    const room = Math.max(0, fedBack + data - dissipated);
    const a = (1 - unused) * (1 - spent) * room;
    dissipated += spent * room;
    const left = a + dissipated;
    const over = (right: number): number => (left === 0 ? 0 : left / right);
    const found = { assumed: over(fedBack + data), sharp: over(sharp), lemma: over(Math.exp(exponent) * data) };
    fedBack += dt * d * a;
    sharp *= 1 + dt * d;
    exponent += dt * d;
    return found;
  });
}

function onRandomSequences(seed: number, runs: number): Outcome {
  const share = fc.constantFrom(0, 0.001, 0.5, 0.999, 1);
  const term = fc.record({ c: decadesOrZero(-6, 3), d: decadesOrZero(-6, 3), spent: share, unused: share });
  const terms = fc.array(term, { minLength: 1, maxLength: 12 });
  const result = checkProperty(
    fc.record({ dt: decades(-6, 2), B: decadesOrZero(-6, 6), terms }),
    (sequences) => {
      const found = ratios(sequences);
      const excess = (kind: keyof (typeof found)[number]): number => Math.max(...found.map((at) => at[kind])) - 1;
      return [
        atMost('relative excess over the hypothesis', excess('assumed'), ROUNDING),
        atMost('relative excess over the bound with Π(1 + Δt dₙ)', excess('sharp'), ROUNDING),
        atMost("relative excess over the lemma's bound", excess('lemma'), ROUNDING),
      ];
    },
    { seed, runs },
  );
  return propertyOutcome(result);
}

/** With equality in the hypothesis and d = 1, the bound at t = 1 is missed by Δt/2 and no more. */
function sharpness(): Outcome {
  const counts = [16, 32, 64, 128];
  const errors = counts.map((count) => {
    const terms = range(count + 1).map(() => ({ c: 0, d: 1, spent: 0, unused: 0 }));
    return 1 - ratios({ dt: 1 / count, B: 1, terms })[count].lemma;
  });
  const steps = counts.map((count) => 1 / count);
  return orderOutcome({ steps, errors, expect: 1, stepLabel: 'Δt', errorLabel: 'unused share of the bound' });
}

export const gronwall: Check = {
  id: 'gronwall',
  title: 'The discrete Gronwall lemma',
  claim:
    'Nonnegative sequences that meet the hypothesis of Lemma 2.3 for every l ≥ 0 meet its conclusion, for any Δt, and ' +
    'the bound is attained as Δt → 0. The case l = 0 is needed: without it a₀ is free, and a₀ = a₁ = d₀ = Δt = 1 with ' +
    'all else zero gives 1 ≤ 0.',
  formula: String.raw`a_l+\Delta t\sum_{n=0}^{l}b_n\le\exp\Big(\Delta t\sum_{n=0}^{l-1}d_n\Big)\Big(\Delta t\sum_{n=0}^{l}c_n+B\Big)`,
  statements: ['Lemma 2.3'],
  hint: 'No solver takes part. Look at the limits of the sums: that of dₙaₙ ends at l − 1.',
  parts: ({ full }) => [
    {
      name: 'random',
      title: 'Random sequences',
      cost: 0.1,
      computes: true,
      run: ({ seed }) => onRandomSequences(seed, full ? 5000 : 500),
    },
    { name: 'sharpness', title: 'The extremal sequence', cost: 0.01, computes: true, run: sharpness },
  ],
};
