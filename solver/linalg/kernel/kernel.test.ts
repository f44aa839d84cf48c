import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largestGap, randomNumbers } from '../../random.testkit.js';
import { Workspace } from '../workspace.js';
import { plainKernel } from './plain.testkit.js';

const SLOT = 12_000;
const workspace = new Workspace();
const [a, b, c, lists, scratch] = [SLOT, SLOT, SLOT, 400, 400].map((count) => workspace.allocate(count));
const [rows, columns] = [lists, lists + 1600];

/** Runs both kernels on equal memories. Everything but the scratch must end equal, so a stray write shows too. */
function expectSame(seed, prepare, run) {
  const random = randomNumbers(seed);
  const numbers = workspace.numbers(0, 3 * SLOT);
  numbers.set(numbers.map(random));
  prepare(random);
  const copy = workspace.numbers(0, workspace.top / 8).slice();
  expect(run(workspace.kernel) ?? 0).toBe(run(plainKernel(copy.buffer)));
  const size = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  expect(largestGap(numbers, copy)).toBeLessThan(1e-10 * size);
  expect(workspace.indices(lists, 800)).toEqual(new Int32Array(copy.buffer, lists, 800));
}

const sizes = (most) => fc.integer({ min: 0, max: most });
const holds = (...parts) => fc.assert(fc.property(fc.nat(1e6), ...parts), { seed: 7, numRuns: 30 });
const nothing = () => {};
const shuffle = (n) => () => {
  workspace.indices(rows, n).set(Array.from({ length: n }, (_, i) => n - 1 - i));
  workspace.indices(columns, n).set(Array.from({ length: n }, (_, i) => (i + 3) % n));
};

test('the matrix product, with every kind of edge', () => {
  holds(sizes(300), sizes(11), sizes(37), (seed, m, n, k) =>
    expectSame(seed, nothing, (kernel) =>
      kernel.subtractProduct(m, n, k, a, 8 * (m + 1), b, 8 * (k + 2), c, 8 * (m + 3)),
    ),
  );
});

test('block sums and products by cell', () => {
  holds(sizes(23), sizes(13), (seed, m, n) =>
    expectSame(seed, nothing, (kernel) => {
      kernel.addBlock(m, n, 0.3, a, 8 * (m + 1), b, 8 * (m + 2));
      kernel.clear(m, a + 8);
      return kernel.addCellProducts(5, m, n, -1.5, a, b, c, 8 * 25);
    }),
  );
});

test('indexed moves skip −1', () => {
  const repeats = (random) =>
    workspace.indices(lists, 800).set(Array.from({ length: 800 }, () => Math.floor(5 * random() + 4)));
  holds(sizes(20), (seed, n) =>
    expectSame(seed, repeats, (kernel) => {
      kernel.gather(n, rows, a, b);
      kernel.scatterAdd(n, columns, b, c);
      kernel.scatter(n, rows, c, a);
      kernel.addSquares(3, n, rows, a, n % 2, b, c + 800, scratch);
      kernel.scaleCells(3, n, rows, a, b, c, scratch);
      kernel.lookUp(n, rows, columns, rows + 800);
      return kernel.extendAdd(n, rows, columns, b, 8 * (n + 1), c, 8 * 10);
    }),
  );
});

test('condensation is (I − Eᵀ) A (I − E) on the kept unknowns', () => {
  const [terms, prolongations] = [
    [a, 0, 5, 0, 5, a + 8000, 5, 2, 0, 5],
    [b, 3, 2, 0, 3, b + 8000, 0, 3, 3, 2],
  ];
  const prepare = () => {
    workspace.indices(rows, 20).set([...terms, ...prolongations]);
    workspace.indices(columns, 7).set([0, 1, 2, -1, -1, 3, 4]);
  };
  holds(sizes(6), (seed, cells) =>
    expectSame(seed, prepare, (kernel) => kernel.condense(cells, 7, rows, 2, 1, columns, 5, scratch, c)),
  );
});

test('elimination picks the same pivots and delays the same columns; the substitutions agree', () => {
  holds(fc.integer({ min: 1, max: 90 }), sizes(100), (seed, n, share) => {
    const complete = Math.round((n * share) / 100);
    const withWeakColumns = () => {
      shuffle(n)();
      for (let j = 2; j < complete; j += 7) workspace.numbers(a + 8 * j * n, complete).fill(0);
    };
    expectSame(seed, withWeakColumns, (kernel) => {
      const pivots = kernel.eliminate(n, complete, a, rows, columns, 1e-14, scratch);
      kernel.notePlaces(n, rows, rows + 800);
      kernel.packFactors(n, pivots, a, b);
      kernel.forward(n, pivots, 8, b, rows, c, scratch);
      kernel.backward(n, pivots, 8, b, rows, columns, c, c + 8000, scratch);
      return pivots;
    });
  });
});

test('the substitutions agree on narrowed factors', () => {
  holds(fc.integer({ min: 1, max: 40 }), sizes(100), (seed, n, share) => {
    const pivots = Math.round((n * share) / 100);
    const entries = pivots * (2 * n - pivots);
    const withStrongDiagonal = () => {
      shuffle(n)();
      for (let j = 0; j < pivots; j++) workspace.numbers(b, entries)[j * (n + 1)] += 4;
    };
    expectSame(seed, withStrongDiagonal, (kernel) => {
      kernel.narrow(entries, b);
      kernel.forward(n, pivots, 4, b, rows, c, scratch);
      return kernel.backward(n, pivots, 4, b, rows, columns, c, c + 8000, scratch);
    });
  });
});
