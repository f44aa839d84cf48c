import { expect, test } from 'vitest';
import { mass } from './forms/mass.js';
import { stiffness } from './forms/stiffness.js';
import { Space } from './space.js';
import { boxMesh } from '../mesh/box.js';
import { largestGap, randomNumbers } from '../random.testkit.js';
import { Layout } from '../linalg/layout.js';
import { LinearSystem } from '../linalg/system.js';

const space = new Space(boxMesh(2, 6), 'taylor-hood');
const field = { ...space.nodes, name: 'value' };
const layout = new Layout([field, field], space.dissection);
const exact = Float64Array.from({ length: layout.size }, randomNumbers(1));
const diagonal = (...sums) => sums.map((parts, k) => ({ row: k, column: k, parts }));

test('a product does not depend on the sums that came before it', () => {
  const [a, b, c] = [[mass(space)], [stiffness(space)], [mass(space, 3)]];
  const system = new LinearSystem(layout);
  const sums = [[a], [a, b], [a, c], [c, a], [c, c], [c, a], [b], [b, a]].map((parts) => diagonal(...parts));
  for (const terms of sums)
    expect(system.multiply(terms, exact)).toEqual(new LinearSystem(layout).multiply(terms, exact));
});

// Without boundary values, the mass alone fixes the mean. At 1e-8 it is below the rounding of narrowed factors.
test.each([1, 1e-8])('old factors solve as well as fresh ones, with a mass of %d', (scale) => {
  const system = new LinearSystem(layout);
  for (const viscosity of [1, 1.01, 1.02, 1.5, 1]) {
    const parts = [mass(space, scale), stiffness(space, viscosity)];
    const terms = diagonal(parts, parts);
    const x = new Float64Array(layout.size);
    system.solve(terms, system.multiply(terms, exact), x);
    expect(largestGap(x, exact)).toBeLessThan(1e-11 / scale);
  }
});
