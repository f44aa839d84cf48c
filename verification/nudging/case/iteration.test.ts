import { expect, test } from 'vitest';
import { solveFlow } from '../../../solver/flow/solve.js';
import { difference, norm } from '../../../solver/linalg/vector.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { gmshFile } from './mesh.testkit.js';
import { builtInCase } from './load.js';
import { problemOf } from './problem.js';

const mesh = { cube: 5 };
const moving = { ...builtInCase('moving-cube'), mesh, time: { end: 1 / 16, steps: 2 } };
const nudged = (chi, cells = mesh, from = moving) => ({ ...from, mesh, nudging: { ...from.nudging, chi, cells } });
const solved = (flowCase, linearSolver) => solveFlow(problemOf({ ...flowCase, linearSolver }).problem);

function crooked() {
  const box = boxMesh(3, 5);
  const points = box.points.map((x, k) => (x > 0 && x < 1 ? x + 0.04 * Math.sin(k * k) : x));
  return { ...nudged(100, 'full'), mesh: gmshFile({ ...box, points }) };
}

// The limits are a quarter above the counts, so a preconditioner that has lost a part fails here.
test.each([
  ['nudged in each cell', () => nudged(100), 45],
  ['on coarse cells', () => nudged(100, { cube: 2 }), 63],
  ['at a low viscosity', () => ({ ...nudged(0), viscosity: 1e-3 }), 45],
  ['by Crank–Nicolson, with a twin', () => ({ ...nudged(100), scheme: 'cnle', twin: true }), 45],
  ['steady', () => nudged(100, mesh, builtInCase('rotating-cube')), 16],
  ['on a Gmsh mesh', crooked, 45],
])("a flow %s has the LU's solution, after few iterations", (_, caseOf, most) => {
  const flowCase = caseOf();
  const [direct, iterated] = ['direct', 'iterative'].map((method) => solved(flowCase, method));
  for (const part of ['model', 'pressure'])
    expect(norm(difference(iterated[part], direct[part]))).toBeLessThan(1e-10 * norm(direct[part]));
  expect(Math.max(...iterated.iterations)).toBeLessThan(most);
});

test('an iteration that stalls gives way to the LU, or fails if it may not', () => {
  const twin = { ...nudged(100, 'full'), mesh: { cube: 8 }, twin: true, time: { end: 1 / 32, steps: 1 } };
  const spinning = { ...twin, omitted: { ...twin.omitted, omega: 1e5 } };
  expect(() => solved(spinning, 'iterative')).toThrow('the iteration stalled');
  const { iterations, truth } = solved(spinning);
  expect(iterations.map(Number.isNaN)).toEqual([false, true]);
  expect(truth.every(Number.isFinite)).toBe(true);
});
