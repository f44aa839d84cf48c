/**
 * The largest singular value of a small square matrix, stored by rows. Rotations make its columns orthogonal, and
 * Gershgorin's theorem covers what they leave, so the result errs upwards.
 */
export function spectralNorm(entries: readonly number[]): number {
  const size = Math.sqrt(entries.length);
  const columns = Array.from({ length: size }, (_, j) => entries.filter((_, k) => k % size === j));
  const inner = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
  for (let sweep = 0; sweep < 4; sweep++) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b] = [columns[i], columns[j]];
        const overlap = inner(a, b);
        if (overlap === 0) continue;
        const angle = Math.atan((2 * overlap) / (inner(a, a) - inner(b, b))) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        columns[i] = a.map((value, k) => cos * value + sin * b[k]);
        columns[j] = b.map((value, k) => cos * value - sin * a[k]);
      }
    }
  }
  return Math.sqrt(Math.max(...columns.map((a) => columns.reduce((sum, b) => sum + Math.abs(inner(a, b)), 0))));
}
