import { OutOfMemory, OutOfReach, SolveError } from '../errors.js';
import { tell } from './news.js';

/** States on the way only have to lead to the next one. */
const WAYPOINT_TOLERANCE = 1e-4;
const SHORTEST_STEP = 1 / 512;
const MOST_ATTEMPTS = 60;
const STEP_GROWTH = 1.5;

/** A family of problems that runs from an easy one at s = 0 to the wanted one at s = 1. */
export interface Path {
  start: Float64Array;
  firstStep?: number;
  solveAt(s: number, guess: Float64Array, tolerance?: number): Float64Array;
  /** Words for a failure, from the last s that was solved and the cause of the last attempt's failure. */
  explain(reached: number, cause: string): string;
}

/** Follows a path in steps that shrink when Newton's method fails, and grow when it succeeds twice running. */
export function follow({ start, firstStep = 1, solveAt, explain }: Path): Float64Array {
  let state = start;
  let reached = 0;
  let step = firstStep;
  let justFailed = false;
  let cause = new SolveError('too many steps');
  for (let attempt = 0; attempt < MOST_ATTEMPTS && step >= SHORTEST_STEP; attempt++) {
    const s = reached + step > 1 - SHORTEST_STEP / 2 ? 1 : reached + step;
    tell({ kind: 'path', s });
    try {
      state = solveAt(s, state, s < 1 ? WAYPOINT_TOLERANCE : undefined);
      if (s === 1) return state;
      reached = s;
      if (!justFailed) step *= STEP_GROWTH;
      justFailed = false;
    } catch (error) {
      if (!(error instanceof SolveError) || error instanceof OutOfMemory) throw error;
      step = (s - reached) / 2;
      justFailed = true;
      cause = error;
    }
  }
  // A path's advice, such as a finer mesh, is for Newton's method, and would not help the linear solver.
  throw cause instanceof OutOfReach ? cause : new SolveError(explain(reached, cause.message));
}

/** Runs from 0 to `end` as s runs from 0 to 1: evenly up to about `unit`, and by equal ratios beyond. */
export function geometricRamp(s: number, end: number, unit: number): number {
  return s === 1 ? end : Math.sign(end) * unit * Math.expm1(s * Math.log1p(Math.abs(end) / unit));
}
