// The order holds, or on too few meshes for an order, nothing stands out.
import { standsOut } from '../one-mesh.js';
import type { Rule } from './rule.js';

export const none: Rule = (evidence) => {
  const { known } = evidence;
  if (known?.outcome.verdict === 'pass') return { cause: 'none', summary: `The order holds: ${known.outcome.summary}` };
  if (known || !evidence.interior || standsOut(evidence, evidence.interior)) return undefined;
  return {
    cause: 'none',
    summary:
      'Nothing stands out from the error that this mesh allows. Only a ladder of three meshes can show the order.',
  };
};
