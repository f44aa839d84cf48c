// The same data in each form in which the real libraries store them; netcdf/fixtures/make.py writes the files.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { type Arrays, type Column, snapshotsOf, UNWRITTEN } from '../core/dataset.js';
import { readDataset } from './read.js';

const read = (name: string): Arrays =>
  readDataset(fileURLToPath(new URL(`netcdf/fixtures/${name}`, import.meta.url)), name) as Arrays;
const named = ({ columns }: Pick<Arrays, 'columns'>): Record<string, Column> =>
  Object.fromEntries(columns.map((column) => [column.name, column]));
const valuesOf = ({ columns }: Pick<Arrays, 'columns'>): Record<string, number[]> =>
  Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));

const FORMS = ['classic', 'offset64', 'cdf5', 'nc4-classic', 'nc4', 'nc4-packed'];
const U = [0, 1, 2].flatMap((t) => [0, 1, 1.5, 2].flatMap((y) => [0, 0.5, 2].map((x) => 1 + 2 * x - 3 * y + t)));

test.each(FORMS)('NetCDF stored as %s', (form) => {
  const data = read(`${form}.nc`);
  expect(valuesOf(data)).toMatchObject({
    θ: U.map((value, k) => (k < 24 ? value : NaN)),
    level: [1, 2, NaN, 1, 2, NaN, 1, 2, NaN],
    byte: [1, 200, 255],
    y: [0, 1, 1.5, 2],
  });
  const { θ, level, time, x, long } = named(data);
  expect([θ.missing?.[23], θ.missing?.[24], level.missing?.[2]]).toEqual([0, UNWRITTEN, 1]);
  expect([time.calendar, x.bounds]).toEqual(['360_day', 'faces']);
  if (form === 'cdf5' || form === 'nc4')
    expect([long.integers?.[0], [...(long.missing ?? [])]]).toEqual([2n ** 53n + 1n, [0, 0, UNWRITTEN]]);
  expect(data.skipped).toEqual([
    'the attribute :lift',
    ...(form === 'nc4' ? ['the attribute wing:drag'] : []),
    'the text of the attribute θ:long_name',
  ]);
});

test.each(FORMS)('Exodus stored as %s', (form) => {
  const data = read(`${form}.exo`);
  expect(snapshotsOf(data).map((snapshot) => valuesOf(snapshot.read()))).toEqual([
    { u: [0, 1, 2, 3], p: [5] },
    { u: [4, 5, 6, 7], p: [6] },
    { u: [8, 9, 10, 11], p: [NaN] },
  ]);
  expect(data.skipped).toEqual(['the node sets ("node_ns1")', 'the side sets ("side_ss1")']);
});

test.each(['earliest', 'latest'])('HDF5 of the %s layout', (version) => {
  const data = read(`${version}.h5`);
  const arrays = ['compact', 'contiguous', 'big-endian', 'chunked', 'filtered', 'group/hard', 'soft'];
  expect(valuesOf(data)).toEqual({
    ...Object.fromEntries(arrays.map((name) => [name, U])),
    ...Object.fromEntries(['big', 'mixed', 'byte', 'of-big'].map((name) => [`${name}.f0`, [1]])),
    ...Object.fromEntries(['big', 'mixed', 'byte', 'text', 'of-big', 'of-text'].map((name) => [`${name}.f1`, [2]])),
    converged: [1],
    'mode.r': [1],
    'mode.i': [-2],
    'probes.id': [1, 4],
    'probes.at': [2, 3, 5, 6],
    matrix: [1, 2, 3, 4],
  });
  expect(data.skipped).toEqual([
    '"text" (not numbers of a type that is read)',
    '"broken" (a link that leads nowhere)',
    'the attribute @half',
    'the attribute @of-byte',
    'the attribute @of-mixed',
    'the text of the attributes @of-text.f0, @status',
  ]);
});

test('a link to a group is listed, and so are the names in an enumeration', () => {
  const data = read('aliases.h5');
  expect(valuesOf(data)).toEqual({ flag: [1], state: [1], 'step/u': [1] });
  expect(data.skipped).toEqual([
    ...['latest', 'then'].map((name) => `"${name}" (a link to a group, which is read under its other name)`),
    'the names of the values of "state"',
  ]);
});

test('a plug-in filter is refused by name', () => {
  expect(() => read('lzf.h5')).toThrow('/u needs the plug-in filter lzf; write it with gzip');
});

test('what an .npz holds beside arrays that are read is listed', () => {
  const data = read('mixed.npz');
  expect(valuesOf(data)).toEqual({ u: U });
  expect(data.skipped?.map((what) => what.split(' ')[0])).toEqual(['half.npy', 'records.npy', 'text.npy']);
});
