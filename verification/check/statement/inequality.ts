import { InputError } from '../../core/errors.js';
import { type Formula, parseRowFormula } from './formula.js';

export interface Inequality {
  text: string;
  sides: [Formula, Formula];
  rising: boolean;
  strict: boolean;
}

/** The sides with the relations between them. A comparison in brackets belongs to its side. */
function piecesOf(chain: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const { 0: token, index } of chain.matchAll(/[<>=!]=|[\p{L}\d_.]+|./gsu)) {
    depth += Number('(['.includes(token)) - Number(')]'.includes(token));
    // Split at its comparisons, "a < b or c < d" would state something else. Where no operator can stand, "or" is a column.
    const isInfix = /^(and|or|if)$/.test(token) && /[\p{L}\d_.)\]]\s*$/u.test(chain.slice(0, index));
    const isPrefix = token === 'not' && /^\s*[\p{L}\d_.(]/u.test(chain.slice(index + 3));
    if (depth === 0 && (isInfix || isPrefix || /^([&|?≠]|[=!]=)$/.test(token)))
      throw new InputError(`has "${token}" outside brackets; state each inequality by itself, with <=, <, >= or >`);
    if (depth <= 0 && /^[<>≤≥]/.test(token)) pieces.push(token, '');
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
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
