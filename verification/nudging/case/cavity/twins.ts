import type { Problem, Solution } from '../../../../solver/flow/problem.js';
import { solveFlow } from '../../../../solver/flow/solve.js';
import { brief } from '../../../core/format-number.js';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** 10⁴ for 10000, and other numbers plainly. */
export function powerOfTen(value: number): string {
  const exponent = Math.log10(value);
  return Number.isInteger(exponent) && exponent >= 2 && exponent <= 9 ? `10${SUPERSCRIPTS[exponent]}` : brief(value);
}

export const modelLabel = (chi: number): string => (chi === 0 ? 'unnudged (χ = 0)' : `χ = ${powerOfTen(chi)}`);

/** The same twin with another χ. A steady one starts from the truth that is known already. */
export function withChi(problem: Problem, known: Solution, chi: number): Solution {
  return solveFlow({
    ...problem,
    chi,
    ...(problem.scheme === 'steady' && { truth: { twin: true, guess: known.truth } }),
  });
}
