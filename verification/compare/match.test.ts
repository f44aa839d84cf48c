import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareOutcome } from './compare.js';

/** n × n squares of two triangles. If `broken`, each triangle has its own points, and u jumps between them. */
function square(n, broken = false) {
  const lattice = Array.from({ length: (n + 1) ** 2 }, (_, k) => [(k % (n + 1)) / n, Math.floor(k / (n + 1)) / n, 0]);
  const corners = Array.from({ length: n * n }, (_, k) => k + Math.floor(k / n));
  const welded = corners.flatMap((k) => [
    [k, k + 1, k + n + 2],
    [k, k + n + 2, k + n + 1],
  ]);
  const points = broken ? welded.flat().map((k) => lattice[k]) : lattice;
  const cells = broken ? welded.map((_, c) => [3 * c, 3 * c + 1, 3 * c + 2]) : welded;
  return { points, cells, u: points.map((_, k) => [k, -k]), c: cells.map((_, k) => k), type: 5 };
}

function renumbered({ points, cells, u, c, type }, seed) {
  const shuffle = (items) =>
    fc.sample(fc.shuffledSubarray([...items.keys()], { minLength: items.length }), { seed, numRuns: 1 })[0];
  const [p, q] = [shuffle(points), shuffle(cells)];
  return {
    points: p.map((k) => points[k].map((x) => x * (1 + (k % 3) * Number.EPSILON))),
    cells: q.map((k) => [1, 2, 0].map((corner) => p.indexOf(cells[k][corner]))),
    u: p.map((k) => u[k]),
    c: q.map((k) => c[k]),
    type,
  };
}

const dataset = ({ points, cells, u, c, type }) => ({
  kind: 'mesh',
  source: 'mesh',
  grid: {
    points: Float64Array.from(points.flat()),
    connectivity: Int32Array.from(cells.flat()),
    offsets: Int32Array.from({ length: cells.length + 1 }, (_, k) => 3 * k),
    types: Int32Array.from(cells, () => type),
  },
  columns: [
    { name: 'u', on: 'points', components: u[0].length, values: Float64Array.from(u.flat()) },
    { name: 'u', on: 'cells', components: 1, values: Float64Array.from(c) },
  ],
});
const judge = (actual, golden, tolerances) => compareOutcome(dataset(actual), dataset(golden), tolerances);

test('a renumbered mesh matches, and one changed value in it does not', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 6 }), fc.boolean(), fc.nat(), (n, broken, seed) => {
      const golden = square(n, broken);
      const actual = renumbered(golden, seed);
      const [point, cell] = [seed % actual.u.length, seed % actual.c.length];
      expect(judge(actual, renumbered(golden, seed + 1)).verdict).toBe('pass');
      expect(judge(actual, golden, { atol: { coordinates: 10 } }).verdict).toBe('pass');
      expect(judge({ ...actual, u: actual.u.with(point, [actual.u[point][0], 1]) }, golden).verdict).toBe('fail');
      expect(judge({ ...actual, c: actual.c.with(cell, -1) }, golden).verdict).toBe('fail');
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('values swapped between coincident points differ', () => {
  const golden = square(1, true);
  const swapped = { ...golden, u: golden.u.with(0, golden.u[3]).with(3, golden.u[0]) };
  expect(judge(renumbered(swapped, 1), golden).summary).toMatch(/^u is .* at \(0, 0, 0\)/);
});

test.each([0, 1, 2])('a point may move along axis %i by the tolerance of the size of the mesh, and no more', (axis) => {
  const golden = square(2);
  const moved = (by) => ({
    ...golden,
    points: golden.points.with(4, golden.points[4].with(axis, golden.points[4][axis] + by)),
  });
  expect([0.99e-8, -0.99e-8, 1.01e-8, -1.01e-8, NaN].map((by) => judge(moved(by), golden).verdict)).toEqual([
    'pass',
    'pass',
    'fail',
    'fail',
    'fail',
  ]);
  expect(judge(moved(1e-3), golden, { atol: { coordinates: 2e-3 } }).verdict).toBe('pass');
  expect(judge(moved(1e-3), golden, { atol: { u: 2e-3 } }).verdict).toBe('fail');
});

test('other cells on the same points, other sizes and other components differ', () => {
  const golden = square(1);
  expect(
    judge(
      {
        ...golden,
        cells: [
          [0, 1, 2],
          [1, 3, 2],
        ],
      },
      golden,
    ).summary,
  ).toMatch(/cell \d at .* no counterpart/);
  expect(judge({ ...golden, type: 21 }, golden).verdict).toBe('fail');
  expect(judge(square(2), golden).summary).toMatch(/9 points and 8 cells, but mesh has 4 points and 2 cells/);
  expect(judge({ ...golden, u: golden.u.map(([first]) => [first]) }, golden).summary).toMatch(/1 components, but 2/);
  expect(
    compareOutcome({ kind: 'table', source: 'table', columns: dataset(golden).columns }, dataset(golden)).verdict,
  ).toBe('fail');
  const broken = square(1, true);
  expect(
    judge(
      {
        ...broken,
        cells: [
          [0, 1, 2],
          [0, 4, 5],
        ],
      },
      broken,
    ).summary,
  ).toMatch(/point \d at .* no counterpart/);
});

test.each([
  ['a quadrilateral', 9, '0123', ['1230', '3210'], '0132'],
  ['a quadratic triangle', 22, '012345', ['120453', '021543'], '012453'],
  ["a quadratic tetrahedron, against Gmsh's order", 24, '0123456789', ['1203564897'], '0123456798'],
  ['a hexahedron', 12, '01234567', ['12305674', '45670123'], '01235674'],
])('%s may be turned or mirrored, but not twisted', (_, type, order, alike, twisted) => {
  const cell = (nodes) => ({
    kind: 'mesh',
    source: 'mesh',
    columns: [],
    grid: {
      points: Float64Array.from([...order].flatMap((k) => [k, k ** 2, k ** 3])),
      connectivity: Int32Array.from(nodes),
      offsets: Int32Array.of(0, nodes.length),
      types: Int32Array.of(type),
    },
  });
  for (const nodes of alike) expect(compareOutcome(cell(nodes), cell(order)).verdict).toBe('pass');
  expect(compareOutcome(cell(twisted), cell(order)).summary).toContain('other edges');
});
