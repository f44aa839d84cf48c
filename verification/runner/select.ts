import { InputError } from '../core/errors.js';
import { nearest } from '../core/nearest.js';
import { isUnder } from '../core/names.js';
import type { PlannedPart } from './plan.js';

/**
 * The parts that `--only` names, by their own id or their check's. `others` are the parts that the opposite setting of
 * `--full` would give.
 */
export function selectParts(plan: PlannedPart[], only: string[] = [], others: PlannedPart[] = []): PlannedPart[] {
  for (const wanted of only) {
    if (plan.some((planned) => isUnder(planned.id, wanted))) continue;
    if (others.some((planned) => isUnder(planned.id, wanted)))
      throw new InputError(`--only: "${wanted}" exists only with the other setting of --full`);
    const checks = [...new Set(plan.map(({ check }) => check.id))];
    const guess = nearest(wanted, [...checks, ...plan.map(({ id }) => id)]);
    const advice = guess ? `did you mean "${guess}"?` : `the checks are ${checks.join(', ')}`;
    const misplaced = /\.(ya?ml|json)$/i.test(wanted) ? ' (a suite goes before --only)' : '';
    throw new InputError(`--only: there is no check or part "${wanted}"${misplaced}; ${advice}`);
  }
  return only.length === 0 ? plan : plan.filter((planned) => only.some((wanted) => isUnder(planned.id, wanted)));
}
