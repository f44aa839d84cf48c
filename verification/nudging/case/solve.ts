import { solveFlow } from '../../../solver/flow/solve.js';
import type { Measurements } from '../../core/check.js';
import type { Case } from './case.js';
import { measure } from './measurements.js';
import { problemOf } from './problem.js';

/** Solves a case and measures its errors. Throws a SolveError rather than return a number that cannot be trusted. */
export function solveCase(flowCase: Case): Measurements {
  const run = problemOf(flowCase);
  return measure(run, solveFlow(run.problem));
}
