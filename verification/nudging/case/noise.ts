import { createHash } from 'node:crypto';

/** Independent Gaussian values for each step, by Box and Muller. They depend on the seed and the step alone, so a step can be redone. */
export function gaussianNoise(
  { sigma, seed }: { sigma: number; seed: number },
  size: number,
): (step: number) => Float64Array {
  return (step) => {
    const bytes = createHash('shake128', { outputLength: 8 * size })
      .update(`${seed} ${step}`)
      .digest();
    const uniform = (k: number): number => (bytes.readUInt32LE(4 * k) + 0.5) / 2 ** 32;
    return new Float64Array(size).map(
      (_, k) => sigma * Math.sqrt(-2 * Math.log(uniform(2 * k))) * Math.cos(2 * Math.PI * uniform(2 * k + 1)),
    );
  };
}
