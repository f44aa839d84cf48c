// Sums from left to right over any list. The solver has its own, which are tuned for one type of array.

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/** With the entries of `b` from `start` on. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>, start = 0): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[start + k];
  return sum;
}

export const norm = (a: ArrayLike<number>): number => Math.sqrt(dot(a, a));
