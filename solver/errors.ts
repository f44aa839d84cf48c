/** The numerics gave no trustworthy answer: no convergence, a singular system or a NaN. The message says where. */
export class SolveError extends Error {
  override name = 'SolveError';
}

/** A system that may well have a solution, but not one that this method can reach. The message has its own way round. */
export class OutOfReach extends SolveError {}

/** No other attempt on the same mesh would fit either. */
export class OutOfMemory extends OutOfReach {
  constructor() {
    super('the linear system needs more than 4 GiB. Use a coarser mesh, or in 3D remove any "linearSolver: direct"');
  }
}
