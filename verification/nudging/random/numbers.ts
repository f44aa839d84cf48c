import fc from 'fast-check';

/** 1 or 3 times a power of ten, evenly over the decades. It shrinks towards 1. */
export const decades = (from: number, to: number): fc.Arbitrary<number> =>
  fc.integer({ min: 2 * from, max: 2 * to }).map((k) => Number(`${k % 2 === 0 ? 1 : 3}e${Math.floor(k / 2)}`));

/** The same, but zero one time in six. */
export const decadesOrZero = (from: number, to: number): fc.Arbitrary<number> =>
  fc.oneof({ withCrossShrink: true }, fc.constant(0), { arbitrary: decades(from, to), weight: 5 });

/** Names one of many meshes or fields, so that a counterexample need not list their thousands of numbers. */
export const variants = fc.noBias(fc.nat(9999));

/** A stream of numbers spread evenly over (−1, 1), from the minimal standard generator of Park and Miller. */
export function noise(variant: number): () => number {
  const modulus = 2 ** 31 - 1;
  // Squaring parts the streams of neighbouring variants, which the generator alone would keep in proportion.
  let state = ((variant + 40_503) ** 2 % (modulus - 1)) + 1;
  const next = (): number => (2 * (state = (state * 48_271) % modulus)) / modulus - 1;
  next();
  return next;
}

export function shuffle<T>(items: readonly T[], random: () => number): T[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
