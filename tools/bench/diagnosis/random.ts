export interface Random {
  pick<T>(...items: T[]): T;
  chance(share: number): boolean;
  /** To three decimals, so that a formula stays readable. */
  between(low: number, high: number): number;
  /** The same with either sign. */
  signed(low: number, high: number): number;
}

/** Mulberry32. */
export function randomOf(seed: number): Random {
  const next = (): number => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (low: number, high: number): number => Number((low + (high - low) * next()).toFixed(3));
  return {
    pick: (...items) => items[Math.floor(next() * items.length)],
    chance: (share) => next() < share,
    between,
    signed: (low, high) => (next() < 0.5 ? -1 : 1) * between(low, high),
  };
}
