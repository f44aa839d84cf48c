import { expect, test } from 'vitest';
import { evaluate } from '../../solver/formula/index.js';
import { toDataset } from '../formats/json/read.js';
import { measureDataset } from './errors.js';
import { exactFor, parseExact } from './exact.js';

function valuesOf(formula, components, scope = {}) {
  const field = { components, source: 'a.vtu', name: 'S', notes: [] };
  return exactFor(field, parseExact('S', formula, scope, components)).map((expr) =>
    evaluate(expr, { x: 2, y: 3, z: 5 }),
  );
}

test("six components are a symmetric matrix in VTK's order, and nine a full one", () => {
  expect(valuesOf('outer(r, r)', 6, { definitions: ['r=[x, y, z]'] })).toEqual([4, 9, 25, 6, 15, 10]);
  expect(valuesOf('x*I', 6)).toEqual([2, 2, 2, 0, 0, 0]);
  expect(valuesOf('[[1, x], [y, 4]]', 9)).toEqual([1, 2, 0, 3, 4, 0, 0, 0, 0]);
  expect(() => valuesOf('grad([y, z, x])', 6)).toThrow(/not symmetric/);
});

test('a parameter or a definition wins over a name that is built in', () => {
  expect(valuesOf('n*h + dt*dt(t^2)', 1, { numbers: { n: 4, h: 2, dt: 10, t: 3 } })).toEqual([68]);
  expect(valuesOf('h', 1, { definitions: ['h=x'] })).toEqual([2]);
});

test('h is the mesh size, and a part may use the definitions', () => {
  const data = toDataset(
    [0, 0.25, 0.5, 0.75, 1].map((x) => ({ x, u: 0 })),
    'a.json',
  );
  const options = { where: 'r < 1.2', scope: { definitions: ['r=2*x'] } };
  expect(measureDataset(data, 'u', parseExact('u', 'h*x'), options).errors.errorMax).toBe(0.125);
});
