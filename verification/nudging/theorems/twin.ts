// Runs a twin, and records at each time level what Theorem 3.2 speaks of.
import { loadOf } from '../../../solver/fem/formula-fields.js';
import { normH1, normL2 } from '../../../solver/fem/norms.js';
import type { Space } from '../../../solver/fem/space.js';
import type { Problem, Snapshot } from '../../../solver/flow/problem.js';
import { projectDivergenceFree } from '../../../solver/flow/projection.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { difference, largest } from '../../../solver/linalg/vector.js';
import type { Case } from '../case/case.js';
import { meshOf } from '../case/domain.js';
import { problemOf, type CaseProblem } from '../case/problem.js';
import { errorBalanceOf, instantOf, type ErrorBalance, type TwinSetting } from './error-identity.js';
import { lipschitzOf, STATED_ROUNDING, type Lipschitz } from '../constants/lipschitz.js';
import { resolutionOf, type Resolution } from '../constants/resolution.js';
import { roundingOf, SOLVER_NOISE, type Rounding } from './rounding.js';

/** A time level, and the step that led to it. */
export interface Level extends Rounding {
  step: number;
  time: number;
  chi: number;
  error: number;
  /** The largest ‖∇v‖ in the step. */
  gradient: number;
  /** ‖ωR(u)‖ and ‖ωR(v)‖ where the step's equations hold. */
  ofTruth: number;
  ofModel: number;
  /** How fast ½((∇·e)v, e) makes ‖e‖ grow. It is zero for divergence-free elements. */
  skewRate: number;
}

export interface Twin {
  problem: Problem;
  alpha: number;
  resolution: Resolution;
  lipschitz: Lipschitz;
  /** The first level at which e vanishes on the boundary. Absent if the run is steady. */
  start?: Level;
  /** The levels after the start, or the one steady state. */
  levels: Level[];
}

/** The case as a twin. Both flows start discretely divergence-free, as the theorems need, and as an interpolant is not. */
export function twinSetting(flowCase: Case): TwinSetting & CaseProblem {
  const { problem, formulas } = problemOf({ ...flowCase, twin: true });
  const { cells, alpha } = flowCase.nudging;
  if (problem.scheme !== 'steady') {
    const initial = projectDivergenceFree(
      problem.space,
      loadOf(problem.space, formulas.velocity)(0),
      problem.boundary(0),
    );
    problem.truth = { twin: true, initial };
    problem.initial ??= initial;
  }
  return {
    problem,
    formulas,
    alpha,
    cells: cells === 'full' ? cells : meshOf(cells),
    lipschitz: flowCase.omitted?.lipschitz,
  };
}

function differsOnBoundary(space: Space, error: Float64Array, model: Float64Array): boolean {
  return largest(space.boundaryValues(error)) > SOLVER_NOISE * Math.max(largest(error), largest(model));
}

function isSteeper({ norms }: ErrorBalance, q0: number): boolean {
  return norms.ofGap > (1 + STATED_ROUNDING) * q0 * norms.error + SOLVER_NOISE * norms.ofTruth;
}

export function followTwin(setting: TwinSetting, watch?: (snapshot: Snapshot) => void): Twin {
  const { problem, alpha, lipschitz: stated } = setting;
  const { space } = problem;
  const omega = Math.abs(problem.omitted?.omega ?? 0);
  const balanceAt = errorBalanceOf(setting);
  const roundingAt = roundingOf(problem);
  const twin: Twin = {
    problem,
    alpha,
    resolution: resolutionOf(problem.observation),
    lipschitz: lipschitzOf(problem, stated),
    levels: [],
  };
  let latest: Snapshot[] = [];
  let gradientBefore = 0;

  solveFlow(problem, (snapshot) => {
    watch?.(snapshot);
    const { step, time, chi } = snapshot;
    const [model, truth] = [snapshot.model, snapshot.truth as Float64Array].map((state) =>
      state.slice(0, space.velocitySize),
    );
    latest = [{ ...snapshot, model, truth }, ...latest.slice(0, 2)];
    const instant = instantOf(problem, latest);
    const balance = balanceAt(instant, chi);
    const { skew, norms } = balance;
    const { noise, defect } = roundingAt(instant, balance, chi);
    const error = difference(truth, model);
    const gradient = normH1(space, space.components(model));
    const level: Level = {
      step,
      time,
      chi,
      error: normL2(space, space.components(error)),
      gradient: Math.max(gradient, gradientBefore),
      ofTruth: omega * norms.ofTruth,
      ofModel: omega * norms.ofModel,
      skewRate: norms.error > noise ? Math.max(0, -skew) / norms.error ** 2 : 0,
      defect,
      noise,
    };
    gradientBefore = gradient;
    if (problem.scheme === 'steady' || twin.start) twin.levels.push(level);
    else if (step > 0 || !differsOnBoundary(space, error, model)) twin.start = level;
    if (stated !== undefined && norms.error > noise && isSteeper(balance, twin.lipschitz.q0 ?? Infinity)) {
      const quotient = (norms.ofGap / norms.error).toPrecision(4);
      twin.lipschitz = {
        evidence: `omitted.lipschitz is ${stated}, but ‖R(u) − R(v)‖/‖u − v‖ is ${quotient} on this run.`,
      };
    }
  });
  return twin;
}

export const twinOf = (flowCase: Case): Twin => followTwin(twinSetting(flowCase));
