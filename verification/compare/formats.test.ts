import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datasetOfBytes, parseDataset } from '../formats/read.js';
import { compareOutcome } from './compare.js';
import { fixture, measured, PLANE, read, WAVE } from '../fields/fields.testkit.js';

const near = (value) => expect.closeTo(value, 3 - Math.ceil(Math.log10(value)));
const written = readdirSync(fixture('written'));

// The solvers computed these errors themselves.
test.each([
  ['dolfinx-xdmf/u.xdmf', { errorL2: 1.203558e-2, errorH1: 0.3018286 }],
  ['dolfinx-serial/u.pvd', { errorL2: 2.977635e-4, errorH1: 1.744552e-2 }],
  ['dolfinx-two-ranks/u.pvd', { errorL2: 2.977635e-4, errorH1: 1.744552e-2 }],
  ['dolfinx-cubic/u.pvd', { errorL2: 1.434876e-4 }],
  ['freefem/u_ascii.vtk', { errorL2: 1.258607e-2 }],
  ...['u_seacas.e', 'u_classic.nc', 'u_nc4.nc', 'u_compressed.npz', 'u.csv'].map((name) => [
    `grid/${name}`,
    { errorL2: 5.673743e-3, errorNodal: 6.149648e-4, errorMax: 1.589066e-3 },
  ]),
])('%s has its known errors', (name, known) => {
  const { errors } = measured(name, WAVE);
  for (const [key, value] of Object.entries(known)) expect(errors[key]).toEqual(near(value));
});

test.each(written.filter((name) => /\.(?:vt.|e|xdmf)$|series-|(?:series|transposed|meshgrid)\.npz/.test(name)))(
  '%s holds its plane on its box',
  (name) => {
    const options = name.startsWith('series') ? { time: 0.5 } : { time: 0 };
    const { errors, field } = measured(`written/${name}`, `${PLANE} + 1`, options);
    expect(errors.errorL2 ** 2).toBeCloseTo(field.dim === 3 ? 6 : 2, 4);
    expect(errors.errorH1).toBeLessThan(1e-5);
  },
);

test('finite volumes are judged at their centroids, on a mesh whose thin axis does not count', () => {
  const { errors, field } = measured('openfoam/VTK/case.vtm.series', WAVE, {}, 'T');
  expect(errors).toMatchObject({ errorNodal: near(8.143306e-3), errorMax: near(1.581541e-2), h: near(0.125) });
  expect(field.notes.join()).toMatch(/that of the cells is taken/);
  expect(measured('openfoam/VTK/case_3.vtm', WAVE, { at: 'points' }, 'T').field.on).toBe('points');
  expect(measured('written/cells.npz', PLANE, { time: 0 }).errors.errorNodal).toBeLessThan(1e-14);
});

test('a pressure is judged up to a constant, and hidden cells are left out', () => {
  expect(measured('dolfinx-stokes/p.pvd', 'cos(2*x)*exp(y)', { upTo: 'constant' }, 'p').errors.errorL2).toEqual(
    near(4.952885e-3),
  );
  expect(measured('hidden-cell.vtu', '1').errors.errorMax).toBe(0);
});

test('one piece of a parallel run gets a warning', () => {
  expect(read('dolfinx-two-ranks/u_p1_000000.vtu').warnings.join()).toMatch(/one piece/);
  expect(read('dolfinx-two-ranks/u.pvd').warnings ?? []).toEqual([]);
});

test.each(written.filter((name) => name.endsWith('.nc')))(
  '%s is unpacked; its fill value is missing, and its NaN is not',
  (name) => {
    const data = read(`written/${name}`);
    const { errors, field } = measured(data, PLANE, { time: 0.5 });
    expect([errors.errorMax, field.warnings]).toEqual([0, ['has no values on 1 cells, which are left out']]);
    expect([...data.columns.find((column) => column.name === 'flag').values]).toEqual([-1, 0, 1]);
    const golden = read('written/packed-4.nc');
    expect(compareOutcome(data, golden).summary).toMatch(/^blown is NaN/);
    expect(compareOutcome(data, golden, { ignore: ['blown'] }).verdict).toBe('pass');
    delete data.columns.find((column) => column.name === 'u').missing;
    expect(compareOutcome(data, golden, { ignore: ['blown'] }).summary).toMatch(/^u is NaN in entry \[0, 4, 2\]/);
  },
);

test('arrays keep their order, byte order, complex parts, long integers and attributes', () => {
  expect(compareOutcome(read('written/fortran.npy'), read('written/c.npy')).verdict).toBe('pass');
  const columns = Object.fromEntries(read('written/series-plain.h5').columns.map((column) => [column.name, column]));
  expect([[...columns['z_.i'].values], columns.long.integers, columns.drag.values[0]]).toEqual([
    [2, -4],
    [2n ** 62n + 1n],
    1.5,
  ]);
  expect(measured('written/vector.npz', `[${PLANE}, 2*(${PLANE})]`, { time: 0 }).errors.errorMax).toBe(0);
  expect(measured('written/vector.npz', `2*(${PLANE})`, { time: 0 }, 'z_.im').errors.errorMax).toBe(0);
  expect(() => measured('written/c.npy', '1')).toThrow(/--grid/);
});

test('an order of axes that was assumed is stated, and a better one pointed out', () => {
  const line = (name) => ({ name, axes: [{ size: 2 }], values: Float64Array.of(0, 1) });
  const u = { name: 'u', axes: [{ size: 2 }, { size: 2 }], values: Float64Array.of(0, 0, 1, 1) };
  const { field } = measured({ kind: 'arrays', source: 'a.npz', columns: [line('x'), line('y'), u] }, 'x');
  expect(field.notes.join()).toMatch(/u\[y, x\]/);
  expect(field.warnings.join()).toMatch(/--grid x,y/);
});

test('scattered points have errors only where they are', () => {
  const { errors } = measured(parseDataset('x,y,u\n0,0,1\n1,0,2\n0.3,0.4,1.3\n1,1,4\n', 'a.csv'), '1 + x');
  expect(errors).toMatchObject({ errorL2: NaN, errorNodal: 1, errorMax: 2, worstAt: [1, 1, 0] });
});

const inFolder = (text, name = 'a.xml') => datasetOfBytes(Buffer.from(text), name, fixture(`written/${name}`));
const listing = (file) =>
  `<VTKFile type="Collection"><Collection><DataSet timestep="0" file="${file}"/></Collection></VTKFile>`;
const xdmf = readFileSync(fixture('written/mixed-HDF.xdmf'), 'utf8');

test.each([
  [/200,000,000 values.*--ignore/, () => read('written/bomb.h5').columns[0].values],
  [/link to another file/, () => read('written/link.h5')],
  [/never loaded/, () => read('written/pickle.npy')],
  [/"gone.vtu", which does not exist/, () => inFolder(listing('gone.vtu'))],
  [/not a local file/, () => inFolder(listing('https://example.invalid/a.vtu'))],
  [/not a plain file/, () => inFolder(listing('.'))],
  [/"gone.h5", which does not exist/, () => inFolder(xdmf.replace('mixed-HDF.h5', 'gone.h5'))],
  [/does not have/, () => inFolder(xdmf.replace('/data0', '/other'))],
  [/undefined entity/, () => inFolder(`<!DOCTYPE Xdmf [<!ENTITY a "b">]>${xdmf.replace('mixed-HDF', '&a;')}`)],
  [/has no time 0.7/, () => measured('written/series.xdmf', PLANE, { time: 0.7 })],
  [/states no time/, () => measured('written/box.vti', PLANE)],
])('refusal: %s', (message, action) => expect(action).toThrow(message));

test('a damaged file of any format is either read or refused as bad input', () => {
  const names = written.filter((name) => !/\.(?:bin|json)$|bomb/.test(name));
  const edits = fc.array(fc.tuple(fc.nat(99_999), fc.constantFrom(0, 1, 127, 255, ...Buffer.from('019-" '))), {
    maxLength: 3,
  });
  fc.assert(
    fc.property(fc.constantFrom(...names), edits, fc.constantFrom(1, 1, 1, 0.9), (name, changes, share) => {
      const bytes = readFileSync(fixture(`written/${name}`));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      try {
        measured(datasetOfBytes(bytes.subarray(0, share * bytes.length), name, fixture(`written/${name}`)), '1');
      } catch (error) {
        if (error.name !== 'InputError') throw error;
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});
