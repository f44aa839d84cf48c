import { checkGiven } from '../../../verification/check/direct.js';
import type { Diagnosis } from '../../../verification/diagnosis/diagnose.js';
import type { Drawn } from './draw.js';
import { solve } from './solve.js';

/** `missed` is a mistake that gets `none` or `unknown`. `wrong` is another cause, term or side, or any but `none` for a right solver. */
export type Score = 'right' | 'missed' | 'wrong';

export function diagnosisOf(drawn: Drawn): Diagnosis {
  const keys = { field: { pde: drawn.pde, define: drawn.definitions }, order: { expect: 2 } };
  const { facts } = checkGiven(keys, { results: drawn.ladder.map((n) => () => solve(drawn, n)) });
  return (facts() as { diagnosis: Diagnosis }).diagnosis;
}

export function scoreOf({ mistake, terms, lengths }: Drawn, { cause, suspects = [], boundary }: Diagnosis): Score {
  if (cause !== mistake.cause)
    return mistake.cause !== 'none' && (cause === 'none' || cause === 'unknown') ? 'missed' : 'wrong';
  if (mistake.cause === 'term') return suspects.includes(terms.indexOf(mistake.term as 'time')) ? 'right' : 'wrong';
  if (mistake.cause !== 'boundary') return 'right';
  const axis = mistake.side >> 1;
  return boundary === `${'xyz'[axis]} = ${(mistake.side % 2) * lengths[axis]}` ? 'right' : 'wrong';
}
