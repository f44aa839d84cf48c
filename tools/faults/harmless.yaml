# Changes to solver/ after which it is still right. None may fail a scored check.

- { id: finer-assembly, what: assembly has degree 9, file: fem/tabulation.ts, find: 'ASSEMBLY_DEGREE = 7', put: 'ASSEMBLY_DEGREE = 9' }
- { id: finer-norms, what: error norms have degree 11, file: fem/tabulation.ts, find: 'NORM_DEGREE = 9', put: 'NORM_DEGREE = 11' }
- { id: turned-rule, what: the quadrature rule starts from another vertex, file: fem/quadrature.ts, find: '[...point.at.map((share) => share * (1 - s)), s]', put: '[s, ...point.at.map((share) => share * (1 - s))]' }
- { id: cells-renumbered, what: the cells of each box are numbered backwards, file: mesh/box.ts, find: 'for (const offsets of simplices)', put: 'for (const offsets of simplices.toReversed())' }
- { id: corners-renumbered, what: each cell lists its corners backwards, file: mesh/box.ts, find: 'for (const offset of offsets)', put: 'for (const offset of offsets.toReversed())' }
- { id: unknowns-reordered, what: the dissection has larger leaves, file: fem/space.ts, find: 'mesh.cells, LEAF_CELLS)', put: 'mesh.cells, 3 * LEAF_CELLS)' }
- { id: sums-reversed, what: dot products are summed backwards, file: linalg/vector.ts, find: 'x[i] * y[i] + x[i + 1] * y[i + 1] + (x[i + 2] * y[i + 2] + x[i + 3] * y[i + 3])', put: 'x[i + 3] * y[i + 3] + x[i + 2] * y[i + 2] + x[i + 1] * y[i + 1] + x[i] * y[i]' }
- { id: terms-reordered, what: the terms of the operator are added in reverse, file: flow/equations.ts, find: 'system.solve(terms,', put: 'system.solve(terms.toReversed(),' }
- { id: stricter-pivots, what: pivots must be ten times larger, file: linalg/kernel/front.as.ts, find: 'THRESHOLD = 0.01', put: 'THRESHOLD = 0.1' }
- { id: plainer-guess, what: first guesses use three levels, file: flow/predictor.ts, find: 'MOST_DIFFERENCES = 8', put: 'MOST_DIFFERENCES = 3' }

# These change only the speed of the iteration, since the residual in double precision decides.
- { id: stall-unnoticed, what: a cycle that gains little goes on, file: linalg/iterative/iteration.ts, find: 'STALLED = 0.3', put: 'STALLED = 0.6' }
- { id: unsmoothed-aggregates, what: the prolongation under the linear elements is not smoothed, file: linalg/iterative/multigrid.ts, find: 'DAMPING = 2 / 3', put: 'DAMPING = 0' }
- { id: copy-stale, what: the single-precision copy keeps the terms of an earlier solve, file: linalg/inverses.ts, find: 'iteration.set(next, operator, itsReaction)', put: 'undefined' }

# Cells and points are binned by one rising map, whatever its scale.
- { id: last-extent, what: the bins end at the last point, file: mesh/locate.ts, find: 'Math.max(high, points[i])', put: 'points[i]' }
