// No rule found its signature. This says what is known all the same.
import { placeText } from '../../fields/error-table.js';
import { offsetCause } from '../../fields/plain-cause.js';
import type { Evidence } from '../evidence.js';
import type { Finding } from './rule.js';

function obstacleOf({ wrong: { errors }, domain }: Evidence): string {
  if (!Number.isFinite(errors.errorMax)) return `It is not a number at ${placeText(errors.worstAt)}.`;
  if (!domain) return 'Its derivatives are not known on a surface or a curve.';
  return 'The mesh is too coarse to read the equation from, or the equation has no value on it.';
}

/** A mistake costs a whole order, so an error that lacks less than this may only be poorly resolved. */
const UNRESOLVED = 0.7;

function leadOf({ isLow, interior, order, problem, ladder }: Evidence): string {
  if (!isLow) return 'The order is near the expected one, so the meshes may be too coarse.';
  if (order > Math.max(ladder.expect - UNRESOLVED, ladder.expect / 2))
    return 'It lacks less than a whole order, so the meshes may be too coarse. Add a finer one.';
  if (order < -1 && problem.isUnsteady) return 'It grows under refinement, so look at the stability of the time step.';
  if (interior?.isStill) return 'One time of a wave cannot show whether the equation holds, so save the whole run.';
  if (interior?.holds)
    return 'The equation holds inside, so look at the initial and boundary values, and at any source or constraint on single points.';
  return 'The equation does not hold inside, but no factor explains it. Look at the formulas of the forcing and the coefficients.';
}

export function noCause(evidence: Evidence): Finding {
  const { wrong, interior, ladder } = evidence;
  const lead = interior
    ? `No single cause explains the error of ${wrong.field.name}, which peaks at ${placeText(wrong.errors.worstAt)}. ${leadOf(evidence)}`
    : `The field cannot be diagnosed. ${obstacleOf(evidence)}`;
  return { cause: 'unknown', summary: [offsetCause(ladder), lead].filter(Boolean).join(' ') };
}
