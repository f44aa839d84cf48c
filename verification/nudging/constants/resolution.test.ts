import { expect, test } from 'vitest';
import { momentsOf } from '../../../solver/fem/forms/mass.js';
import { normH1 } from '../../../solver/fem/norms.js';
import { solvePoisson } from '../../../solver/fem/poisson.js';
import { Space } from '../../../solver/fem/space.js';
import { Observation } from '../../../solver/flow/observation.js';
import { difference, dot } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { resolutionOf } from './resolution.js';

const observationOf = (fine, coarse) => new Observation(new Space(fine, 'taylor-hood'), coarse);

/** A lower bound of C₁H, by power iteration on (mass − projected mass) against stiffness. */
function attained(observation) {
  const { space } = observation;
  const unseen = (field) =>
    difference(space.assemble(momentsOf(space, field)), observation.load(momentsOf(space, field)));
  let field = space.coordinates[0].map((_, node) => Math.sin(node * node));
  for (let k = 0; k < 40; k++) {
    field = solvePoisson(space, unseen(field));
    const size = normH1(space, [field]);
    field = field.map((value) => value / size);
  }
  return Math.sqrt(dot(field, unseen(field)));
}

test.each([
  [2, 8, 4],
  [2, 6, 6],
  [3, 6, 3],
])('nested cells in %iD have C₁H = 1/(nπ), which bounds the discrete constant', (dim, fine, n) => {
  const observation = observationOf(boxMesh(dim, fine), boxMesh(dim, n));
  const { c1h, diameter } = resolutionOf(observation);
  expect(c1h).toBeCloseTo(1 / (n * Math.PI), 12);
  expect(diameter).toBeCloseTo(Math.sqrt(dim) / n, 12);
  // The discrete fields vanish on the boundary and resolve a cell poorly, so they fall somewhat short of it.
  const share = attained(observation) / c1h;
  expect(share).toBeLessThan(1);
  expect(share).toBeGreaterThan(0.7);
});

test.each([
  ['graded cells', boxMesh(2, 6, 0.7), boxMesh(2, 6, 0.7), 'convex cells'],
  ['graded tetrahedra', boxMesh(3, 4, 0.5), boxMesh(3, 4, 0.5), 'convex cells'],
  ['cells that are not nested', boxMesh(2, 16), boxMesh(2, 7), 'not convex'],
  ['a graded mesh under even cells', boxMesh(2, 20, 0.6), boxMesh(2, 9), 'not convex'],
  ['two cells that are not nested', boxMesh(3, 4), boxMesh(3, 3), 'Friedrichs'],
])('the constant of %s is an upper bound, and of the right size', (_, fine, coarse, route) => {
  const observation = observationOf(fine, coarse);
  const { c1h, evidence } = resolutionOf(observation);
  expect(evidence).toContain(route);
  expect(c1h / attained(observation)).toBeGreaterThan(1);
  expect(c1h / attained(observation)).toBeLessThan(3);
});
