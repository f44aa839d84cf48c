import fc from 'fast-check';
import { normH1, normL2 } from '../../../solver/fem/norms.js';
import { Space } from '../../../solver/fem/space.js';
import { Observation } from '../../../solver/flow/observation.js';
import { difference, dot, norm, range } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { cellCount, type Mesh } from '../../../solver/mesh/mesh.js';
import type { Check } from '../../core/check.js';
import { atMost, conclude, within } from '../../judge/measure.js';
import { orderOutcome } from '../../judge/order.js';
import { checkProperty, propertyOutcome } from '../../judge/property.js';
import { atNodes, buildField, fieldRecipes } from '../random/fields.js';
import { buildCells, buildMesh, cellsRecipes, meshRecipes, type Discretisation } from '../random/meshes.js';
import { decades } from '../random/numbers.js';
import { propertyParts } from '../random/parts.js';
import type { Measure, Outcome } from '../../core/results.js';
import { averaging, isNested } from '../quadrature/averaging.js';
import { cornersOf, diameterOf } from '../constants/coordinates.js';
import { Quadrature } from '../quadrature/quadrature.js';

/** No system is solved, so only the rounding of sums over some thousand points remains. */
const ROUNDING = 1e-12;

const diameter = (mesh: Mesh): number =>
  Math.max(...range(cellCount(mesh)).map((cell) => diameterOf(cornersOf(mesh, cell))));

/** ‖v − I_H v‖/‖∇v‖ for the solver's I_H, by Pythagoras. */
function lossRatio(observation: Observation, v: Float64Array): number {
  const { space } = observation;
  const lost = normL2(space, space.components(v)) ** 2 - dot(observation.loadOfVelocity(v), v);
  return Math.sqrt(Math.max(0, lost)) / normH1(space, space.components(v));
}

function measure(space: Space, cells: Mesh | 'full', v: Float64Array, w: Float64Array): Measure[] {
  const observation = new Observation(space, cells);
  const quadrature = new Quadrature(space);
  const average = averaging(quadrature.points, cells);
  const [vs, ws] = [quadrature.values(v), quadrature.values(w)];
  const form = (f: Float64Array, g: Float64Array): number => dot(observation.loadOfVelocity(f), g);
  const small = (name: string, gap: number): Measure =>
    atMost(name, Math.abs(gap) / (quadrature.norm(vs) * quadrature.norm(ws)), ROUNDING);
  const moments = quadrature.points.moments(vs[0]);
  const once = observation.project(moments).slice();
  const measures = [
    small('gap between (I_H v, w) and independent averages', form(v, w) - quadrature.inner(average(vs), average(ws))),
    small('gap between (I_H v, w) and (v, I_H w)', form(v, w) - form(w, v)),
    atMost(
      'gap between I_H I_H v and I_H v',
      norm(difference(observation.project(once), once)) / norm(moments),
      ROUNDING,
    ),
    atMost('‖I_H v‖²/‖v‖² − 1', form(v, v) / quadrature.inner(vs) - 1, ROUNDING),
  ];
  // Payne and Weinberger's 1/π needs convex cells, which groups of fine cells are only when the meshes are nested.
  if (cells !== 'full' && isNested(space.mesh, cells))
    measures.push(atMost('C₁ on nested cells', lossRatio(observation, v) / diameter(cells), 1 / Math.PI));
  return measures;
}

function onRandomFields({ dim, element }: Discretisation, options: { seed: number; runs: number }): Outcome {
  const result = checkProperty(
    fc.record({
      mesh: meshRecipes(dim),
      cells: cellsRecipes(dim),
      v: fieldRecipes,
      w: fieldRecipes,
      size: decades(-6, 6),
    }),
    ({ mesh, cells, v, w, size }) => {
      const space = new Space(buildMesh(dim, mesh), element);
      return measure(space, buildCells(space.mesh, cells), buildField(space, v, size), buildField(space, w));
    },
    options,
  );
  return propertyOutcome(result, {
    summary: `I_H is the orthogonal projection on ${result.runs} random pairs of meshes.`,
  });
}

/** Σ cos πxᵢ. In 2D it is the first Neumann eigenfunction of both halves of the square. */
const cosines = (space: Space): Float64Array =>
  atNodes(space, () => (x) => x.reduce((sum, s) => sum + Math.cos(Math.PI * s), 0));

function firstOrder(dim: 2 | 3): Outcome {
  const counts = dim === 2 ? [2, 4, 8, 16] : [2, 4, 8];
  const space = new Space(boxMesh(dim, counts[counts.length - 1]), 'taylor-hood');
  const field = cosines(space);
  const errors = counts.map((n) => lossRatio(new Observation(space, boxMesh(dim, n)), field));
  const steps = counts.map((n) => Math.sqrt(dim) / n);
  return orderOutcome({ steps, errors, expect: 1, stepLabel: 'H', errorLabel: '‖v − I_H v‖/‖∇v‖' });
}

function sharpConstant(): Outcome {
  const space = new Space(boxMesh(2, 8), 'scott-vogelius');
  const share = Math.PI * lossRatio(new Observation(space, boxMesh(2, 1)), cosines(space));
  return conclude({
    summary: 'On right isosceles cells with legs a, the extremal field attains C₁H = a/π, from below.',
    measures: [within('C₁H over a/π', share, 1, 1e-3), atMost('C₁H over a/π, less 1', share - 1, ROUNDING)],
  });
}

export const projection: Check = {
  id: 'projection',
  title: 'The observation is an orthogonal projection',
  claim:
    "The solver's I_H equals independently computed cell averages. It is idempotent, self-adjoint and contractive, " +
    'and first order in H with C₁ ≤ 1/π on convex cells.',
  formula: String.raw`I_H^2=I_H=I_H^*,\qquad\|I_H\phi\|\le\|\phi\|,\qquad\|\phi-I_H\phi\|\le C_1H\|\nabla\phi\|`,
  statements: ['Assumption A1', 'Equation (5.13)'],
  hint:
    'If I_H is a projection but differs from the independent averages, fine cells went to the wrong coarse cell. If ' +
    'it is not idempotent or self-adjoint, the averages have wrong weights, or are samples at points.',
  parts: ({ full }) => [
    ...propertyParts({ full, cases: [25, 10], cost: 0.15 }, onRandomFields),
    { name: 'order-2d', title: 'First order in H', cost: 0.05, computes: true, run: () => firstOrder(2) },
    { name: 'order-3d', title: 'First order in H, in 3D', cost: 0.3, computes: true, run: () => firstOrder(3) },
    { name: 'constant', title: 'The sharp constant', cost: 0.02, computes: true, run: sharpConstant },
  ],
};
