// What counts as a change between two versions, for a verdict and for a number.
import type { Verdict } from '../core/results.js';
import { DEFAULT_FLOOR } from './order.js';

/** A verdict, or that the check is not there. */
export type CheckStatus = Verdict | 'absent';

export const isSound = (status: CheckStatus): boolean => status === 'pass' || status === 'refuted';
export const isFailing = (status: CheckStatus): boolean => status === 'fail' || status === 'inconclusive';

/** Losing a check, or its hypotheses, is as much a regression as failing it: it no longer guards anything. */
export function isRegression(before: CheckStatus, after: CheckStatus): boolean {
  if (before === after) return false;
  if (after === 'absent' || after === 'fail') return true;
  if (after === 'inconclusive') return before !== 'fail';
  return after === 'refuted' ? before === 'pass' : after === 'not-applicable' && isSound(before);
}

export interface Sensitivity {
  /** A relative change up to this is no move. */
  rtol: number;
  /** Numbers under this are round-off, and do not move while they stay there. */
  floor: number;
}

export const DEFAULT_SENSITIVITY: Sensitivity = { rtol: 1e-8, floor: DEFAULT_FLOOR };

/** The change as a share of the larger of the two, so that it is finite at zero and alike in both directions. */
export function relativeChange(before: number, after: number, floor: number): number {
  const size = Math.max(Math.abs(before), Math.abs(after));
  return before === after || size < floor ? 0 : after / size - before / size;
}

export function hasMoved(before: number, after: number, { rtol, floor }: Sensitivity): boolean {
  if (!Number.isFinite(before) || !Number.isFinite(after)) return !Object.is(before, after);
  return Math.abs(relativeChange(before, after, floor)) > rtol;
}
