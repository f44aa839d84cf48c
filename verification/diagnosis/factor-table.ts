// The factor of each term in the equation that the field solves.
import { brief } from '../core/format-number.js';
import type { Table } from '../core/results.js';
import { norm } from '../core/sums.js';
import { NOTHING } from './balance.js';
import type { Explanation } from './explain.js';
import { fit, uncertainties } from './factors.js';
import type { Interior } from './interior.js';

export interface Factors {
  terms: string[];
  factors: number[];
  /** Infinite for a term that this solution cannot tell from the others. */
  uncertainties: number[];
}

/** With an uncertainty over this, the fit of all terms at once says less than an explanation by whole terms does. */
const LOOSE = 0.01;
/** Over this it says nothing at all. */
const VOID = 1e3;

/** An equation without forcing fixes only the ratios of its factors, so one that is not blamed is held at 1. */
function heldTerms({ probes }: Interior, blamed: number[]): number[] {
  const forcing = probes.rowsOf(probes.forcing).map(norm);
  const rowsOf = (term: number): number[] =>
    [...forcing.keys()].filter((row) => probes.problem.terms[term].rows[row].value !== 0);
  const unforced = [...probes.terms.keys()].filter((term) => rowsOf(term).every((row) => forcing[row] < NOTHING));
  const ranked = unforced.sort((a, b) => Number(blamed.includes(a)) - Number(blamed.includes(b)));
  return ranked.filter(
    (term, k) => !ranked.slice(0, k).some((other) => rowsOf(other).some((row) => rowsOf(term).includes(row))),
  );
}

/** From the fit of all terms at once. Where that is loose, the terms that the explanation leaves alone count as 1. */
export function factorsOf(interior: Interior, found?: Explanation): Factors {
  const terms = interior.probes.problem.terms.map(({ text }) => text);
  const { limit = interior.limit, chosen = [], changes = [] } = found ?? {};
  const held = heldTerms(interior, chosen);
  const free = [...terms.keys()].filter((term) => !held.includes(term));
  const [all, spreads] = free.length > 0 ? [fit(limit, free).changes, uncertainties(limit, free)] : [[], []];
  const sparse = terms.map(() => 1);
  chosen.forEach((suspect, k) => {
    if (suspect < terms.length) sparse[suspect] += changes[k];
    if (suspect === terms.length) sparse.fill(1 / (1 + changes[k]));
  });
  const isWhole = chosen.every((suspect) => suspect <= terms.length);
  const isLoose = found && spreads.some((spread) => spread > (isWhole ? LOOSE : VOID));
  return {
    terms,
    factors: isLoose ? sparse : terms.map((_, term) => 1 + (all[free.indexOf(term)] ?? 0)),
    uncertainties: terms.map((_, term) => spreads[free.indexOf(term)] ?? Infinity),
  };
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
