// The field solves the equation with a factor on a term, on a part of one, on a coefficient, or on the forcing.
import { richerSolution } from '../../mms/terms.js';
import type { Evidence } from '../evidence.js';
import type { Explanation } from '../explain.js';
import { factorsOf } from '../factor-table.js';
import type { Interior } from '../interior.js';
import { isPlain } from '../one-mesh.js';
import { changeText, percent } from '../wording.js';
import { type Finding, type Rule, undecided } from './rule.js';

/** No more rivals than this are named. */
const MOST_RIVALS = 3;
/** It is not worth saying that the other terms are right to a share over this. */
const WORTH_SAYING = 0.5;

/** What keeps a change to the equation from being the cause, if anything does. */
export function doubtAbout(evidence: Evidence, interior: Interior, found: Explanation): Finding | undefined {
  const { suspects, readings, axes } = interior;
  const change = `the equation has ${changeText(found, suspects)}`;
  const stalls = evidence.histories.length > 1 && !evidence.converges;
  if (readings.length === 1 && !stalls && !isPlain(evidence, interior, found))
    return undecided(
      change,
      'the scheme is of first order',
      'give a ladder of three meshes, since one cannot show which',
    );
  if (!found.tie) return undefined;
  const run = interior.probes.lacksRates
    ? 'save ten or more times'
    : `refine further, or take a solution like ${richerSolution(axes)}`;
  return undecided(change, `it has ${changeText(found.tie, suspects)}`, run);
}

function remarksOn(found: Explanation, interior: Interior): string[] {
  const { suspects, axes, probes } = interior;
  const { chosen, rivals, power } = found;
  if (power) return [`That factor goes as h^${power}, so look for a mesh size that is missing there, or one too many.`];
  if (rivals.length > 0) {
    const others = rivals.slice(0, MOST_RIVALS).map((rival) => changeText(rival, suspects));
    // A lone term and the forcing are always alike.
    const isAlike = probes.terms.length === 1 && suspects[chosen[0]].kind === 'whole';
    return [
      `That cannot be told apart from ${others.join(', or from ')}.`,
      ...(isAlike ? [] : [`A better solution would be like ${richerSolution(axes)}.`]),
    ];
  }
  if (chosen.some((k) => k >= probes.terms.length)) return [];
  const { factors, uncertainties } = factorsOf(interior, found);
  const offs = factors.flatMap((factor, k) => (chosen.includes(k) ? [] : Math.abs(factor - 1) + uncertainties[k]));
  const others = offs.length === 1 ? 'The other term is' : `The other ${offs.length} terms are`;
  return offs.length > 0 && Math.max(...offs) < WORTH_SAYING
    ? [`${others} right to ${percent(Math.max(...offs))}.`]
    : [];
}

export const term: Rule = (evidence) => {
  const { interior, explanation: found } = evidence;
  if (!interior || !found || found.isExtra) return undefined;
  const blamed = [found, ...found.rivals].flatMap(({ chosen }) => chosen.map((k) => interior.suspects[k].term ?? -1));
  const sentences = [
    `The field solves the equation with ${changeText(found, interior.suspects)}.`,
    ...remarksOn(found, interior),
    ...(found.power ? [] : ['Look at the sign and the constants where the code forms it.']),
    ...(interior.readings.length === 1 ? ['One mesh cannot show that this stays under refinement.'] : []),
  ];
  return (
    doubtAbout(evidence, interior, found) ?? {
      cause: 'term',
      suspects: [...new Set(blamed)],
      summary: sentences.join(' '),
    }
  );
};
