// `rows: twin`: what Theorem 3.2 speaks of, as columns that a suite's formulas can use.
import { normH1 } from '../../../solver/fem/norms.js';
import type { Case } from '../case/case.js';
import { decayRate, growthRate, sharpBounds } from './error-bounds.js';
import { followTwin, twinSetting } from './twin.js';

/** A row for the start and for each level after it, or one for a steady state. A constant that is not certified is NaN. */
export function twinRows(flowCase: Case): Record<string, number>[] {
  const setting = twinSetting(flowCase);
  const { space } = setting.problem;
  const truthGradients = new Map<number, number>();
  const twin = followTwin(setting, ({ step, truth }) =>
    truthGradients.set(step, normH1(space, space.components(truth as Float64Array))),
  );
  const { start, levels, resolution, lipschitz } = twin;
  const sharp = [...(start ? [start.error] : []), ...sharpBounds(twin)];
  // Neither (3.1) nor the sharp bound has a term for these.
  const isCovered = !flowCase.nudging.noise?.sigma && !flowCase.omitted?.viscosity;
  return [...(start ? [start] : []), ...levels].map((level, k) => ({
    step: level.step,
    t: level.time,
    chi: level.chi,
    errorL2: level.error,
    modelGradient: level.gradient,
    truthGradient: truthGradients.get(level.step) ?? NaN,
    omittedOnTruth: level.ofTruth,
    omittedOnModel: level.ofModel,
    C1H: resolution.c1h,
    q0: lipschitz.q0 ?? NaN,
    N: growthRate(twin, level),
    beta: decayRate(twin, level),
    solverNoise: level.noise,
    // No step leads to the start, so it has no equation to miss.
    ...(isCovered && { sharpBound: sharp[k], defect: level === start ? 0 : level.defect }),
  }));
}
