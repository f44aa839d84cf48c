// The error function and its complement, to about 1e-14 of their values.

/** erf x = 2/√π · exp(−x²) · Σ 2ⁿx²ⁿ⁺¹ / (2n + 1)!!, whose terms all have one sign. */
function bySeries(x: number): number {
  let sum = 0;
  for (let n = 40; n > 0; n--) sum = ((1 + sum) * 2 * x * x) / (2 * n + 1);
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * x * (1 + sum);
}

/** Laplace's continued fraction for erfc, at x ≥ 1. */
function byFraction(x: number): number {
  let tail = x;
  for (let n = 250; n > 0; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * tail);
}

export const erf = (x: number): number =>
  Math.abs(x) < 2 ? bySeries(x) : Math.sign(x) * (1 - byFraction(Math.abs(x)));
export const erfc = (x: number): number => (x < 1 ? 1 - erf(x) : byFraction(x));
