// Adds up what the SIMD kernel integrates, one stretch of quadrature points at a time.
import type { Workspace } from '../../solver/linalg/workspace.js';
import { type Integrals, noIntegrals } from './error-integrals.js';

/** Zeros in the kernel's memory. Their `byteOffset` is their address. */
export const roomIn = (space: Workspace, count: number): Float64Array =>
  space.numbers(space.allocate(count), count).fill(0);

export class KernelSums {
  readonly integrals: Integrals;
  /** Where the kernel writes the errors of each component, and their four integrals. */
  readonly errors: Float64Array[];
  readonly sums: Float64Array[];

  constructor(space: Workspace, components: number, points: number) {
    this.integrals = noIntegrals(components);
    this.errors = this.integrals.means.map(() => roomIn(space, points));
    this.sums = this.integrals.means.map(() => roomIn(space, 4));
  }

  /** Adds a stretch of `count` points, whose weights add up to `volume`, times `scale`. */
  add(weights: Float64Array, count: number, volume: number, scale = 1): void {
    const { integrals, sums } = this;
    for (let c = 0; c < sums.length; c++) {
      integrals.means[c] += scale * sums[c][0];
      integrals.squares += scale * sums[c][2];
      integrals.gradientSquares += scale * sums[c][3];
    }
    integrals.lengths += scale * (sums.length === 1 ? sums[0][1] : this.lengths(weights, count));
    integrals.volume += scale * volume;
  }

  private lengths(weights: Float64Array, count: number): number {
    const { errors } = this;
    let sum = 0;
    for (let q = 0; q < count; q++) {
      let square = 0;
      for (let c = 0; c < errors.length; c++) square += errors[c][q] * errors[c][q];
      sum += weights[q] * Math.sqrt(square);
    }
    return sum;
  }
}
