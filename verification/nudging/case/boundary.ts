// The parts of a case's boundary, and the condition on each.
import { facetPoints } from '../../../solver/fem/boundary.js';
import type { Condition } from '../../../solver/flow/conditions.js';
import {
  compileBatch,
  constant,
  COORDINATES,
  differentiate,
  type Expr,
  multiply,
  subtract,
} from '../../../solver/formula/index.js';
import { range } from '../../../solver/linalg/vector.js';
import { boundaryFacets, type Facet } from '../../../solver/mesh/facets.js';
import type { Mesh } from '../../../solver/mesh/mesh.js';
import type { Case } from './case.js';
import { brief } from '../../core/format-number.js';
import type { KeyPath } from '../../formats/document/read.js';
import type { CaseFormulas, Refuse } from './formulas.js';

const SIDES = ['left', 'right', 'bottom', 'top', 'back', 'front'];
const REST = 'rest';

const keyOf = (points: number[]): string => points.toSorted((a, b) => a - b).join();
const placeOf = ({ dim, points }: Mesh, facet: Facet): string =>
  range(dim)
    .map((axis) => brief(facet.points.reduce((sum, point) => sum + points[dim * point + axis], 0) / dim))
    .join(', ');

/** Gmsh's physical groups, or the sides of a box. */
function namedParts(mesh: Mesh): { names: string[]; facets: Facet[] }[] {
  const { dim, points, groups } = mesh;
  const all = boundaryFacets(mesh);
  const byKey = new Map(all.map((facet) => [keyOf(facet.points), facet]));
  const parts = groups
    ? groups.map(({ names, facets }) => ({ names, facets: facets.flatMap((facet) => byKey.get(keyOf(facet)) ?? []) }))
    : SIDES.slice(0, 2 * dim).map((name, side) => ({
        names: [name],
        facets: all.filter((facet) => facet.points.every((point) => points[dim * point + (side >> 1)] === side % 2)),
      }));
  return parts.filter(({ facets }) => facets.length > 0);
}

/** `rest` is whatever no key of `boundary` names, unless the mesh has a group of that name. */
export function facetsNamed(name: string, { boundary = {} }: Case, mesh: Mesh, path: KeyPath, refuse: Refuse): Facet[] {
  const parts = namedParts(mesh);
  const of = (wanted: string): Facet[] => parts.flatMap(({ names, facets }) => (names.includes(wanted) ? facets : []));
  if (of(name).length > 0) return [...new Set(of(name))];
  if (name !== REST)
    return refuse(
      path,
      `"${name}" is no part of the boundary. The parts are ${[...parts.map(({ names }) => names[0]), REST].join(', ')}`,
    );
  const named = new Set(Object.keys(boundary).flatMap(of));
  return boundaryFacets(mesh).filter((facet) => !named.has(facet));
}

/** In rising precedence at shared nodes: outflow, the truth, given velocities in their order, and no slip. */
export function conditionsOf(flowCase: Case, mesh: Mesh, formulas: CaseFormulas, refuse: Refuse): Condition[] {
  const { velocity: truth, pressure } = formulas;
  const owners = new Map<Facet, string>();
  const entries = Object.entries(flowCase.boundary ?? {});
  const stress = (viscosity: number): Expr[] =>
    truth.flatMap((u, row) =>
      truth.map((_, column) =>
        subtract(
          multiply(constant(viscosity), differentiate(u, COORDINATES[column])),
          row === column ? pressure : constant(0),
        ),
      ),
    );
  const named = entries.map(([name, kind]): Condition & { rank: number } => {
    const facets = facetsNamed(name, flowCase, mesh, ['boundary', name], refuse);
    for (const facet of facets) {
      const rival = owners.get(facet);
      if (rival !== undefined && JSON.stringify(flowCase.boundary?.[rival]) !== JSON.stringify(kind))
        refuse(
          ['boundary', name],
          `shares the facet at (${placeOf(mesh, facet)}) with "${rival}", which has another condition`,
        );
    }
    const own = facets.filter((facet) => !owners.has(facet));
    for (const facet of own) owners.set(facet, name);
    if (kind === 'outflow') return { rank: 0, facets: own, stress: flowCase.truth && stress };
    return kind === 'no-slip'
      ? { rank: 3, facets: own, velocity: range(mesh.dim).map(() => constant(0)) }
      : { rank: 2, facets: own, velocity: formulas.boundary.get(name) };
  });
  const unnamed = boundaryFacets(mesh).filter((facet) => !owners.has(facet));
  if (unnamed.length > 0 && !flowCase.truth) {
    const part = namedParts(mesh).find(({ facets }) => facets.includes(unnamed[0]))?.names[0];
    refuse(
      ['boundary'],
      `has no condition for ${unnamed.length} facets, such as the one at (${placeOf(mesh, unnamed[0])})${part ? ` of "${part}"` : ''}. Name their part, or give "rest"`,
    );
  }
  return [...named, { rank: 1, facets: unnamed, velocity: truth }]
    .filter(({ facets }) => facets.length > 0)
    .sort((a, b) => a.rank - b.rank);
}

/** A net flux of this share of all that crosses the boundary is more than a polygon for a curve explains. */
const IMBALANCE = 0.01;

export function checkBoundary(flowCase: Case, mesh: Mesh, formulas: CaseFormulas, refuse: Refuse): void {
  flowCase.measure?.forces?.forEach((name, k) => facetsNamed(name, flowCase, mesh, ['measure', 'forces', k], refuse));
  if (!flowCase.boundary) return;
  const conditions = conditionsOf(flowCase, mesh, formulas, refuse);
  if (flowCase.scheme === 'steady' && conditions.every(({ velocity }) => !velocity))
    refuse(['boundary'], 'is all outflow, so a steady flow is not determined');
  const { end = 0, spinUp = 0 } = (flowCase.scheme !== 'steady' && flowCase.time) || {};
  for (const t of [1, 0, 0.13, 0.37, 0.59, 0.83].map((share) => share * (end + spinUp) - spinUp)) {
    const flux = { net: 0, crossing: 0, moving: 0 };
    for (const { facets, velocity } of conditions) {
      if (!velocity) continue;
      const { rule, coordinates } = facetPoints(mesh, facets);
      const values = compileBatch(velocity, coordinates)({ t });
      facets.forEach((facet, k) =>
        rule.forEach(({ weight }, q) => {
          const u = values.map((component) => component[k * rule.length + q]);
          if (!u.every(Number.isFinite))
            refuse(
              ['boundary'],
              `has a velocity that is not finite near (${placeOf(mesh, facet)}), at t = ${brief(t)}`,
            );
          const outward = weight * facet.normal.reduce((sum, n, axis) => sum + n * u[axis], 0);
          flux.net += outward;
          flux.crossing += Math.abs(outward);
          flux.moving += weight * Math.hypot(...facet.normal) * Math.hypot(...u);
        }),
      );
    }
    if (
      conditions.every(({ velocity }) => velocity) &&
      Math.abs(flux.net) > IMBALANCE * flux.crossing + 1e-9 * flux.moving
    )
      refuse(
        ['boundary'],
        `has a net ${flux.net < 0 ? 'inflow' : 'outflow'} of ${brief(Math.abs(flux.net))}${end ? ` at t = ${brief(t)}` : ''}, and no way ${flux.net < 0 ? 'out' : 'in'}. Make a part an outflow, or balance the velocities`,
      );
  }
}
