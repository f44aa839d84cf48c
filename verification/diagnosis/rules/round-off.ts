// The scheme reproduces the solution, so its error is round-off and has neither an order nor a cause.
import { largestFinite, unitRoundOff } from '../../core/round-off.js';
import { DEFAULT_FLOOR } from '../../judge/order.js';
import type { Rule } from './rule.js';

export const roundOff: Rule = ({ wrong: { samples, errors, field }, domain, ladder }) => {
  // A solve magnifies round-off by its condition number, about (L/h)².
  const condition = (Math.max(...(domain?.extents ?? [errors.h])) / errors.h) ** 2;
  const reach = condition * unitRoundOff(false) * largestFinite(samples.values);
  const isExact = ladder.levels.every(({ measured }) => measured.errors.errorNodal < Math.max(reach, DEFAULT_FLOOR));
  if (!isExact) return undefined;
  return {
    cause: 'unknown',
    summary: `${field.name} is exact to round-off on every level, so no order shows. Take a solution that the scheme cannot reproduce, such as one with sin and exp.`,
  };
};
