import { expect, onTestFinished, test, vi } from 'vitest';
import { OutOfMemory } from '../../../solver/errors.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { Iteration, Stall } from '../../../solver/linalg/iterative/iteration.js';
import { CellOperator } from '../../../solver/linalg/operator.js';
import { difference, norm } from '../../../solver/linalg/vector.js';
import { Workspace } from '../../../solver/linalg/workspace.js';
import { boxMesh } from '../../../solver/mesh/box.js';
import { randomNumbers } from '../../../solver/random.testkit.js';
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

function spyOn(owner, name) {
  const spy = vi.spyOn(owner.prototype, name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function failureOf(work) {
  try {
    work();
    return '';
  } catch (error) {
    return error.message;
  }
}

test('a stall whose LU does not fit names its causes and a way round, in a steady flow too', () => {
  const tried = spyOn(Workspace, 'expect').mockImplementation(() => {
    throw new OutOfMemory();
  });
  const stiff = (from) => ({ ...nudged(1e9, { cube: 3 }, from), mesh: { cube: 8 } });
  expect(() => solved(stiff(moving))).toThrow(
    /step 1, .*stalled.*4 GiB.*large χ \(1000000000 here.*shorter time step$/,
  );
  spyOn(Iteration, 'solve').mockImplementation(() => {
    throw new Stall();
  });
  const steady = failureOf(() => solved(stiff({ ...builtInCase('rotating-cube'), twin: false })));
  expect(steady).toMatch(/stalled.*4 GiB.*coarser mesh.*marching with scheme bdf2$/);
  expect(steady).not.toMatch(/finer mesh|time step/);
  expect(tried).toHaveBeenCalledTimes(2);
});

test('an LU that cannot fit is refused before it is begun, and continuation does not try it again', () => {
  const [tried, begun] = [spyOn(Workspace, 'expect'), spyOn(CellOperator, 'condense')];
  begun.mockImplementation(() => expect.unreachable());
  const large = { ...builtInCase('space-order-cube'), mesh: { cube: 20 } };
  expect(() => solved(large, 'direct')).toThrow(/4 GiB.*linearSolver/);
  expect(tried).toHaveBeenCalledOnce();
});

test('the LU that is asked for also projects the start', () => {
  const iterated = spyOn(Iteration, 'solve');
  problemOf({ ...moving, mesh: { cube: 8 }, initial: ['x*y', '0', '0'], linearSolver: 'direct' });
  expect(iterated).not.toHaveBeenCalled();
});

test('the iteration refuses just those thin meshes on which the LU finds no pressure', () => {
  const n = 4;
  const box = boxMesh(3, n);
  const points = box.points.map((x, k) => x + 0.02 * Math.sin(k * k));
  const verdicts = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((seed) => {
    const random = randomNumbers(seed);
    // Towers of cubes on a floor that is two cubes thick.
    const heights = Array.from({ length: n * n }, () => (random() > 0.2 ? 3 : 2));
    const cells = box.cells.filter((_, k) => {
      const corners = [...box.cells.subarray(k - (k % 4), k - (k % 4) + 4)];
      const [x, y, z] = [0, 1, 2].map((axis) =>
        Math.round(n * Math.min(...corners.map((v) => box.points[3 * v + axis]))),
      );
      return z < heights[n * y + x];
    });
    const towers = { ...nudged(0, 'full'), mesh: gmshFile({ dim: 3, points, cells }) };
    const [direct, iterated] = ['direct', 'iterative'].map((method) => failureOf(() => solved(towers, method)));
    expect(iterated).toMatch(direct ? /does not determine the pressure near \(/ : /^$/);
    return direct === '';
  });
  expect(new Set(verdicts).size).toBe(2);
});
