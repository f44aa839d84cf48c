// Nodes and integrals on a set of boundary facets.
import { compileBatch, type Expr } from '../formula/index.js';
import { range } from '../linalg/vector.js';
import type { Facet } from '../mesh/facets.js';
import type { Mesh } from '../mesh/mesh.js';
import type { InTime } from './formula-fields.js';
import { namedCoordinates } from './points.js';
import { simplexRule } from './quadrature.js';
import type { Space } from './space.js';
import { ASSEMBLY_DEGREE } from './tabulation.js';

export function nodesOn({ nodes, element }: Space, facets: Facet[]): Uint8Array {
  const isOn = new Uint8Array(nodes.count);
  for (const { cell, opposite } of facets)
    element.nodes.forEach((shares, k) => {
      if (shares[opposite] === 0) isOn[nodes.ofCell[cell * nodes.perCell + k]] = 1;
    });
  return isOn;
}

/** The quadrature points of the facets: x, y and z by facet and point, and the rule. */
export function facetPoints(
  { dim, points }: Mesh,
  facets: Facet[],
): { rule: ReturnType<typeof simplexRule>; coordinates: Record<string, Float64Array> } {
  const rule = simplexRule(dim - 1, ASSEMBLY_DEGREE);
  const along = (axis: number): number[] =>
    facets.flatMap((facet) =>
      rule.map(({ at }) => at.reduce((x, share, k) => x + share * points[dim * facet.points[k] + axis], 0)),
    );
  return { rule, coordinates: namedCoordinates(range(dim).map((axis) => Float64Array.from(along(axis)))) };
}

/** ∫ (σn)·φᵢ over the facets, for a stress σ whose formulas are given row by row. */
export function tractionLoad(space: Space, facets: Facet[], stress: Expr[]): InTime {
  const { dim, nodes, element } = space;
  const { rule, coordinates } = facetPoints(space.mesh, facets);
  const stressAt = compileBatch(stress, coordinates);
  const shapes = range(dim + 1).map((opposite) =>
    rule.map(({ at }) => element.shapesAt(at.toSpliced(opposite, 0, 0)).value),
  );
  return (t) => {
    const load = new Float64Array(space.velocitySize);
    const entries = stressAt({ t });
    facets.forEach(({ cell, opposite, normal }, facet) =>
      rule.forEach(({ weight }, q) =>
        space.components(load).forEach((component, row) => {
          const traction = normal.reduce(
            (sum, n, column) => sum + entries[row * dim + column][facet * rule.length + q] * n,
            0,
          );
          shapes[opposite][q].forEach(
            (shape, k) => (component[nodes.ofCell[cell * nodes.perCell + k]] += weight * traction * shape),
          );
        }),
      ),
    );
    return load;
  };
}
