import type { Part } from '../../core/check.js';
import type { Outcome } from '../../core/results.js';
import { DISCRETISATIONS, type Discretisation } from './meshes.js';

/** A property's part for each discretisation. `cases` is the number of random cases in 2D and in 3D, by default. */
export function propertyParts(
  { full, cases, cost }: { full: boolean; cases: [number, number]; cost: number },
  run: (discretisation: Discretisation, options: { seed: number; runs: number }) => Outcome,
): Part[] {
  const factor = full ? 10 : 1;
  return DISCRETISATIONS.map((discretisation) => ({
    name: discretisation.name,
    title: discretisation.title,
    cost: factor * cost,
    computes: true,
    run: ({ seed }) => run(discretisation, { seed, runs: factor * cases[discretisation.dim - 2] }),
  }));
}
