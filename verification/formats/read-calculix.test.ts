// CalculiX 2.20 wrote the fixtures. In types and steps, step s moves each node by s·(x + 2y + 3z, 4y + 5z, −6z)/1000.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cellTypeNumbered } from '../core/cell-types.js';
import { datasetRows, type ReadOptions, type Series, tablesOf } from '../core/dataset.js';
import { datasetOfBytes } from './read.js';

const bytesOf = (name: string) => readFileSync(new URL(`calculix/fixtures/${name}`, import.meta.url));
const read = (name: string, options?: ReadOptions) => datasetOfBytes(bytesOf(name), name, undefined, options);
const edited = (name: string, edit: (text: string) => string) =>
  datasetOfBytes(Buffer.from(edit(bytesOf(name).toString('latin1')), 'latin1'), 'f');
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6) as number);

describe('.frd', () => {
  describe.each(['types.frd', 'types-binary.frd'])('%s', (name) => {
    const { grid, snapshots } = read(name) as Series;
    const at = (point: number) => [...grid.points.subarray(3 * point, 3 * point + 3)];

    test("has every type of element, with each node in VTK's place", () => {
      expect([...grid.types]).toEqual([12, 13, 10, 25, 26, 24, 5, 22, 9, 23, 3, 21]);
      grid.types.forEach((vtk, cell) => {
        const { corners = [], edges = [], degree } = cellTypeNumbered(vtk) ?? {};
        const middles = edges.map(([a, b]) => corners[a].map((x, axis) => (x + corners[b][axis]) / 2));
        const places = [...corners, ...(degree === 2 ? middles : [])].map(([x, y = 0, z = 0]) => [x - 2 * cell, y, z]);
        expect([...grid.connectivity.subarray(grid.offsets[cell], grid.offsets[cell + 1])].map(at)).toEqual(places);
      });
    });

    test('has each step, and each value at its node', () => {
      expect(snapshots.map(({ time }) => time)).toEqual([1, 2]);
      for (const { time, read } of snapshots)
        for (let point = 0; 3 * point < grid.points.length; point++) {
          const [x, y, z] = at(point).map((coordinate) => (time * coordinate) / 1000);
          const moved = read().columns[0].values.subarray(3 * point, 3 * point + 3);
          expect([...moved]).toEqual(near([x + 2 * y + 3 * z, 4 * y + 5 * z, -6 * z]));
        }
    });
  });

  test('a stress is xx, yy, zz, xy, yz, xz, and nodes outside a set are missing', () => {
    const [displacement, stress] = read('steps.frd').columns;
    // Hooke's law with λ = μ = 400.
    expect([...stress.values.subarray(0, 6)]).toEqual(near([0.8, 5.6, -10.4, 1.6, 4, 2.4]));
    expect(displacement.missing?.join('')).toBe('000000111111');
  });

  test('modes keep their order, and their values', () => {
    const { snapshots } = read('modes.frd') as Series;
    expect(snapshots.map(({ time }) => time)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(snapshots[1].read().columns[1].name).toBe('frequency');
    expect(snapshots[5].read().columns[1]).toEqual({ name: 'buckling factor', values: Float64Array.of(116.6161679) });
  });

  test('NaN is a value', () => {
    const { values, missing } = edited('steps.frd', (text) => text.replace('-1.04000E+01', '        -NAN')).columns[1];
    expect([values[2], missing]).toEqual([NaN, undefined]);
  });

  test.each<[string, (text: string) => string, RegExp]>([
    ['steps.frd', (text) => text.replace(' 9999', ''), /cut short/],
    ['types-binary.frd', (text) => text.slice(0, -40), /cut short/],
    ['steps.frd', (text) => text + text, /more follows/],
    ['steps.frd', (text) => text.replace(/ -1 +4 .*\n/, ''), /f:16: .*3 records, but 4/],
    ['steps.frd', (text) => text.replace('-1.04000E+01', '-1.04000X+01'), /f:\d+: "-1.04000X\+01" is no number/],
    ['steps.frd', (text) => text.replace('    3    0    1', '   13    0    1'), /type 13/],
    ['steps.frd', (text) => text.replace(' -2         2', ' -2         3'), /node 3/],
  ])('refuses a damaged %s (%#)', (name, edit, cause) => expect(() => edited(name, edit)).toThrow(cause));
});

describe('.dat', () => {
  test.each(['steps.dat', 'modes.dat', 'section.dat', 'shell.dat'])(
    'every number in the rows of %s is kept',
    (name) => {
      const printed =
        bytesOf(name)
          .toString()
          .replace(/and time.*/g, '')
          .match(/-?\d\.\d+E[+-]\d+/g) ?? [];
      const kept = tablesOf(read(name))
        .flatMap(({ columns }) =>
          columns.filter((column) => !/^(?:time|node|mode|elem|element|integ.pnt.)$/.test(column.name)),
        )
        .flatMap(({ values }) => [...values].filter(Number.isFinite));
      expect(kept.sort()).toEqual(printed.map(Number).sort());
    },
  );

  test('a table holds one quantity at all times', () => {
    expect(datasetRows(read('steps.dat', { table: 3 }))).toEqual([
      { quantity: 'total force', set: 'SOME', time: 1, fx: -0.3333333, fy: -0.8, fz: 0.5333333 },
      { quantity: 'total force', set: 'SOME', time: 2, fx: -0.6666667, fy: -1.6, fz: 1.066667 },
    ]);
  });

  test.each([
    ['steps.dat', 1, 'quantity set time node vx vy vz'],
    ['shell.dat', 1, 'quantity set time elem integ.pnt. sxx syy szz sxy sxz syz label'],
    ['section.dat', 1, 'quantity set time fx fy fz mx my mz'],
    ['modes.dat', 2, 'quantity mode x-component y-component z-component x-rotation y-rotation z-rotation'],
  ])('names the columns of %s', (name, table, names) => {
    expect(read(name, { table }).columns.map((column) => column.name)).toEqual(names.split(' '));
  });

  test('other lines with numbers are listed', () => {
    expect(edited('shell.dat', (text) => `${text}\n stopped in increment 7`)).toMatchObject({
      unread: [{ text: 'stopped in increment 7' }],
    });
  });
});
