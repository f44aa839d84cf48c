import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Space } from '../../../solver/fem/space.js';
import { range } from '../../../solver/linalg/vector.js';
import { cellCount } from '../../../solver/mesh/mesh.js';
import { determinant } from '../quadrature/averaging.js';
import { cornersOf } from '../constants/coordinates.js';
import { buildMesh, meshRecipes } from './meshes.js';

test.each([2, 3] as const)('random meshes tile the unit box and conform, in %iD', (dim) => {
  for (const recipe of fc.sample(meshRecipes(dim, 1), { seed: 1, numRuns: 40 })) {
    const { geometry, coordinates, onBoundary } = new Space(buildMesh(dim, recipe), 'taylor-hood');
    expect(geometry.volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(1, 12);
    const onWall = onBoundary.map((_, node) => Number(coordinates.some((x) => x[node] === 0 || x[node] === 1)));
    expect(onBoundary).toEqual(onWall);
  }
});

test('a shuffled mesh has cells of both orientations', () => {
  const mesh = buildMesh(2, { kind: 'unstructured', n: 4, shuffled: true, variant: 0 });
  expect(new Set(range(cellCount(mesh)).map((cell) => Math.sign(determinant(cornersOf(mesh, cell))))).size).toBe(2);
});
