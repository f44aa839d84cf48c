import { addScaled, dot, norm } from './vector.js';

/** Writes a direction z ≈ A⁻¹ r and its image A z. */
export type Search = (residual: Float64Array, direction: Float64Array, image: Float64Array) => void;

/**
 * GMRES with right preconditioning, in its conjugate-residual form (GCR), which has the residual at hand in each step.
 * It keeps its vectors from one solve to the next.
 */
export class Gmres {
  private readonly basis: { direction: Float64Array; image: Float64Array; square: number }[] = [];

  constructor(private readonly size: number) {}

  /** Adds to `correction` until ‖residual‖ ≤ target, or until that is out of reach in `most` steps. Returns the steps taken. */
  reduce(search: Search, residual: Float64Array, correction: Float64Array, target: number, most: number): number {
    const start = norm(residual);
    for (let step = 1; ; step++) {
      this.basis[step - 1] ??= {
        direction: new Float64Array(this.size),
        image: new Float64Array(this.size),
        square: 0,
      };
      const { direction, image } = this.basis[step - 1];
      search(residual, direction, image);
      for (const earlier of this.basis.slice(0, step - 1)) {
        const overlap = dot(image, earlier.image) / earlier.square;
        addScaled(image, -overlap, earlier.image);
        addScaled(direction, -overlap, earlier.direction);
      }
      const square = dot(image, image);
      this.basis[step - 1].square = square;
      if (!(square > 0 && square < Infinity)) return step;
      const stepLength = dot(residual, image) / square;
      addScaled(correction, stepLength, direction);
      addScaled(residual, -stepLength, image);
      const left = norm(residual);
      const forecast = start * (left / start) ** (most / step);
      if (left <= target || step >= most || (step >= 3 && forecast > target)) return step;
    }
  }
}
