// The integrals of an error over a general mesh.
import { compileBatch, COORDINATES, differentiate } from '../../solver/formula/index.js';
import type { Field } from './field.js';
import { type Block, integrate } from './integrate.js';
import type { Target } from './target.js';

/** The integrals of 1, of each component of the error, and of |e|, |e|² and |∇e|². */
export interface Integrals {
  volume: number;
  means: number[];
  lengths: number;
  squares: number;
  gradientSquares: number;
}

export const noIntegrals = (components: number): Integrals => ({
  volume: 0,
  means: Array<number>(components).fill(0),
  lengths: 0,
  squares: 0,
  gradientSquares: 0,
});

/** Exact for the square of an error one degree above the cell's, with a margin. */
export const exactnessFor = (degree: number): number => 2 * degree + 5;

/** Of the error less a constant for each component. */
export function errorIntegrals(field: Field, { exact, part }: Target, offsets: number[]): Integrals {
  const { components, dim, on } = field;
  const gradients =
    on === 'points' ? exact.flatMap((component) => COORDINATES.map((axis) => differentiate(component, axis))) : [];
  const evaluate = compileBatch([...exact, ...gradients], {});
  const inside = part && on === 'points' ? compileBatch([part], {}) : undefined;
  const sums = noIntegrals(components);
  const take = ({ count, x, y, z, weights, values, frames }: Block): void => {
    const expected = evaluate({ x, y, z });
    const counted = inside?.({ x, y, z })[0];
    let [volume, lengths, squares, gradientSquares] = [0, 0, 0, 0];
    for (let k = 0; k < count; k++) {
      if (counted && !counted[k]) continue;
      const weight = weights[k];
      let square = 0;
      for (let c = 0; c < components; c++) {
        const at = k * (1 + dim) * components + c;
        const error = values[at] - expected[c][k] - offsets[c];
        sums.means[c] += weight * error;
        square += error * error;
        if (on === 'cells') continue;
        const ux = expected[components + 3 * c][k];
        const uy = expected[components + 3 * c + 1][k];
        const uz = expected[components + 3 * c + 2][k];
        for (let along = 0; along < dim; along++) {
          const frame = 3 * (k * dim + along);
          const slope =
            values[at + (1 + along) * components] -
            (frames[frame] * ux + frames[frame + 1] * uy + frames[frame + 2] * uz);
          gradientSquares += weight * slope * slope;
        }
      }
      volume += weight;
      lengths += weight * Math.sqrt(square);
      squares += weight * square;
    }
    sums.volume += volume;
    sums.lengths += lengths;
    sums.squares += squares;
    sums.gradientSquares += gradientSquares;
  };
  integrate(field, ({ degree }) => exactnessFor(degree), take);
  return sums;
}
