// The right sides of Theorem 3.2, as printed and in the sharp form of F5. Both are given as bounds of ‖e‖.
import { chiCeiling, convectionRate } from '../constants/admissible.js';
import type { Level, Twin } from './twin.js';

export const maxOver = (levels: readonly Level[], value: (level: Level) => number): number =>
  levels.reduce((most, level) => Math.max(most, value(level)), -Infinity);

export const minOver = (levels: readonly Level[], value: (level: Level) => number): number =>
  -maxOver(levels, (level) => -value(level));

/** N, with the measured skew term of elements that are not divergence-free. */
export const growthRate = ({ problem }: Twin, level: Level): number =>
  convectionRate(problem.space.dim, problem.viscosity, level.gradient) + level.skewRate;

/** |ω|q₀, or NaN where A3 is not certified. */
export const omittedRate = ({ problem, lipschitz }: Twin): number =>
  Math.abs(problem.omitted?.omega ?? 0) * (lipschitz.q0 ?? NaN);

/** β of the sharp bound with R̄ taken on u. With R̄ on v it is less by |ω|q₀. */
export const decayRate = (twin: Twin, level: Level): number =>
  Math.min(level.chi, chiCeiling(twin.problem.viscosity, twin.resolution)) - growthRate(twin, level);

/** A time range of one χ. */
export interface Interval {
  start?: Level;
  levels: Level[];
  chi: number;
  /** |ω|q₀ + N, which (1.4) asks χ to exceed. */
  floor: number;
}

export function intervalsOf(twin: Twin): Interval[] {
  const { chi } = twin.problem;
  const pieces: Pick<Interval, 'start' | 'levels'>[] = [];
  twin.levels.forEach((level, k) => {
    if (k === 0 || (typeof chi !== 'number' && (level.step - 1) % chi.interval === 0))
      pieces.push({ start: twin.levels[k - 1] ?? twin.start, levels: [] });
    pieces[pieces.length - 1].levels.push(level);
  });
  return pieces.map((piece) => ({
    ...piece,
    chi: piece.levels[0].chi,
    floor: omittedRate(twin) + maxOver(piece.levels, (level) => growthRate(twin, level)),
  }));
}

/** ‖e(t)‖² ≤ exp(−αχ(t − tₙ))‖e(tₙ)‖² + ω²R̄²/(αχ) at each level. A steady state has the last term alone. */
export function printedBounds(twin: Twin, alpha = twin.alpha): number[] {
  return intervalsOf(twin).flatMap(({ start, levels, chi }) => {
    let ofTruth = start?.ofTruth ?? 0;
    let ofModel = start?.ofModel ?? 0;
    return levels.map((level) => {
      ofTruth = Math.max(ofTruth, level.ofTruth);
      ofModel = Math.max(ofModel, level.ofModel);
      const remembered = start ? Math.exp(-alpha * chi * (level.time - start.time)) * start.error ** 2 : 0;
      return Math.sqrt(remembered + Math.min(ofTruth, ofModel) ** 2 / (alpha * chi));
    });
  });
}

/**
 * d‖e‖/dt ≤ −β‖e‖ + ωR̄, integrated from the start with each step's own β and R̄. It takes R̄ on u, or on v where A3 is
 * certified and that gives less.
 */
export function sharpBounds(twin: Twin): number[] {
  let bound = twin.start?.error ?? 0;
  let before = twin.start;
  return twin.levels.map((level) => {
    const advance = (beta: number, source: 'ofTruth' | 'ofModel'): number => {
      if (!(beta > 0)) return Infinity;
      if (!before) return level[source] / beta;
      const forgotten = -Math.expm1(-beta * (level.time - before.time));
      return (
        (bound < Infinity ? (1 - forgotten) * bound : bound) +
        (forgotten * Math.max(level[source], before[source])) / beta
      );
    };
    const beta = decayRate(twin, level);
    bound = Math.min(advance(beta, 'ofTruth'), advance(beta - omittedRate(twin), 'ofModel'));
    before &&= level;
    return bound;
  });
}

/** The largest share of its bound that ‖e‖ takes, once the solver's tolerance is allowed for. */
export const shareOfBound = ({ levels }: Twin, bounds: number[]): number =>
  levels.reduce((most, { error, noise }, k) => Math.max(most, error / (bounds[k] + noise || 1)), 0);
