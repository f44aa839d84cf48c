// Boundary conditions, each on its own facets.
import { nodesOn, tractionLoad } from '../fem/boundary.js';
import { interpolant, type InTime } from '../fem/formula-fields.js';
import type { Space } from '../fem/space.js';
import { compileBatch, type Expr } from '../formula/index.js';
import { namedCoordinates } from '../fem/points.js';
import { addScaled, range } from '../linalg/vector.js';
import type { Facet } from '../mesh/facets.js';

/** It gives the velocity, or else leaves it free under the traction ν∂ₙv − λn = σn. */
export interface Condition {
  facets: Facet[];
  velocity?: Expr[];
  /** σ row by row, for a flow of this viscosity. Without it the traction is zero. */
  stress?(viscosity: number): Expr[];
}

/** The nodes at which the velocity is given. Absent if those are all of the boundary. */
export function fixedNodesOf(space: Space, conditions: Condition[]): Uint8Array | undefined {
  if (conditions.every(({ velocity }) => velocity)) return undefined;
  return nodesOn(
    space,
    conditions.flatMap(({ velocity, facets }) => (velocity ? facets : [])),
  );
}

/** `inside` at all nodes, but for the given velocities. At a shared node the later condition wins. */
export function boundaryValuesOf(space: Space, conditions: Condition[], inside: Expr[]): InTime {
  const base = interpolant(space, inside);
  const given = conditions.flatMap(({ velocity, facets }) => {
    if (!velocity) return [];
    const isOn = nodesOn(space, facets);
    const nodes = range(isOn.length).filter((node) => isOn[node]);
    const coordinates = space.coordinates.map((x) => Float64Array.from(nodes, (node) => x[node]));
    return { nodes, valuesAt: compileBatch(velocity, namedCoordinates(coordinates)) };
  });
  return (t) => {
    const field = base(t);
    for (const { nodes, valuesAt } of given)
      valuesAt({ t }).forEach((values, axis) =>
        nodes.forEach((node, k) => (field[axis * space.nodes.count + node] = values[k])),
      );
    return field;
  };
}

/** The load with the tractions added. */
export function withTractions(space: Space, conditions: Condition[], viscosity: number, load: InTime): InTime {
  const tractions = conditions.flatMap(({ facets, stress }) =>
    stress ? tractionLoad(space, facets, stress(viscosity)) : [],
  );
  return (t) => tractions.reduce((sum, traction) => addScaled(sum, 1, traction(t)), load(t));
}
