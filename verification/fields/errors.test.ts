import { expect, test } from 'vitest';
import { measureDataset } from './errors.js';
import { parseExact } from './exact.js';

const fieldErrors = (data, name, exact, parameters) =>
  measureDataset(data, name, parseExact(name, exact, { numbers: parameters })).errors;

const words = (text) => text.split(' ').map((word) => [...word.padEnd(3, '0')].map((digit) => digit / 2));
/** One cell, whose nodes are written in halves, stretched by 2 in x. */
function oneCell(type, nodes, field, on = 'points') {
  const points = words(nodes).map(([x, y, z]) => [2 * x, y, z]);
  const values = on === 'points' ? points.flatMap((point) => field(...point)) : [field()].flat();
  const components = values.length / (on === 'points' ? points.length : 1);
  return {
    kind: 'mesh',
    source: 'cell.vtu',
    columns: [{ name: 'u', on, components, values: Float64Array.from(values) }],
    grid: {
      points: Float64Array.from(points.flat()),
      connectivity: Int32Array.from(points.keys()),
      offsets: Int32Array.of(0, points.length),
      types: Int32Array.of(type),
    },
  };
}

// Type, nodes, dimension, size, and the integral of x⁴.
const LINEAR = [
  [3, '0 2', 1, 2, 32 / 5],
  [5, '00 20 02', 2, 1, 32 / 30],
  [8, '00 20 02 22', 2, 2, 32 / 5],
  [9, '00 20 22 02', 2, 2, 32 / 5],
  [10, '000 200 020 002', 3, 1 / 3, 32 / 210],
  [11, '000 200 020 220 002 202 022 222', 3, 2, 32 / 5],
  [12, '000 200 220 020 002 202 222 022', 3, 2, 32 / 5],
  [13, '000 200 020 002 202 022', 3, 1, 32 / 30],
  [14, '000 200 220 020 002', 3, 2 / 3, 32 / 35],
  [7, '00 10 20 22 02', 2, 2, 32 / 5],
  [4, '0 1 2', 1, 2, 32 / 5],
  [6, '00 20 02 22', 2, 2, 32 / 5],
];
const QUADRATIC = [
  [21, '0 2 1', 1, 2, 32 / 5],
  [22, '00 20 02 10 11 01', 2, 1, 32 / 30],
  [69, '00 20 02 10 11 01', 2, 1, 32 / 30],
  [24, '000 200 020 002 100 110 010 001 101 011', 3, 1 / 3, 32 / 210],
];

test.each([...LINEAR, ...QUADRATIC])('type %i holds its own polynomials, and integrates x² squared', (...row) => {
  const [type, nodes, dim, size, integral] = row;
  const q = QUADRATIC.some(([other]) => other === type) ? 1 : 0;
  const cell = oneCell(
    type,
    nodes,
    (x, y, z) => 1 + x + 2 * y - 3 * z + q * (x * x + 2 * x * y + 3 * y * z + 4 * x * z),
  );
  const own = '1 + x + 2*y - 3*z + q*(x^2 + 2*x*y + 3*y*z + 4*x*z)';
  expect(fieldErrors(cell, 'u', own, { q }).errorL2).toBeLessThan(1e-14);
  expect(fieldErrors(cell, 'u', `${own} + x^2`, { q })).toMatchObject({
    errorL2: expect.closeTo(Math.sqrt(integral), 12),
    errorMax: expect.closeTo(4, 12),
    h: expect.closeTo(size ** (1 / dim), 12),
  });
});

test('cell data is constant on its cell, and its largest error is taken at the centroid', () => {
  const { errorL2, errorMax } = fieldErrors(
    oneCell(3, '0 2', () => 1.5, 'cells'),
    'u',
    'x',
  );
  expect([errorL2 ** 2, errorMax]).toEqual([expect.closeTo(7 / 6, 12), expect.closeTo(0.5, 12)]);
});

test('every component counts, also the third of a plane vector', () => {
  const cell = oneCell(5, '00 20 02', () => [1, 2, 2]);
  expect(fieldErrors(cell, 'u', ['0', '0']).errorL2).toBeCloseTo(3, 12);
  expect(fieldErrors(cell, 'u', ['1', '2', '2']).errorMax).toBe(0);
  expect(() => fieldErrors(cell, 'u', '1')).toThrow(/3 components/);
});

test('a tilted triangle has its true area, and its boundary lines do not count', () => {
  const cell = oneCell(5, '000 200 022', () => 1);
  cell.grid = { ...cell.grid, connectivity: Int32Array.of(0, 1, 0, 1, 2), offsets: [0, 2, 5], types: [3, 5] };
  expect(fieldErrors(cell, 'u', '0').errorL2 ** 2).toBeCloseTo(Math.SQRT2, 12);
});

test('a NaN in the field reaches both errors', () => {
  const cell = oneCell(3, '0 2', (x) => (x === 0 ? NaN : 1));
  expect(fieldErrors(cell, 'u', '0')).toMatchObject({ errorL2: NaN, errorMax: NaN });
});

test('other cells, other names and bad formulas are refused', () => {
  const line = oneCell(3, '0 2', () => 1);
  expect(() =>
    fieldErrors(
      oneCell(14, '000 200 220 020', () => 1),
      'u',
      '1',
    ),
  ).toThrow(/pyramid/);
  expect(() =>
    fieldErrors(
      oneCell(3, '0 0', () => 1),
      'u',
      '0',
    ),
  ).toThrow(/no size/);
  expect(() => fieldErrors(line, 'v', '1')).toThrow(/no field "v"; it has "u"/);
  expect(() => fieldErrors(line, 'u', 'exp(-t)')).toThrow(expect.objectContaining({ name: 'InputError' }));
  line.columns.push({ name: 'TimeValue', values: [0] });
  expect(fieldErrors(line, 'u', 'exp(-t)').errorMax).toBe(0);
});
