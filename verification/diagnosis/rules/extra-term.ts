// No factor explains the residual, but a term that the equation lacks does, with a coefficient that stays.
import { changeText } from '../wording.js';
import type { Rule } from './rule.js';
import { doubtAbout } from './term.js';

export const extraTerm: Rule = (evidence) => {
  const { interior, explanation: found } = evidence;
  if (!interior || !found?.isExtra) return undefined;
  const others = found.rivals.map(
    (rival) => ` That cannot be told apart from ${changeText(rival, interior.suspects)}.`,
  );
  return (
    doubtAbout(evidence, interior, found) ?? {
      cause: 'extra-term',
      summary: `The field solves the equation with ${changeText(found, interior.suspects)} on its left side.${others[0] ?? ''} Look for a mass, damping, drift, viscosity or source that is left over from another problem, or on by default.`,
    }
  );
};
