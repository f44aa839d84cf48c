import { describe, expect, test } from 'vitest';
import { evaluated, project } from '../suite.testkit.js';

const judged = async (file, text, keys) => (await project({ files: [file], ...keys }, { [file]: text }).verify())[0];
const valueOf = async (file, text, formula, keys = {}) => {
  const outcome = await judged(file, text, { ...keys, bound: `${formula} <= 1e9` });
  return outcome.measures[0]?.value ?? outcome.summary;
};

/** The rectangle [0, 2] × [0, 1] in 2 × 2 cells of widths 0.5 and 1.5. */
const plate = (data) =>
  `# vtk DataFile Version 3.0\nplate\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 3 3 1\nX_COORDINATES 3 double\n0 0.5 2\nY_COORDINATES 3 double\n0 0.5 1\nZ_COORDINATES 1 double\n0\n${data}\n`;
const corners = [0, 0.5, 1].flatMap((y) => [0, 0.5, 2].map((x) => [x, y]));
const scalars = (name, values) => `SCALARS ${name} double\nLOOKUP_TABLE default\n${values.join(' ')}\n`;
const onPoints = plate(
  `POINT_DATA 9\n${scalars(
    'u',
    corners.map(([x, y]) => 3 * x + 4 * y),
  )}VECTORS V double\n${corners.map(([x, y]) => `${x} ${-2 * y} 0`).join(' ')}`,
);
const onCells = plate(`CELL_DATA 4\n${scalars('q', [1, 2, 4, 8])}`);

describe('over the domain', () => {
  test.each([
    [onPoints, 'max(u) - min(u - 1)', 11],
    [onPoints, 'integral(u)', 10],
    [onPoints, 'integral(x^2*y)', 4 / 3],
    [onPoints, 'integral((u - integral(u)/2)^2)', 2 * (3 + 4 / 3)],
    [onPoints, 'tv(u)', 10],
    [onPoints, 'integral(dot(V, V))', 16 / 3],
    [onPoints, 'integral(div(V)) + integral(inner(grad(u), grad(u)))', 48],
    [onPoints, 'min(V2) + max(V_x) + max(V[0])', 2],
    [onCells, 'integral(q)', 8.75],
    [onCells, 'integral(if(x < 0.5, q, 0))', 1.25],
    [onCells, 'tv(q)', 0.5 * (1 + 4) + 0.5 * 3 + 1.5 * 6],
  ])('formula %#', async (text, formula, value) => {
    expect(await valueOf('a.vtk', text, formula)).toBeCloseTo(value, 12);
  });

  test('where chooses a part', async () => {
    const keys = { field: { where: 'x < 0.5' } };
    expect(await valueOf('a.vtk', onCells, 'integral(q) + 10*max(q) + 100*tv(q)', keys)).toBeCloseTo(191.25);
  });

  test('a bound on the values names the place', async () => {
    expect((await judged('a.vtk', onCells, { bound: '1 <= q <= 8' })).verdict).toBe('pass');
    expect((await judged('a.vtk', onCells, { let: { p: 'q - x' }, bound: 'p <= 6' })).summary).toContain(
      'p is 6.75 at (1.25, 0.75, 0)',
    );
  });

  test.each(['q <= 9', 'max(q) <= 9', 'integral(0*q + q^2) <= 1e9', 'tv(q) <= 1e9'])('NaN fails %s', async (bound) => {
    expect((await judged('a.vtk', onCells.replace('2 4', 'nan 4'), { bound })).verdict).toBe('fail');
  });

  test.each([
    [onPoints, 'max(w)', 'no field or value "w"'],
    [onPoints, 'max(V)', 'needs a scalar'],
    [onPoints, 'max(dx(u))', 'only inside integral'],
    [onCells, 'integral(dx(q))', 'cell data'],
  ])('formula %# is refused', async (text, formula, cause) => {
    expect(await valueOf('a.vtk', text, formula)).toContain(cause);
  });

  test('cells with a hanging node have no total variation', async () => {
    const text = `# vtk DataFile Version 3.0\nhanging\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 double
      0 0 0  1 0 0  1 2 0  0 2 0  2 0 0  2 1 0  1 1 0  2 2 0
      CELLS 3 15\n4 0 1 2 3\n4 1 4 5 6\n4 6 5 7 2\nCELL_TYPES 3\n9 9 9\nCELL_DATA 3\n${scalars('q', [0, 1, 1])}`;
    expect(await valueOf('a.vtk', text, 'tv(q)')).toContain('do not meet face to face');
  });
});

describe('along a series', () => {
  const times = [
    [0, 1, 1, 0],
    [0, 0.5, 1, 0.5],
    [0.25, 0.25, 0.75, 0.75],
  ];
  const rows = times.flatMap((values, t) => values.map((u, k) => `${t},${k + 0.5},${u}`));
  const series = ['t,x,u', ...rows].join('\n');

  test.each([
    ['abs(integral(u) - first(integral(u))) <= 1e-14', 'pass'],
    ['tv(u) <= prev(tv(u))', 'pass'],
    ['max(u) < prev(max(u))', 'fail'],
    ['first(min(u)) <= u <= first(max(u))', 'pass'],
    ['u <= prev(u)', 'fail'],
    ['0.25 <= integral((u - prev(u))^2) <= 0.5', 'pass'],
    ['abs(sum(integral(u)) - 2*(t + 1)) <= 1e-14', 'pass'],
    ['min(u) >= 0.25', 'fail'],
  ])('%s is a %s', async (bound, verdict) => {
    expect((await judged('a.csv', series, { field: { at: 'cells' }, bound })).verdict).toBe(verdict);
  });

  test.each([{ rows: 'last' }, { assume: 't > 1' }, { field: { time: 2 } }])(
    '%j leaves out the earlier times',
    async (keys) => {
      expect((await judged('a.csv', series, { ...keys, bound: 'min(u) >= 0.25' })).verdict).toBe('pass');
    },
  );

  test('a law stands beside the errors of the same run', async () => {
    const keys = { field: { name: 'u', exact: 0.5 }, let: { peak: 'max(u)' } };
    const { measures } = await judged('a.csv', series, { ...keys, bound: ['errorMax <= 1', 'peak <= 2', 'u <= 3'] });
    expect(measures.map(({ value }) => value)).toEqual([0.25, 1, 1]);
  });
});

describe('on arrays', () => {
  const array = (name, values, ...sizes) => ({
    name,
    values: Float64Array.from(values),
    axes: sizes.map((size) => ({ size })),
  });
  const verdictOf = (bound, ...columns) =>
    evaluated({ bound }, { kind: 'arrays', source: 'a', columns }).outcome.verdict;

  test.each([
    ['max(u) <= 4', 'pass'],
    ['max(u) <= 3', 'fail'],
    ['1 <= u <= 4', 'pass'],
    ['2 <= u', 'fail'],
  ])('%s is a %s without coordinates or a name', (bound, verdict) => {
    expect(verdictOf(bound, array('array', [1, 2, 3, 4], 2, 2))).toBe(verdict);
  });

  test.each([
    [[2, 3, 4, 1, 2, 3], 'pass'],
    [[4, 3, 2, 1, 1, 3], 'fail'],
  ])('prev of u[t, x] is the time before', (u, verdict) => {
    const axes = [array('t', [0, 1], 2), array('x', [0, 1, 2], 3)];
    expect(verdictOf('u <= prev(u)', ...axes, array('u', u, 2, 3))).toBe(verdict);
  });
});
