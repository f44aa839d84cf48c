import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countOn, type Grid, type Mesh } from '../core/dataset.js';
import { isPending } from '../core/lazy.js';
import { latticeGrid, likeCells } from '../formats/files/grids.js';
import { leanRule } from './cell-rules.js';
import { errorIntegrals } from './error-integrals.js';
import { type Measured, measureDataset } from './errors.js';
import { parseExact } from './exact.js';
import { fieldOf } from './field.js';
import type { MeasureOptions } from './options.js';
import { simplexIntegrals } from './simplex-integrals.js';
import { targetOf } from './target.js';

const FORMULAS = [
  'sin(2*x + y*z)*exp(z/2)',
  'x*y - z^2 + cos(x*y*z)',
  'if(x + y < 0.7137, 1, z)',
  '(x - y + 1000)^4/1e12',
  '0',
];
const formulas = fc.array(fc.constantFrom(...FORMULAS), { minLength: 1, maxLength: 3 });
const place = fc.constantFrom('points' as const, 'cells' as const);
const where = fc.constantFrom(undefined, 'x + y + z < 1.0713');
const line = fc
  .tuple(fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 4 }), fc.constantFrom(0.07, -0.11))
  .map(([widths, scale]) => widths.reduce((at, width) => [...at, at[at.length - 1] + scale * width], [0.3]));

function meshOn(grid: Grid, on: 'points' | 'cells', components: number, masked = false): Mesh {
  const values = new Float64Array(components * countOn(grid, on)).map((_, k) => Math.sin(k * k + 1));
  const missing = masked && countOn(grid, 'cells') > 1 ? new Uint8Array(values.length).fill(1, -1) : undefined;
  if (missing) values.fill(NaN, -1);
  return { kind: 'mesh', source: 'mesh', grid, columns: [{ name: 'u', on, components, values, missing }] };
}

const measured = (mesh: Mesh, exact: string[], options: MeasureOptions = {}): Measured =>
  measureDataset(mesh, 'u', parseExact('u', exact), options);

function expectClose(actual: (number | undefined)[], expected: (number | undefined)[]): void {
  expect(actual).toEqual(expected.map((value) => (value === undefined ? value : expect.closeTo(value, 10))));
}

test('a lattice has the errors and the samples of the same general mesh', () => {
  const lines = fc.array(line, { minLength: 1, maxLength: 3 }).filter((all) => all.some(({ length }) => length > 1));
  const along = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const options = fc.record({
    where,
    upTo: fc.constantFrom(undefined, 'constant' as const),
    values: fc.constantFrom(undefined, 'averages' as const),
  });
  const numbers = ({ errors, samples, differences, floor }: Measured): (number | undefined)[] => [
    ...[errors.errorL2, errors.errorH1, errors.errorL1, errors.errorNodal, errors.errorMax, errors.h, floor * 1e12],
    ...[...samples.positions, ...samples.weights, ...samples.items, ...samples.thin.flat(), ...differences],
  ];
  fc.assert(
    fc.property(lines, along, place, formulas, options, fc.boolean(), (lines, along, on, exact, options, masked) => {
      const mesh = meshOn(latticeGrid(lines, 'mesh', { along }), on, exact.length, masked);
      const general = { ...mesh, grid: { ...mesh.grid } };
      expect([mesh.grid.lattice !== undefined, general.grid.lattice]).toEqual([true, undefined]);
      const [own, other] = [mesh, general].map((each) => {
        try {
          return measured(each, exact, options);
        } catch (error) {
          expect(String(error)).toMatch(/has no value of "u" where/);
          return undefined;
        }
      });
      expectClose(own ? numbers(own) : [], other ? numbers(other) : []);
      // Less their mean, two values tie.
      if (own && other && !options.upTo) expectClose(own.errors.worstAt, other.errors.worstAt);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('an array is measured without its points, cells or samples', () => {
  const axes = [{ size: 3 }, { size: 3 }];
  const lines = ['x', 'y'].map((name) => ({ name, values: Float64Array.of(0, 1, 3), axes: [{ size: 3 }] }));
  const values = new Float64Array(9).fill(2);
  const data = { kind: 'arrays' as const, source: 'a', columns: [{ name: 'u', values, axes }, ...lines] };
  const result = measureDataset(data, 'u', parseExact('u', '0'), { where: 'x < 1' });
  const { field, errors } = result;
  expectClose([errors.errorL1, errors.errorL2], [6, Math.sqrt(12)]);
  const pending = [
    isPending(field.grid, 'points'),
    isPending(field.grid, 'connectivity'),
    isPending(field, 'cells'),
    isPending(result, 'samples'),
  ];
  expect(pending).toEqual([true, true, true, true]);
  expect(field.values.buffer).toBe(values.buffer);
});

test('linear simplices have the integrals of general cells', () => {
  const dims = fc.integer({ min: 1, max: 3 });
  fc.assert(
    fc.property(dims, fc.integer({ min: 1, max: 300 }), place, formulas, where, (dim, count, on, exact, where) => {
      const points = new Float64Array(3 * (count + dim)).map((_, k) => Math.sin(k * k + count));
      const nodes = new Int32Array(count * (dim + 1)).map((_, k) => Math.floor(k / (dim + 1)) + (k % (dim + 1)));
      const grid = { points, ...likeCells([3, 5, 10][dim - 1], dim + 1, nodes) };
      const field = fieldOf(meshOn(grid, on, exact.length), 'u', exact.length);
      const target = targetOf(field, parseExact('u', exact), { where });
      const [own, other] = [simplexIntegrals, errorIntegrals].map((integrals) => {
        const { volume, means, lengths, squares, gradientSquares } = integrals(
          field,
          target,
          exact.map((_, c) => c / 2),
        );
        return [volume, ...means, lengths, squares, Math.log1p(gradientSquares)];
      });
      expectClose(own, other);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("averages are held against the formula's means, and a part against its own values", () => {
  const grid = latticeGrid([[0, 1, 3]], 'mesh');
  // The means of x^5 are 1/6 and 728/12.
  const values = Float64Array.of(1 / 6 + 0.5, 728 / 12 - 2);
  const mesh: Mesh = { kind: 'mesh', source: 'mesh', grid, columns: [{ name: 'u', on: 'cells', values }] };
  const norms = (where?: string): number[] => {
    const { errors } = measured(mesh, ['x^5'], { values: 'averages', where });
    return [errors.errorL1, errors.errorL2 ** 2, errors.errorMax];
  };
  expectClose(norms(), [4.5, 8.25, 2]);
  expectClose(norms('x < 1.5'), [0.5, 0.25, 0.5]);
  expect(() => norms('x < 0')).toThrow('mesh: has no value of "u" where --where');
  expect(() => norms('x')).toThrow('needs a condition');
});

test('the rule of twelve points is exact to degree 7', () => {
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  for (let i = 0; i <= 7; i++)
    for (let j = 0; i + j <= 7; j++) {
      const sum = leanRule(2, 7).reduce((all, { at, weight }) => all + weight * at[1] ** i * at[2] ** j, 0);
      expect(sum).toBeCloseTo((2 * factorial(i) * factorial(j)) / factorial(i + j + 2), 14);
    }
});
