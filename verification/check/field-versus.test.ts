import { describe, expect, test } from 'vitest';
import { CELL_TYPES } from '../core/cell-types.js';
import { latticeGrid, likeCells } from '../formats/files/grids.js';
import { parseDataset } from '../formats/read.js';
import { evaluated, project } from './suite.testkit.js';

const wave = (x, y = 0, z = 0) => Math.sin(2 * x + 1) * Math.cos(y + z);
const solver = (order, n) => (x, y, z) => wave(x, y, z) + (3 * Math.exp(x)) / n ** order;
const line = (n, end = 1) => Float64Array.from({ length: n + 1 }, (_, k) => (end * k) / n);
const csv = (n, u, end = 1, t = 1) => ['x,t,u', ...Array.from(line(n, end), (x) => `${x},${t},${u(x)}`)].join('\n');
const table = (n, u, ...rest) => parseDataset(csv(n, u, ...rest), `${n}.csv`);
const differences = (levels, order, field = {}) =>
  evaluated({ field: { name: 'u', differences: true, ...field }, order }, ...levels);

/** A warped mesh, so that it is no lattice. Cells hold the mean of the values at their corners. */
function warped(n, dim, on, u, triangles = false) {
  let grid = latticeGrid(Array(dim).fill(line(n)), 'grid');
  const points = grid.points.map((x, k, all) => x + 0.3 * x * (1 - x) * all[k - (k % 3) + ((k + 1) % 3)]);
  if (triangles) {
    const corners = Array.from({ length: n * n }, (_, k) => k + Math.floor(k / n));
    const nodes = corners.flatMap((k) => [k, k + 1, k + n + 2, k, k + n + 2, k + n + 1]);
    grid = { points, ...likeCells(CELL_TYPES.triangle.vtk, 3, Int32Array.from(nodes)) };
  }
  const { connectivity, offsets, types } = grid;
  const at = (point) => u(...points.subarray(3 * point, 3 * point + 3));
  const mean = (nodes) => nodes.reduce((sum, point) => sum + at(point), 0) / nodes.length;
  const values =
    on === 'points'
      ? Float64Array.from({ length: points.length / 3 }, (_, point) => at(point))
      : Float64Array.from(types, (_, cell) => mean(connectivity.subarray(offsets[cell], offsets[cell + 1])));
  const plain = { points, connectivity, offsets, types };
  return { kind: 'mesh', source: `${n}.vtu`, grid: plain, columns: [{ name: 'u', on, values }] };
}

describe('differences', () => {
  test.each([[[8, 16, 32, 64]], [[4, 12, 24, 96]], [[31, 14, 40, 21]]])('show order 4 on %j', (sizes) => {
    const judged = (order) =>
      differences(
        sizes.map((n) => table(n, solver(order, n))),
        { expect: 4 },
      );
    expect(judged(4).outcome.verdict).toBe('pass');
    expect(judged(4).facts().order).toBeCloseTo(4, 1);
    expect(judged(3).outcome.verdict).toBe('fail');
  });

  test.each([
    [2, 'points', true],
    [2, 'cells', true],
    [2, 'cells', false],
    [3, 'points', false],
  ])('interpolate in %i dimensions on %s (triangles: %s)', (dim, on, triangles) => {
    const sizes = dim === 2 ? [8, 12, 18, 27] : [4, 6, 9, 13];
    const judged = (order) =>
      differences(
        sizes.map((n) => warped(n, dim, on, solver(order, n), triangles)),
        { expect: 2 },
      );
    const { outcome, runs } = judged(2);
    expect(outcome.verdict).toBe('pass');
    expect(runs[0].values.notes.join()).toMatch(/orders up to 2/);
    expect(judged(1).outcome.verdict).toBe('fail');
  });

  test('of nested averages cap no order', () => {
    const averages = (n) => {
      const mean = (k) => n * (Math.exp((k + 1) / n) - Math.exp(k / n)) + 1 / n ** 5;
      const rows = Array.from({ length: n }, (_, k) => `${(k + 0.5) / n},${mean(k)}`);
      return parseDataset(['x,u', ...rows].join('\n'), `${n}.csv`);
    };
    const { facts } = differences([4, 8, 24, 48].map(averages), { expect: 5, of: 'errorL1' }, { values: 'averages' });
    expect(facts().order).toBeCloseTo(5, 3);
  });

  test('take a part, and a free constant', () => {
    const levels = [8, 16, 32, 64].map((n) => table(n, (x) => solver(2, n)(x) + n + (x > 0.8 ? 1 / n : 0)));
    const verdict = (field) => differences(levels, { expect: 2 }, field).outcome.verdict;
    expect(verdict({ where: 'x < 0.51', upTo: 'constant' })).toBe('pass');
    expect(verdict({ upTo: 'constant' })).toBe('fail');
    expect(verdict({ where: 'x < 0.51' })).toBe('fail');
  });

  test('need four levels that are distinct, on one domain and at one time', () => {
    const levels = [8, 16, 32].map((n) => table(n, solver(2, n)));
    const withLast = (last) => () => differences([...levels, last], { expect: 2 });
    expect(differences(levels, { expect: 2 }).outcome).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringMatching(/one order, 2/),
    });
    expect(withLast(levels[2])).toThrow(/twice/);
    expect(withLast(table(64, solver(2, 64), 0.5))).toThrow(/domain/);
    expect(withLast(table(64, solver(2, 64), 1, 2))).toThrow(/time/);
  });

  test('follow the time step on one mesh', async () => {
    const steps = [10, 40, 20, 80];
    const files = Object.fromEntries(steps.map((n) => [`${n}.csv`, csv(8, solver(3, n))]));
    const check = { files: '{steps}.csv', sweep: { steps }, field: { name: 'u', differences: true } };
    const checks = [3, 2].map((order) => ({ ...check, id: `p${order}`, order: { against: 'steps', expect: order } }));
    expect((await project(checks, files).verify()).map(({ verdict }) => verdict)).toEqual(['pass', 'fail']);
  });
});

describe('a reference', () => {
  async function against(reference, sizes, order, spec) {
    const files = Object.fromEntries(sizes.map((n) => [`${n}.csv`, csv(n, solver(order, n))]));
    const check = { files: '{n}.csv', sweep: { n: sizes }, field: { name: 'u', reference: 'r.csv' }, order: spec };
    return (await project(check, { ...files, 'r.csv': reference }).verify())[0];
  }

  test.each([200, 5])('of %i cells stands for the formula', async (n) => {
    expect((await against(csv(n, wave), [16, 32, 64], 2, { expect: 2 })).verdict).toBe('pass');
    expect((await against(csv(n, wave), [16, 32, 64], 1, { expect: 2 })).verdict).toBe('fail');
  });

  test('that is too coarse does not pass order 1 as order 2', async () => {
    const part = await against(csv(64, solver(1, 64)), [32, 40, 48], 1, { expect: 2, atLeast: true });
    expect(part).toMatchObject({ verdict: 'inconclusive', summary: expect.stringMatching(/too coarse/) });
  });
});
