// Puts the factors that were found into sentences.
import { brief } from '../core/format-number.js';
import type { Table } from '../core/results.js';
import { richerSolution } from '../mms/terms.js';
import type { Explanation } from './factors.js';
import type { Suspect } from './suspects.js';

export interface Factors {
  terms: string[];
  factors: number[];
  /** Infinite for a term that this solution cannot tell from the others. */
  uncertainties: number[];
}

const percent = (share: number): string => `${brief(Math.max(100 * share, 0.01), share < 0.1 ? 1 : 2)}%`;

function scaled({ subject }: Suspect, change: number, spread = 0.01): string {
  const factor = 1 + change;
  const isNear = (value: number): boolean => Math.abs(factor - value) <= Math.min(0.03, Math.max(2 * spread, 0.005));
  const remark = isNear(0) ? ', so that is missing' : isNear(-1) ? ', so that has the wrong sign' : '';
  return `${factor.toFixed(3).replace('-0.000', '0.000')} × ${subject}${remark}`;
}

export function termSentences(
  found: Explanation,
  spreads: number[],
  suspects: Suspect[],
  all: Factors,
  axes: string,
): string {
  const { chosen, changes, rivals } = found;
  const sentences = [
    `The field solves the equation with ${chosen.map((k, place) => scaled(suspects[k], changes[place], spreads[place])).join(', and ')}.`,
  ];
  const blamed = chosen.map((k) => suspects[k]);
  if (rivals.length > 0) {
    const others = rivals.slice(0, 3).map(({ suspect, change }) => scaled(suspects[suspect], change));
    const isAlike =
      all.terms.length === 1 &&
      [...blamed, ...rivals.map(({ suspect }) => suspects[suspect])].every(({ isWhole }) => isWhole);
    sentences.push(
      `That cannot be told apart from ${others.join(', or from ')}.`,
      isAlike ? '' : `A better solution would be like ${richerSolution(axes)}.`,
    );
  } else if (blamed.every(({ isWhole, inForcing }) => isWhole && !inForcing)) {
    const offs = all.factors.flatMap((factor, k) =>
      chosen.includes(k) ? [] : Math.abs(factor - 1) + all.uncertainties[k],
    );
    const others = offs.length === 1 ? 'The other term is' : `The other ${offs.length} terms are`;
    if (offs.length > 0 && Math.max(...offs) < 0.5) sentences.push(`${others} right to ${percent(Math.max(...offs))}.`);
  }
  return sentences.filter(Boolean).join(' ');
}

export function factorTables({ terms, factors = [], uncertainties = [] }: Partial<Factors>): Table[] {
  if (!terms) return [];
  const rows = terms.map((term, k) => [
    term,
    Number(factors[k].toFixed(4)),
    Number.isFinite(uncertainties[k])
      ? `± ${brief(Math.max(uncertainties[k], 1e-4), 1)}`
      : 'not known apart from the others',
  ]);
  return [{ title: 'The equation that the field solves', columns: ['term', 'factor', 'uncertainty'], rows }];
}
