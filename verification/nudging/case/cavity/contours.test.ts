import { expect, test } from 'vitest';
import { pieces } from '../../../../solver/linalg/vector.js';
import { boxMesh } from '../../../../solver/mesh/box.js';
import { contourLines } from './contours.js';

const mesh = boxMesh(2, 40);
const sample = (f) => Float64Array.from(pieces(mesh.points, 2), ([x, y]) => f(x, y));

test('a circle is one closed line', () => {
  const [line, ...others] = contourLines(
    mesh,
    sample((x, y) => Math.hypot(x - 0.5, y - 0.5)),
    0.31,
  );
  expect(others).toEqual([]);
  expect(line.slice(0, 2)).toEqual(line.slice(-2));
  expect(line.length).toBeGreaterThan(40);
  for (const [x, y] of pieces(Float64Array.from(line), 2)) expect(Math.hypot(x - 0.5, y - 0.5)).toBeCloseTo(0.31, 2.5);
});

test('straight lines keep only their ends, and a level that is never reached has none', () => {
  const ridge = sample((x) => Math.abs(x - 0.5));
  expect(contourLines(mesh, ridge, 0.21).map((line) => line.toSorted())).toEqual([
    [0, 0.29, 0.29, 1],
    [0, 0.71, 0.71, 1],
  ]);
  expect(contourLines(mesh, ridge, 2)).toEqual([]);
});
