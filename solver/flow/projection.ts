import type { Space } from '../fem/space.js';
import { Equations } from './equations.js';
import type { Structure } from './unknowns.js';

/**
 * The L² projection of a field onto the discretely divergence-free velocities, from its load vector (u, φᵢ). Their
 * boundary values are those of `boundary`, or zero.
 */
export function projectDivergenceFree(
  space: Space,
  load: Float64Array,
  boundary?: Float64Array,
  { fixedNodes, method }: Pick<Structure, 'fixedNodes' | 'method'> = {},
): Float64Array {
  // Its iterations are not reported, so it need not fail where they stall.
  const structure = { fixedNodes, method: method === 'direct' ? method : undefined };
  const equations = new Equations(space, structure);
  const guess = equations.state(new Float64Array(0));
  if (boundary) equations.impose(boundary, guess);
  return equations.solve({ viscosity: 0, inertia: 0 }, { time: 0, lead: 1, load, guess }).slice(0, space.velocitySize);
}
