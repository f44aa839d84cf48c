import { expect, test } from 'vitest';
import { compareOutcome } from '../../compare/compare.js';
import { UNWRITTEN } from '../../core/dataset.js';
import { measured } from '../../fields/fields.testkit.js';
import { latticeGrid, likeCells } from '../../formats/files/grids.js';
import { joinPieces } from '../../formats/files/join.js';
import { seriesOf } from '../../formats/files/series.js';
import { toDataset } from '../../formats/json/read.js';
import { evaluated } from '../suite.testkit.js';

const line = (n, from = 0, to = 1) => Array.from({ length: n + 1 }, (_, k) => from + ((to - from) * k) / n);
const centres = (n) => line(n - 1, 0.5 / n, 1 - 0.5 / n);
const array = (name, values, ...axes) => ({ name, values: Float64Array.from(values), axes });
const axis = (name, values) => array(name, values, { name, size: values.length });
const arrays = (...columns) => ({ kind: 'arrays', source: 'a', columns });

/** Point data x + y + error on a lattice, which `move` bends and of whose cells `keep` chooses. */
function level(
  lines,
  error,
  { move = (...point) => point, keep = undefined, mask = undefined, u = (x, y) => x + y, ...rest } = {},
) {
  let grid = latticeGrid(lines, 'u');
  const given = Array.from({ length: grid.points.length / 3 }, (_, k) => [...grid.points.subarray(3 * k, 3 * k + 3)]);
  const points = given.map((point) => move(...point));
  if (points.some((point, k) => String(point) !== String(given[k])))
    grid = { ...grid, points: Float64Array.from(points.flat()) };
  if (keep) {
    const cells = Array.from(grid.types, (_, k) => [
      ...grid.connectivity.subarray(grid.offsets[k], grid.offsets[k + 1]),
    ]);
    const kept = cells.filter(([corner]) => keep(...given[corner]));
    grid = { points: grid.points, ...likeCells(grid.types[0], cells[0].length, Int32Array.from(kept.flat())) };
  }
  const values = Float64Array.from(points, (point) => u(...point) + error);
  const missing = mask && Uint8Array.from(points, (point) => Number(mask(...point)));
  const source = lines.map(({ length }) => length - 1).join('x');
  return { kind: 'mesh', source, grid, columns: [{ name: 'u', on: 'points', values, missing }], ...rest };
}
const square = (n, options) => level([line(n), line(n)], n ** -2, options);
const ladder = (make, exact = 'x + y', order = {}, field = {}) =>
  evaluated(
    { field: { name: 'u', exact, ...field }, order: { expect: 2, of: 'errorNodal', ...order } },
    ...[8, 16, 32].map(make),
  );
const polar = (r, angle, z) => [r * Math.cos(angle), r * Math.sin(angle), z];
const turned = (x, y, z) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, z];
const graded = (n) => line(n).map((x) => x ** 3);

test.each([
  ['cell centres', (n) => level([centres(n), centres(n)], n ** -2)],
  ['a periodic grid', (n) => level([line(n).slice(0, -1), line(n)], n ** -2)],
  ['a filled halo', (n) => level([line(2 * n + 5, -1.25 / n, 1 + 1.25 / n), line(n)], n ** -2)],
  ['a graded mesh', (n) => level([graded(n), graded(n)], n ** -2, { keep: () => true })],
  ['a disc', (n) => level([line(n), line(n, 0.2, 0.2 + 2 * Math.PI)], n ** -2, { move: polar })],
  ['a thin ring', (n) => level([line(n, 1, 1.01), line(n + n / 8, 0.2, 0.2 + 2 * Math.PI)], n ** -2, { move: polar })],
  ['a staircase', (n) => square(2 * n, { keep: (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.43 })],
  ['a turned slab', (n) => level([line(n), [0, 0.3]], n ** -2, { move: turned })],
  ['a wedge', (n) => level([line(n), line(n), [-0.04, 0.04]], n ** -2, { move: (x, r, a) => [x, r, r * a] })],
  ['a coast', (n) => square(2 * n, { mask: (x, y) => x + 0.2 * Math.sin(5 * y) > 0.7 })],
  ['an island that the coarsest misses', (n) => square(n, { mask: (x, y) => Math.hypot(x - 0.56, y - 0.56) < 0.04 })],
  ['a steady run that counts its sweeps', (n) => square(n, { time: n })],
])('the levels of %s can be compared', (_, make) => {
  expect(ladder(make).outcome.verdict).toBe('pass');
});

test.each([
  [/32x32: ends at the time/, (n) => square(n, { time: 1 / n })],
  [
    /ends at the time/,
    (n) =>
      seriesOf(
        'u',
        [100, 100 + 1 / n].map((time) => ({ time, read: () => square(n) })),
      ),
  ],
  [/covers x .* domain/, (n) => level([line(n, 0, 8 / n), line(n)], n ** -2)],
  [/32x31: covers y/, (n) => level([line(n), line(n).slice(0, 32)], n ** -2)],
  [/32x32: has no values around/, (n) => square(n, { keep: (x, y) => n < 32 || x < 0.5 || y < 0.5 })],
  [/32x32: has a mask/, (n) => square(n, { mask: (x, y) => n === 32 && x === 0.5 && y === 0.5 })],
  [/one mask/, (n) => square(n, { mask: (x) => x > (n === 32 ? 0.4 : 0.9) })],
  [/not refined along y/, (n) => level([line(n), line(4)], 1 / n)],
  [/32x16: is not refined along y/, (n) => level([line(n), line(Math.min(n, 16))], n ** -2, { keep: () => true })],
  [/2 times as fine as 8x8 along y, but 4/, (n) => level([line(n), line(Math.round(Math.sqrt(8 * n)))], n ** -1.5)],
  [/not refined/, (n) => level([line(n), line(4)], 1 / n, { move: turned })],
  [/not refined in every direction/, (n) => level([line(n, 1, 2), line(16, 0, 2 * Math.PI)], 1 / n, { move: polar })],
])('a ladder is refused with %s', (message, make) => {
  expect(() => ladder(make, 'x + y + 1e-30*t', {}, make(8).time === undefined ? { time: 0 } : {})).toThrow(message);
});

test('h is that of the refined axes, with a formula or without', () => {
  const strip = (power) => (n) => level([line(n), line(4)], n ** -power, { u: (x) => x });
  expect(ladder(strip(1), 'x').outcome.verdict).toBe('fail');
  const { outcome, runs } = ladder(strip(2), 'x');
  expect(outcome).toMatchObject({ verdict: 'pass', summary: expect.stringMatching(/along x, where/) });
  expect(runs.map((run) => run.measured.errors.h)).toEqual([1 / 8, 1 / 16, 1 / 32]);
  const differences = (make) =>
    evaluated({ field: { name: 'u', differences: true }, order: { expect: 2 } }, ...[4, 8, 16, 32].map(make)).outcome
      .verdict;
  expect([1, 2].map((power) => differences(strip(power)))).toEqual(['fail', 'pass']);
  const unstructured = (power) => (n) => level([line(n), line(4)], n ** -power, { u: (x) => x, keep: () => true });
  expect([1, 2].map((power) => differences(unstructured(power)))).toEqual(['fail', 'pass']);
  expect(() => differences((n) => level([line(n), line(4)], 1 / n, { keep: () => true }))).toThrow(/along y/);
  expect(() => differences((n) => level([line(n), line(4)], 1 / n))).toThrow(/not refined along y/);
});

test('a slab that thins flatters an integral only, and gci needs comparable levels too', () => {
  const slab = (n) => level([line(n), [0, 1 / n]], n ** -2);
  expect(ladder(slab).outcome.verdict).toBe('pass');
  expect(() => ladder(slab, 'x + y', { of: 'errorL1' })).toThrow(/thick/);
  const keys = { field: { name: 'u', exact: 'x + y' }, gci: { of: 'errorMax', against: 'h' } };
  expect(() => evaluated(keys, ...[8, 16, 32].map((n) => level([line(n), line(4)], 1 / n)))).toThrow(/not refined/);
});

test('a failed order names a plain cause only if the data show it', () => {
  const wave = (x) => Math.sin(2 * Math.PI * x);
  const hint = (...given) => ladder(...given).outcome.hint;
  const bare = (at) => (n) => arrays(array('u', at(n).map(wave), { size: n }));
  expect(hint((n) => square(n, { u: (x, y) => x + y + 3 }))).toMatch(/off by a constant, 3/);
  expect(hint((n) => square(n, { u: (x, y) => 2 * x + y + 3 }))).not.toMatch(/off by/);
  expect(
    hint(
      bare((n) => line(n).slice(0, -1)),
      'sin(2*pi*x)',
      {},
      { grid: 'x=0:1' },
    ),
  ).toMatch(/periodic/);
  expect(hint(bare(centres), 'sin(2*pi*x)', {}, { grid: 'x=0:1' })).toMatch(/centres/);
  const means = (n) =>
    arrays(
      axis('x', line(n)),
      array(
        'u',
        centres(n).map((x) => x ** 3 + x / (4 * n * n)),
        { size: n },
      ),
    );
  expect(hint(means, 'x^3', { expect: 4 })).toMatch(/averages/);
});

test('unwritten values pass no bound, and NaN is a mask only on request', () => {
  const file = (extra) =>
    arrays(axis('x', line(3)), { ...array('u', [0, 1 / 3, NaN, NaN], { name: 'x', size: 4 }), ...extra });
  const bound = (data, field) =>
    evaluated({ field: { name: 'u', exact: 'x', ...field }, bound: 'errorMax < 1e-9' }, data).outcome.verdict;
  const cut = file({ missing: Uint8Array.of(0, 0, UNWRITTEN, UNWRITTEN) });
  expect(() => bound(cut)).toThrow(/cut short/);
  expect(() => bound(file({ missing: new Uint8Array(4).fill(UNWRITTEN) }))).toThrow(/since "u" was never written/);
  expect(() => bound(file({ fillsWithNan: true }))).toThrow(/allow-nan/);
  expect([cut, file()].map((data) => bound(data, { allowNan: 'u' }))).toEqual(['pass', 'pass']);
  expect(bound(file())).toBe('fail');
});

test('ghost layers are dropped, and a staggered array lies between its faces', () => {
  const padded = arrays(array('u', [9, 9, 0, 0.5, 1, 9, 9], { size: 7 }));
  expect(measured(padded, 'x', { grid: 'x=0:1', ghosts: 2 }).errors).toMatchObject({ errorMax: 0, h: 0.5 });
  expect(() => measured(padded, 'x', { grid: 'x=0:1', ghosts: 3 })).toThrow(/leaves no cell/);
  const u = array('u', [0.25, 1.25, 0.75, 1.75], { size: 2 }, { size: 2 });
  expect(measured(arrays(axis('lon', [0, 1]), axis('lat', line(2)), u), 'x + y', { grid: 'y,x' }).errors.errorMax).toBe(
    0,
  );
});

test('a place and a time count once, and overlap is named', () => {
  const piece = (n, from, to) => level([line(n, from, to), line(4)], 1);
  const joined = (...pieces) => measured(joinPieces(pieces, 'u', 'pieces'), 'x + y');
  const shared = joined(piece(3, 0, 0.75), piece(3, 0.25, 1));
  expect(shared.errors.errorL2).toBeCloseTo(1, 12);
  expect(shared.field.warnings).toEqual([]);
  expect(joined(piece(4, 0, 1), piece(4, 0, 0.5)).field.warnings).toEqual([expect.stringMatching(/overlap/)]);
  const rows = [1, 2, 3, 1, 2].flatMap((t, record) => line(2).map((x) => ({ t, x, u: record })));
  const { field, errors } = measured(toDataset(rows, 'u'), '4');
  expect([field.time, errors.errorMax, errors.h]).toEqual([2, 0, 0.5]);
});

test('arrays match by named axes and coordinates', () => {
  const [x, y] = [
    { name: 'x', size: 3 },
    { name: 'y', size: 2 },
  ];
  const golden = arrays(axis('x', [1, 2, 3]), axis('y', [5, 7]), array('u', [1, 2, 3, 4, 5, 6], y, x));
  const other = (ys, values) => arrays(axis('x', [1, 2, 3]), axis('y', ys), array('u', values, x, y));
  expect(compareOutcome(other([7, 5], [4, 1, 5, 2, 6, 3]), golden).verdict).toBe('pass');
  expect(compareOutcome(other([7, 5], [4, 1, 5, 2, 0, 3]), golden).summary).toMatch(/y = 7, x = 3/);
  expect(compareOutcome(other([8, 5], [4, 1, 5, 2, 6, 3]), golden).verdict).toBe('fail');
});
