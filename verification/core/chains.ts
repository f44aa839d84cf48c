// Inequalities as text: their sides, and what one says of another without any values.
import { InputError } from './errors.js';
import type { Laxity } from './options.js';

/** The sides with the relations between them. A comparison in brackets belongs to its side. */
export function piecesOf(chain: string): string[] {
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

/** `factor` times `rest`, which is empty for a plain number. */
export interface Side {
  factor: number;
  rest: string;
}

/** One inequality, turned so that it reads `low <= high`. What is no inequality has only its text. */
export interface Link {
  text: string;
  sides?: [low: Side, high: Side];
  rising?: boolean;
  strict?: boolean;
}

const squeezed = (text: string): string => text.replace(/\s/g, '');

function sideOf(written: string): Side {
  const text = squeezed(written);
  const [, factor, rest = ''] = /^([-+]?[\d.]+(?:e[-+]?\d+)?)(?:\*(?!\*)(.+))?$/i.exec(text) ?? [];
  let outside = rest;
  while (/\([^()]*\)/.test(outside)) outside = outside.replace(/\([^()]*\)/g, 'x');
  const isProduct = factor !== undefined && !/[^*/^][-+]/.test(outside);
  return isProduct ? { factor: Number(factor), rest } : { factor: 1, rest: text };
}

export function linksOf(chain: string): Link[] {
  let pieces: string[] = [];
  try {
    pieces = piecesOf(chain);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (pieces.length < 3) return [{ text: chain }];
  return Array.from({ length: (pieces.length - 1) / 2 }, (_, link): Link => {
    const [left, relation, right] = pieces.slice(2 * link);
    const rising = /[<≤]/.test(relation);
    const [low, high] = rising ? [left, right] : [right, left];
    const strict = /^[<>]$/.test(relation);
    return { text: `${left} ${relation} ${right}`, sides: [sideOf(low), sideOf(high)], rising, strict };
  });
}

/** They differ at most in their numbers. */
export const areAlike = (a: Link, b: Link): boolean =>
  a.sides?.every(({ rest }, k) => rest === b.sides?.[k].rest) ?? false;

/** Another factor of a formula implies nothing, since the sign of the formula is not known. */
export function implies(a: Link, b: Link): boolean {
  if (!a.sides || !b.sides) return squeezed(a.text) === squeezed(b.text);
  const gains = [a.sides[0].factor - b.sides[0].factor, b.sides[1].factor - a.sides[1].factor];
  const isSafe = a.sides.every(({ rest }, k) => (rest ? gains[k] === 0 : gains[k] >= 0));
  return areAlike(a, b) && isSafe && (!b.strict || !!a.strict || gains.some((gain) => gain > 0));
}

const follow = (links: Link[], from: Link[]): boolean => links.every((link) => from.some((one) => implies(one, link)));

/** A statement is weaker when it says less. */
export function saysLess(before: Link[], after: Link[]): Laxity {
  if (follow(before, after)) return undefined;
  return follow(after, before) ? 'weaker' : 'changed';
}

type Condition = string | { holds: string };

/** A condition on what is judged is weaker when it says more. */
export function admitsLess(before: Condition | Condition[] = [], after: Condition | Condition[] = []): Laxity {
  const links = (conditions: Condition | Condition[]): Link[] =>
    [conditions]
      .flat()
      .map((condition) => (typeof condition === 'string' ? condition : condition.holds))
      .flatMap((text) => (/\b(?:or|not|if)\b|[|?]/.test(text) ? text : text.split(/\band\b/)))
      .flatMap(linksOf);
  return saysLess(links(after), links(before));
}
