import { addScaled, dot } from '../linalg/vector.js';

const MOST_DIFFERENCES = 8;

/** old = lower − old. Returns the sum of its squares. */
function subtractFrom(lower: Float64Array, old: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < old.length; i++) {
    const value = lower[i] - old[i];
    old[i] = value;
    squares += value * value;
  }
  return squares;
}

/** Guesses the next time level from the backward differences v, ∇v, ∇²v, … It only saves iterations. */
export class Predictor {
  private readonly differences: Float64Array[] = [];
  private readonly squares: number[] = [];
  private spare?: Float64Array;

  /** The first `size` values of a level say how smooth the sequence is. */
  constructor(private readonly size: number) {}

  add(level: Float64Array): void {
    const { differences } = this;
    const newest = this.spare ?? new Float64Array(level.length);
    newest.set(level);
    differences.unshift(newest);
    this.squares[0] = dot(level.subarray(0, this.size), level);
    this.spare = differences.length > MOST_DIFFERENCES ? differences.pop() : undefined;
    for (let k = 1; k < differences.length; k++) {
      const [lower, old] = [differences[k - 1], differences[k]];
      this.squares[k] = subtractFrom(lower, old.subarray(0, this.size));
      subtractFrom(lower.subarray(this.size), old.subarray(this.size));
    }
  }

  /** Newton's series v + ∇v + ∇²v + …, cut where its terms stop shrinking. */
  guess(): Float64Array {
    const { differences, squares } = this;
    const guess = differences[0].slice();
    // The term after the last one kept is the error that this guess would have had a step ago.
    const next = (k: number): number => squares[k + 1] ?? squares[k] ** 2 / squares[k - 1];
    for (let k = 1; k < differences.length && next(k) < squares[k]; k++) addScaled(guess, 1, differences[k]);
    return guess;
  }
}
