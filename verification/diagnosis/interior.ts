// Reads the equation inside the domain, on the finest levels.
import { norm } from '../core/sums.js';
import { NOTHING, Probes } from './balance.js';
import type { Balls } from './balls.js';
import { type Limit, limitOf, noiseIn, noiseOf, type Reading } from './factors.js';
import type { History } from './history.js';
import { fitErrors, probeTimesIn } from './jets.js';
import { isWave, type Problem } from './problem.js';
import { jetsToFit, type Suspect, suspectsOf } from './suspects.js';

export interface Interior {
  probes: Probes;
  suspects: Suspect[];
  /** Of up to three of the finest levels, from coarse to fine. */
  readings: Reading[];
  limit: Limit;
  /** The coordinates that the field has, as in "xyt". */
  axes: string;
  /** One time of a wave may have any shape, so its residual proves next to nothing. */
  isStill: boolean;
  /** The order at which the residual falls, if it stands clear of the fit's noise on two levels. */
  falls?: number;
  /** The residual that it would take to make the error from inside. */
  needed: number;
  /** The residual, less what a scheme of the expected order leaves, is too small to have made the error. */
  holds: boolean;
}

/** Levels whose steps are closer than this say nothing of an order. */
const LEAST_REFINEMENT = 1.1;
/** A residual is clear of the noise at this multiple of it, and beyond doubt at the next. */
const CLEAR = 2;
const BEYOND_DOUBT = 10;
/** A residual under this share of the one needed cannot have made the error, though that estimate is rough. */
const NEGLIGIBLE = 0.05;
/** Nor can one that is within this multiple of the noise, and under this share. */
const WITHIN_NOISE = 1.5;
const SMALL = 0.5;
/** The order of a residual is known to about this much. */
export const ORDER_SLACK = 0.25;

export const sizeOf = ({ best }: Reading): number => norm(best.residual);

/** None if the mesh is too coarse. `steps` are those of the levels, and `order` is the expected one. */
export function interiorOf(
  histories: History[],
  steps: number[],
  problem: Problem,
  balls: Balls,
  order: number,
): Interior | undefined {
  const finest = histories[histories.length - 1];
  const axes = balls.axes.map((axis) => 'xyz'[axis]).join('') + (problem.isUnsteady ? 't' : '');
  const probes = new Probes(problem, balls, probeTimesIn(finest), jetsToFit(problem, axes));
  const suspects = suspectsOf(problem, axes).filter(
    ({ kind, rows, inForcing }) =>
      kind === 'whole' ||
      (probes.vectorOf(rows).every(Number.isFinite) && !(inForcing && norm(probes.forcing) < NOTHING)),
  );
  const readings: Reading[] = [];
  for (let k = histories.length - 1; k >= 0 && readings.length < 3; k--) {
    const fits = steps[k] < LEAST_REFINEMENT * readings[0]?.step ? undefined : fitErrors(histories[k], probes);
    const [best, rough] = fits?.map((errors) => probes.balanceOf(errors, suspects)) ?? [];
    if (
      !fits ||
      ![best, rough].every(({ residual, columns }) => Number.isFinite(norm([residual, ...columns].map(norm))))
    )
      break;
    readings.unshift({ step: steps[k], errors: fits[0], best, rough });
  }
  if (readings.length === 0) return undefined;
  const [fine, coarse] = readings.toReversed();
  const isAbove = (multiple: number): boolean =>
    coarse && [fine, coarse].every((reading) => sizeOf(reading) > multiple * noiseOf(reading));
  const falls = isAbove(CLEAR)
    ? Math.log(sizeOf(coarse) / sizeOf(fine)) / Math.log(coarse.step / fine.step)
    : undefined;
  const limit = limitOf(readings, order);
  const errors = finest.level.measured.map((each) => each.errors.errorNodal);
  const needed = probes.residualFor(errors, finest.times[finest.times.length - 1] - finest.times[0]);
  const size = Math.min(norm(limit.residual), sizeOf(fine));
  const isSmall = size < NEGLIGIBLE * needed || (size < WITHIN_NOISE * noiseIn(limit) && size < SMALL * needed);
  const holds = isSmall && !(isAbove(BEYOND_DOUBT) && (falls ?? order) < order - ORDER_SLACK);
  return {
    probes,
    suspects,
    readings,
    limit,
    axes,
    isStill: probes.lacksRates && isWave(problem),
    falls,
    needed,
    holds,
  };
}
