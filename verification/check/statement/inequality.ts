import { piecesOf } from '../../core/chains.js';
import { InputError } from '../../core/errors.js';
import { type Formula, parseRowFormula } from './formula.js';

export interface Inequality {
  text: string;
  sides: [Formula, Formula];
  rising: boolean;
  strict: boolean;
}

/** `a <= b`, also with <, > and >=. A chain such as `0 <= a <= 1` gives one inequality for each link. */
export function parseInequalities(chain: string, lags: ReadonlyMap<string, number>): Inequality[] {
  const pieces = piecesOf(chain);
  if (pieces.length < 3) throw new InputError('must be an inequality with <=, <, >= or >, such as "final <= initial"');
  return Array.from({ length: (pieces.length - 1) / 2 }, (_, link) => {
    const [left, relation, right] = pieces.slice(2 * link);
    const sides: Inequality['sides'] = [parseRowFormula(left, lags), parseRowFormula(right, lags)];
    const text = `${left} ${relation} ${right}`;
    if (sides.every(({ names }) => names.length === 0))
      throw new InputError(`"${text}" names no value, so it tests nothing`);
    return { text, sides, rising: /[<≤]/.test(relation), strict: /^[<>]$/.test(relation) };
  });
}

export const lagOf = ({ sides }: Inequality): number => Math.max(sides[0].lag, sides[1].lag);

/** Sides that differ by no more than this share are equal, so that dt = h²/2 meets dt <= h^2/2 however it was rounded. */
const ROUND_OFF = 4 * Number.EPSILON;

/** Of a hypothesis. It is undefined where that cannot be told. */
export function isMet({ rising, strict }: Inequality, left: number, right: number): boolean | undefined {
  if (!Number.isFinite(left) || !Number.isFinite(right)) return undefined;
  if (Math.abs(left - right) <= ROUND_OFF * Math.abs(right)) return !strict;
  return left < right === rising;
}
