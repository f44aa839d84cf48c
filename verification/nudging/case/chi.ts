// The χ of a case, and the limit that double precision sets to it.
import type { Problem } from '../../../solver/flow/problem.js';
import { InputError } from '../../core/errors.js';
import type { Case } from './case.js';
import { brief } from '../../core/format-number.js';
import { adaptiveRule } from './adaptive-rule.js';

/** At this many times the rate that damps what I_H cannot see, χ leaves a rounding error of up to 1e-4 of the flow. */
const MOST_STIFFNESS = 1e13;

type Flow = Omit<Problem, 'chi'>;

/** Past it, the other terms drown in the rounding of χ I_H u, and a solve converges to a wrong answer. */
function chiLimit({ space, observation: { size }, viscosity, scheme, time }: Flow): number {
  if (size === 0) return Infinity;
  const cellWidth = ((space.geometry.volume * space.dim) / size) ** (1 / space.dim);
  return MOST_STIFFNESS * (viscosity / cellWidth ** 2 + (scheme !== 'steady' && time ? time.steps / time.end : 0));
}

export function chiOf(flow: Flow, flowCase: Case): Problem['chi'] {
  const limit = chiLimit(flow);
  function checked(chi: number): number {
    if (!(chi > limit)) return chi;
    throw new InputError(
      `nudging.chi: ${flowCase.nudging.chi === 'adaptive' ? 'the adaptive ' : ''}χ = ${brief(chi, 2)} is past the limit of ` +
        `${brief(limit, 2)} on these observation cells, where rounding swamps the viscous term. ` +
        'Give a smaller χ, or set nudging.cells=full.',
    );
  }
  if (flowCase.nudging.chi !== 'adaptive') return checked(flowCase.nudging.chi);
  const rule = adaptiveRule(flow, flowCase);
  return { ...rule, required: (state) => checked(rule.required(state)) };
}
