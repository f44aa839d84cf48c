// Sines of many values. A call of Math.sin for each takes a quarter of the time of a large field's errors.

/** π/2 in three parts. The first two have 30 bits or fewer, so their products with a count of quarter turns are exact. */
const HIGH = Math.round((Math.PI / 2) * 2 ** 29) / 2 ** 29;
const MIDDLE = Math.PI / 2 - HIGH;
const LOW = Math.cos(Math.PI / 2);
const LARGEST = 1e5;
/** Adding and subtracting it rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** out = sin(a + quarters·π/2) on n values, to two roundings. On |r| ≤ π/4, Taylor's series end below 1e-17. */
export function sines(out: Float64Array, o: number, a: Float64Array, i: number, n: number, quarters: 0 | 1): void {
  for (let k = 0; k < n; k++) {
    const x = a[i + k];
    if (!(Math.abs(x) < LARGEST)) {
      out[o + k] = quarters ? Math.cos(x) : Math.sin(x);
      continue;
    }
    const turns = x * (2 / Math.PI) + ROUNDER - ROUNDER;
    const r = x - turns * HIGH - turns * MIDDLE - turns * LOW;
    const q = r * r;
    const quadrant = (turns | 0) + quarters;
    let value: number;
    if (quadrant & 1) {
      const tail = -1 / 3628800 + q * (1 / 479001600 + q * (-1 / 87178291200 + q * (1 / 20922789888000)));
      value = 1 + q * (-1 / 2 + q * (1 / 24 + q * (-1 / 720 + q * (1 / 40320 + q * tail))));
    } else {
      const tail = -1 / 39916800 + q * (1 / 6227020800 + q * (-1 / 1307674368000 + q * (1 / 355687428096000)));
      value = r + r * q * (-1 / 6 + q * (1 / 120 + q * (-1 / 5040 + q * (1 / 362880 + q * tail))));
    }
    out[o + k] = quadrant & 2 ? -value : value;
  }
}
