// What a case may have that the theorems do not cover.
import type { Case } from '../case/case.js';
import type { Hypothesis } from '../../core/results.js';

export function unmetByKeys({ truth, boundary = {}, omitted, nudging }: Case): Hypothesis[] {
  const conditions = Object.values(boundary);
  const unmet: [string, unknown, string][] = [
    ['A1', nudging.sensors ?? nudging.data, 'Point values are not bounded in H¹, so no C₁H exists for sensors.'],
    [
      'e = 0 on the boundary',
      conditions.includes('outflow'),
      'An outflow leaves e free there, and the convection then does work on it.',
    ],
    ['Exact observations', nudging.noise?.sigma, 'They have noise, for which the theorems have no term.'],
    ['A model error of the form ωR(u)', omitted?.viscosity, 'A wrong viscosity is not Lipschitz in L², as A3 asks.'],
    [
      'A truth that is shown to be resolved',
      !truth || conditions.length > 0,
      'That takes a formula that holds on the whole boundary.',
    ],
  ];
  return unmet.flatMap(([name, applies, evidence]) => (applies ? { name, holds: false, evidence } : []));
}
