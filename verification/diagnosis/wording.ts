// Puts a change to the equation into words.
import { brief } from '../core/format-number.js';
import type { Candidate } from './explain.js';
import type { Suspect } from './suspects.js';

/** A factor is taken for 0 or −1 within twice its uncertainty, but within these bounds. */
const NEAREST = 0.005;
const FARTHEST = 0.03;

export const percent = (share: number): string => `${brief(Math.max(100 * share, 0.01), share < 0.1 ? 1 : 2)}%`;

function scaled({ subject, kind }: Suspect, change: number, spread = 0.01): string {
  if (kind === 'extra') return `an extra ${brief(change, 3)} × ${subject}`;
  const factor = 1 + change;
  const isNear = (value: number): boolean =>
    Math.abs(factor - value) <= Math.min(FARTHEST, Math.max(2 * spread, NEAREST));
  const remark = isNear(0) ? ', so that is missing' : isNear(-1) ? ', so that has the wrong sign' : '';
  return `${factor.toFixed(3).replace('-0.000', '0.000')} × ${subject}${remark}`;
}

/** As in "2.000 × the term b*dx(u)". */
export const changeText = (
  { chosen, changes, spreads }: Pick<Candidate, 'chosen' | 'changes'> & { spreads?: number[] },
  suspects: Suspect[],
): string => chosen.map((k, place) => scaled(suspects[k], changes[place], spreads?.[place])).join(', and ');
