// Gathers what the rules weigh. The costly parts are made when a rule first reads them.
import { withLazy } from '../core/lazy.js';
import type { Outcome } from '../core/results.js';
import { norm } from '../core/sums.js';
import { lengthsOf, type Measured, weightedRms } from '../fields/errors.js';
import type { MeasureOptions } from '../fields/options.js';
import { type Ladder, meanErrors } from '../fields/plain-cause.js';
import { ballsIn, type Domain, domainOf } from './balls.js';
import { explain, type Explanation } from './explain.js';
import { History } from './history.js';
import { type Interior, interiorOf } from './interior.js';
import type { Level, Problem } from './problem.js';
import { type Rim, rimOf } from './sides.js';
import { type Spots, spotsOf } from './spots.js';

export const DEFAULT_ORDER = 2;
export type DiagnosisOptions = MeasureOptions & { expect?: number };

/** An order that has been judged already, in its own steps. */
export interface KnownOrder {
  steps: number[];
  order: number;
  unknown: number;
  outcome: Pick<Outcome, 'verdict' | 'summary'>;
  /** The earlier time of a series at which it fails, while it holds at the last. */
  time?: number;
}

export interface Evidence {
  problem: Problem;
  options: DiagnosisOptions;
  known?: KnownOrder;
  /** The unknown that is wrong, or else the first: its number, its ladder, and its finest level. */
  unknown: number;
  ladder: Ladder;
  wrong: Measured;
  /** Of each level from coarse to fine, and of the finest. */
  histories: History[];
  finest: History;
  /** Of the error between the two finest levels. NaN for one level. */
  order: number;
  /** That order is clearly under the expected one, and not on its way up to it. */
  isLow: boolean;
  /** The error falls, if too slowly. */
  converges: boolean;
  /** The levels have one mesh, and differ in their time step. */
  isTimeStudy: boolean;
  /** None on a surface, on a curve, or for a field that is not a number. */
  domain?: Domain;
  /** None, too, on a mesh that is too coarse. */
  interior?: Interior;
  explanation?: Explanation;
  spots?: Spots;
  rim?: Rim;
}

/** A right scheme may fall this far short of its order on coarse meshes, and this far if its order is still rising. */
const SHORTFALL = 0.3;
const SHORTFALL_WHILE_RISING = 0.55;
/** An error whose order is nearer to 0 than this stalls, unless the residual falls at the next. */
const STALLED = 0.25;
export const FALLING = 0.4;
/** An order that sinks by less than this in a level has settled. */
const STEADY_ORDER = 0.1;
/** An explanation that leaves under this share of the residual stands, even if that is confined to a region. */
const CLOSE_FIT = 0.01;
/** A level of this many values shows the shape of the domain, so a larger one is spared. */
const SHOWS_SHAPE = 3000;
/** A pressure is commonly this many times less accurate than a velocity. */
const ALLOWANCE_OF_PRESSURE = 10;

/** The size of the exact solution about its mean. */
export function variationOf(
  { samples, differences, field: { components } }: Measured,
  exact: Float64Array = samples.values.map((value, k) => value - differences[k]),
): number {
  const means = meanErrors(exact, samples.weights);
  const about = exact.map((value, k) => value - means[k % components]);
  return weightedRms(lengthsOf(about, components), samples.weights);
}

function worstUnknown({ measured }: Level, { unknowns }: Problem): number {
  const shares = measured.map(
    (each, k) => each.errors.errorNodal / variationOf(each) / (unknowns[k].upTo ? ALLOWANCE_OF_PRESSURE : 1),
  );
  return Math.max(0, shares.indexOf(Math.max(...shares)));
}

/** The order between each two of these values, which belong to the last levels. */
export function ordersOf(values: number[], steps: number[]): number[] {
  const own = steps.slice(-values.length);
  return values.slice(1).map((value, k) => Math.log(values[k] / value) / Math.log(own[k] / own[k + 1]));
}

/** `nodal` and `earlier` are the last two orders of the stored values. Under a wrong equation they sink towards 0. */
function changeOf(
  { interior, ladder, order, isLow }: Evidence,
  nodal: number,
  earlier: number,
): Explanation | undefined {
  if (!interior || (isLow && nodal > 2 * STALLED && nodal > earlier - STEADY_ORDER)) return undefined;
  const found = explain(interior, ladder.expect, Math.abs(order) < STALLED && !((interior.falls ?? 0) > FALLING));
  // Several factors fit much by chance, so against them the last refinement is enough.
  const keepsGrowing = nodal < -FALLING && (earlier < -FALLING || (found?.chosen.length ?? 0) > 1);
  return keepsGrowing && !found?.power ? undefined : found;
}

export function evidenceOf(levels: Level[], problem: Problem, options: DiagnosisOptions, known?: KnownOrder): Evidence {
  const expect = options.expect ?? DEFAULT_ORDER;
  const last = levels[levels.length - 1];
  const blown = last.measured.findIndex(({ errors }) => !Number.isFinite(errors.errorMax));
  const unknown = blown >= 0 ? blown : (known?.unknown ?? worstUnknown(last, problem));
  const steps = known?.steps ?? levels.map(({ measured }) => measured[0].errors.h);
  const trials = levels.map(({ data, measured }) => ({ data, measured: measured[unknown], options }));
  const histories = levels.map((level) => new History(level, problem, options));
  const finest = histories[histories.length - 1];
  const errors = trials.map(({ measured }) => measured.errors.errorNodal);
  const [nodal = NaN, earlier] = ordersOf(errors, steps).toReversed();
  // The stored values show a low order sooner than the interpolated field does.
  const order = Math.min(known?.order || Infinity, nodal);
  const [shape] = (levels.find(({ measured }) => measured[0].field.values.length > SHOWS_SHAPE) ?? last).measured;
  const evidence: Evidence = withLazy(
    {
      problem,
      options,
      known,
      unknown,
      ladder: { levels: trials, steps, expect },
      wrong: last.measured[unknown],
      histories,
      finest,
      order,
      isLow: !(order > expect - (nodal > earlier ? SHORTFALL_WHILE_RISING : SHORTFALL)),
      converges: order > STALLED,
      isTimeStudy:
        levels.length > 1 && levels.every(({ measured }) => measured[0].errors.h === last.measured[0].errors.h),
      domain: blown < 0 ? domainOf(shape) : undefined,
    },
    {
      interior: () =>
        evidence.domain && interiorOf(histories, steps, problem, ballsIn(evidence.domain, shape.samples), expect),
      // Large balls blur a region, so that a smooth term may roughly fit it.
      explanation: () => {
        const found = changeOf(evidence, nodal, earlier);
        return found && found.left > CLOSE_FIT * norm(found.limit.residual) && evidence.spots?.region
          ? undefined
          : found;
      },
      spots: () => evidence.interior && spotsOf(finest, evidence.interior),
      rim: () => evidence.domain && rimOf(finest, unknown, evidence.domain),
    },
  );
  return evidence;
}
