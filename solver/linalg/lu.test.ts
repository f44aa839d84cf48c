import fc from 'fast-check';
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { largestGap, randomNumbers } from '../random.testkit.js';
import { dissect } from './dissection.js';
import { leastStorage, SparseLu } from './lu.js';
import { planFronts } from './symbolic.js';
import { Workspace } from './workspace.js';

const WIDTH = 5;

/** Cell i joins unknown i, its neighbour, and a few random ones. `keep` says which entries are not zero. */
function randomSystem(seed, size, keep) {
  const random = randomNumbers(seed);
  const near = (i, reach) => (i + size + Math.round(random() * Math.min(reach, size))) % size;
  const cells = Array.from({ length: size }, (_, i) => [
    i,
    (i + 1) % size,
    near(i, 6),
    near(i, 40),
    random() > 0 ? -1 : near(i, 3),
  ]);
  const dense = Matrix.zeros(size, size);
  const matrices = cells.flatMap((cell) =>
    cell.flatMap((column) =>
      cell.map((row) => {
        const value = keep(row, column) ? random() : 0;
        if (row >= 0 && column >= 0) dense.set(row, column, dense.get(row, column) + value);
        return value;
      }),
    ),
  );
  const pattern = { size, width: WIDTH, unknowns: Int32Array.from(cells.flat()) };
  const centres = Float64Array.from(cells.flatMap((_, i) => [i, random()]));
  const plan = planFronts(
    pattern,
    dissect(
      centres,
      2,
      pattern.unknowns.map((unknown) => unknown + 1),
      3,
    ),
  );
  const b = Float64Array.from({ length: size }, random);
  const sparseSolve = (narrowings = 0) => {
    const workspace = new Workspace();
    const [at, x] = [workspace.store(b), workspace.allocate(size)];
    const lu = new SparseLu(workspace, pattern, plan, workspace.store(Float64Array.from(matrices)));
    for (let k = 0; k < narrowings; k++) lu.narrow();
    lu.solve(at, x);
    return workspace.numbers(x, size);
  };
  const storage = () => {
    const workspace = new Workspace();
    const at = workspace.store(Float64Array.from(matrices));
    const before = workspace.top;
    const { entries } = new SparseLu(workspace, pattern, plan, at);
    return { entries, least: leastStorage(plan), taken: (workspace.top - before) / 8 };
  };
  return { dense, b, sparseSolve, storage };
}

test.each([
  ['general', () => true],
  ['zero diagonal', (row, column) => row !== column],
  ['saddle point', (row, column) => row % 3 !== 1 || column % 3 !== 1],
])('agrees with a dense solver on random systems: %s', (_, keep) => {
  const property = fc.property(fc.nat(1e6), fc.integer({ min: 6, max: 130 }), (seed, size) => {
    const { dense, b, sparseSolve } = randomSystem(seed, size, keep);
    const expected = solve(dense, Matrix.columnVector([...b])).to1DArray();
    const { condition } = new SingularValueDecomposition(dense, {
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    });
    const scale = condition * Math.max(...expected.map(Math.abs));
    expect(largestGap(sparseSolve(), expected)).toBeLessThan(1e-12 * scale);
    expect(largestGap(sparseSolve(2), expected)).toBeLessThan(1e-5 * scale);
  });
  fc.assert(property, { seed: 3, numRuns: 25 });
});

test('a singular matrix names an unknown that it leaves open', () => {
  expect(randomSystem(1, 60, (_, column) => column !== 17).sparseSolve).toThrow(/singular.*unknown 17/);
  expect(randomSystem(1, 60, (row) => row !== 17).sparseSolve).toThrow(/singular/);
});

test('the least storage lies between the factors and all that the LU takes', () => {
  for (const seed of [1, 2, 3]) {
    const { entries, least, taken } = randomSystem(seed, 400, () => true).storage();
    expect(least).toBeGreaterThan(entries);
    expect(least).toBeLessThan(taken);
  }
});
