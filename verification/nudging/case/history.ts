// What a run gives at each time level.
import { divergenceNorm, normH1 } from '../../../solver/fem/norms.js';
import type { Snapshot } from '../../../solver/flow/problem.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import type { Case } from './case.js';
import { energyOf, errorsAt, modelErrorIndicator } from './measurements.js';
import { type CaseProblem, problemOf } from './problem.js';

export type Row = Record<string, number | undefined>;

/** The history that `run --out` writes. */
export function historyRow(
  run: CaseProblem,
  snapshot: Snapshot,
  errors = run.hasTruth && errorsAt(run, snapshot),
): Row {
  return {
    step: snapshot.step,
    t: snapshot.time,
    ...(errors && { errorL2: errors.errorL2 }),
    energy: energyOf(run.problem, snapshot),
    chi: snapshot.chi,
    modelErrorIndicator: modelErrorIndicator(run.problem, snapshot),
    ...run.gauges?.(snapshot),
  };
}

/** The rows of `rows: history`. */
export function historyOf(flowCase: Case): Row[] {
  const run = problemOf(flowCase);
  const { space } = run.problem;
  const rows: Row[] = [];
  solveFlow(run.problem, (snapshot) => {
    const errors = run.hasTruth && errorsAt(run, snapshot);
    rows.push({
      ...historyRow(run, snapshot, errors),
      ...errors,
      gradientL2: normH1(space, space.components(snapshot.model)),
      divergenceL2: divergenceNorm(space, snapshot.model),
    });
  });
  return rows;
}
