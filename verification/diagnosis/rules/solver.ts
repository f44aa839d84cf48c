// The discrete equations are right, but not solved: an iteration stops early, or the arithmetic is too short.
// Any consistent scheme, even of a wrong equation, converges to something. These fields do not.
import { brief } from '../../core/format-number.js';
import { largestFinite, unitRoundOff } from '../../core/round-off.js';
import { norm } from '../../core/sums.js';
import { storageCause } from '../../fields/plain-cause.js';
import { combined } from '../balance.js';
import { type Evidence, FALLING, ordersOf } from '../evidence.js';
import { fit } from '../factors.js';
import type { Interior } from '../interior.js';
import { jetOf } from '../problem.js';
import { wrongAtStart } from '../start.js';
import type { Rule } from './rule.js';

/** The error's excess over the expected order grows if it gains this factor in a level. A wrong term keeps it, at 1. */
const GROWS = 1.6;
/** An error that nears the size of the solution grows more slowly: by this factor in a level, and the next over the ladder. */
const CREEPS = 1.1;
const HAS_GROWN = 2;
/** An excess has changed its shape if this share of it is unlike that of the level before. A consistent scheme has under 0.2. */
const NEW_SHAPE = 0.38;
/** Over this order the excess is too small beside the scheme's own higher orders to show a shape, unless the residual stalls. */
const SLOW = 0.7;
/** An error of this many times the solution is no unfinished solve, which would leave at most the solution itself. */
const BLOWN_UP = 10;
/** An error peaks at the boundary if it has this share of its peak there. */
const AT_BOUNDARY = 0.9;
/** A boundary term that lacks an h makes the error grow as 1/h. A loose tolerance follows the condition number, 1/h². */
const OUTGROWS_BOUNDARY = -1.4;

const errorsOf = ({ ladder }: Evidence): number[] => ladder.levels.map(({ measured }) => measured.errors.errorNodal);

/** What each of the two finest levels has beyond the error that the level before it promises. */
function excessesOf({ problem, unknown, ladder }: Evidence, { readings }: Interior): number[][] {
  const own = problem.unknowns[unknown];
  const values = readings.map(({ errors }) => own.exact.flatMap((_, c) => [...errors[jetOf(own, c, '').name]]));
  return values
    .slice(1)
    .map((fine, k) => combined(fine, values[k], -((readings[k + 1].step / readings[k].step) ** ladder.expect)));
}

function isErratic(evidence: Evidence): boolean {
  const { interior, order } = evidence;
  const errors = errorsOf(evidence);
  const [fine, coarse] = errors.toReversed();
  if ((fine > CREEPS * coarse || isSinglePrecision(evidence)) && fine > HAS_GROWN * Math.min(...errors)) return true;
  const [before, excess] = interior ? excessesOf(evidence, interior) : [];
  if (!excess) return false;
  const unlike = fit({ residual: excess, columns: [before] }, [0]).left / norm(excess);
  if (norm(excess) > GROWS * norm(before)) return true;
  // A coarse mesh changes the shape of a wave by its dispersion.
  return !interior?.isStill && unlike > NEW_SHAPE && (order < SLOW || (interior?.falls ?? Infinity) < FALLING);
}

/** Every value is a float32, and the error is no more than its round-off times the condition number, about (L/h)². */
function isSinglePrecision({ wrong: { samples, errors }, domain }: Evidence): boolean {
  const condition = (Math.max(...(domain?.extents ?? [errors.h])) / errors.h) ** 2;
  const reach = condition * unitRoundOff(true) * largestFinite(samples.values);
  return errors.errorNodal < reach && samples.values.every((value) => Math.fround(value) === value);
}

export const solver: Rule = (evidence) => {
  const { wrong, ladder, isLow, order } = evidence;
  const storage = storageCause(ladder);
  if (storage) return { cause: 'solver', summary: storage };
  const solution = largestFinite(wrong.samples.values.map((value, k) => value - wrong.differences[k]));
  if (!isLow || !(wrong.errors.errorNodal < BLOWN_UP * solution) || !isErratic(evidence)) return undefined;
  const lead = `The fields converge to nothing: the error of ${wrong.field.name} ${order < 0 ? 'grows under refinement' : `falls only at order ${brief(order, 2)}, and erratically`}.`;
  if (evidence.explanation || wrongAtStart(evidence) !== undefined) return undefined;
  if (isSinglePrecision(evidence))
    return {
      cause: 'solver',
      summary: `${lead} Every value is exact in float32, so look for an array or a solve in single precision.`,
    };
  // A block that the meshes resolve unevenly is erratic too, and so is a flux that lacks an h.
  const keepsGrowing = ordersOf(errorsOf(evidence), ladder.steps).every((each) => each < -FALLING);
  const isRapid = keepsGrowing && order < OUTGROWS_BOUNDARY;
  if (!keepsGrowing && evidence.spots?.region) return undefined;
  if (!isRapid && evidence.interior?.holds && (evidence.rim?.near ?? 0) > AT_BOUNDARY) return undefined;
  return {
    cause: 'solver',
    summary: `${lead} Look for an iteration that stops early: a loose tolerance, or a limit on the iterations that finer meshes exceed.`,
  };
};
