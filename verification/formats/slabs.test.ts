import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import * as h5 from 'h5wasm/node';
import { afterAll, expect, test } from 'vitest';
import { borrowed, boxOfFile, isDeferred } from '../core/deferred.js';
import { PACKAGE_ROOT } from '../core/package-root.js';
import { storeOf } from './files/store.js';
import { netcdfReaders } from './netcdf/readers.js';
import { numpyReaders } from './numpy/readers.js';
import { readDataset } from './read.js';

const folder = mkdtempSync(join(tmpdir(), 'slabs-'));
afterAll(() => rmSync(folder, { recursive: true }));
const fixture = (name) => new URL(`../fields/fixtures/${name}`, import.meta.url).pathname;

test.each([
  ...['c.npy', 'fortran.npy', 'series.npz', 'vector.npz', 'series-plain.h5'].map((name) => `written/${name}`),
  ...['3_classic', '3_64bit_offset', '4'].map((kind) => `written/packed-${kind}.nc`),
  'grid/u_compressed.npz',
])('any box of an array in %s is that part of the whole', (name) => {
  const bytes = readFileSync(fixture(name));
  const file = { source: name, store: storeOf(bytes), head: bytes.toString('latin1', 0, 1024) };
  const reader = [...netcdfReaders, ...numpyReaders].find((each) => each.recognises(file));
  const columns = reader.read(file).columns.filter(isDeferred);
  expect(columns).not.toEqual([]);
  for (const column of columns) {
    const whole = [...borrowed(column).values];
    const ranges = column.axes.map(({ size }) => fc.tuple(fc.nat(size - 1), fc.nat(size - 1)));
    const holds = (...ends) => {
      const box = { start: ends.map((two) => Math.min(...two)), count: ends.map(([a, b]) => Math.abs(a - b) + 1) };
      const places = column.axes.reduce(
        (outer, { size }, axis) =>
          outer.flatMap((at) => Array.from({ length: box.count[axis] }, (_, k) => at * size + box.start[axis] + k)),
        [0],
      );
      expect([...boxOfFile(column, box).values]).toEqual(places.map((at) => whole[at]));
    };
    fc.assert(fc.property(...ranges, holds), { seed: 1, numRuns: 15 });
  }
});

/** 60,000 times of 10,000 values, of which the last are 0, 1, 2, … The rest is a hole in the file. */
function longSeries(name) {
  const path = join(folder, name);
  const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (60000, 10000), }".padEnd(118);
  writeFileSync(path, Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'));
  const file = openSync(path, 'r+');
  writeSync(
    file,
    Float64Array.from({ length: 10_000 }, (_, k) => k),
    0,
    80_000,
    128 + 59_999 * 80_000,
  );
  closeSync(file);
  return path;
}
const END = { start: [59_999, 1998], count: [1, 2] };

test('the limit holds for what is read, and a file past 4 GiB may be deleted first', () => {
  const path = longSeries('deleted.npy');
  const [column] = readDataset(path).columns;
  rmSync(path);
  expect([...boxOfFile(column, END).values]).toEqual([1998, 1999]);
  expect(() => column.values).toThrow(/200,000,000 values.*one variable at one time/);
});

test('a file that changes between two readings is refused', () => {
  const path = longSeries('changed.npy');
  const [column] = readDataset(path).columns;
  writeFileSync(path, 'x', { flag: 'a' });
  expect(() => boxOfFile(column, END)).toThrow(/was changed while/);
});

const cli = (words, before = '') =>
  spawnSync('sh', ['-c', `${before} "$@"`, 'sh', process.execPath, join(PACKAGE_ROOT, 'dist/cli/main.js'), ...words], {
    encoding: 'utf8',
  });

test('field reads the last time alone', () => {
  const words = ['field', longSeries('u.npy'), '--name', 'u', '--exact', 'x + t', '--grid', 't=0:2,x=0:9999', '--json'];
  expect(JSON.parse(cli(words).stdout).errorMax).toBeCloseTo(2, 9);
});

test('a large HDF5 array comes through its slabs whole, as does one time that XDMF selects from it', async () => {
  await h5.ready;
  const path = join(folder, 'large.h5');
  const shape = [9, 500, 500];
  const data = new Float64Array(9 * 500 * 500).map((_, k) => k);
  const file = new h5.File(path, 'w');
  file.create_dataset({ name: 'u', data, shape, chunks: [3, 100, 500] });
  file.close();
  const item = (dimensions, rest, text) => `<DataItem Dimensions="${dimensions}" ${rest}>${text}</DataItem>`;
  const selection = item('3 3', '', '7 0 0 1 1 1 1 500 500') + item('9 500 500', 'Format="HDF"', 'large.h5:/u');
  writeFileSync(
    join(folder, 'large.xdmf'),
    `<Xdmf><Domain><Grid><Topology TopologyType="2DCoRectMesh" Dimensions="500 500"/>
    <Geometry GeometryType="ORIGIN_DXDY">${item(2, '', '0 0')}${item(2, '', '1 1')}</Geometry>
    <Attribute Name="u">${item('1 500 500', 'ItemType="HyperSlab"', selection)}</Attribute></Grid></Domain></Xdmf>`,
  );
  const [[array], [field]] = [path, join(folder, 'large.xdmf')].map((each) => readDataset(each).columns);
  rmSync(path);
  const countsFrom = (first, { values }) => [values.length, values.every((value, k) => value === first + k)];
  expect(countsFrom(250_000, boxOfFile(array, { start: [1, 0, 0], count: [8, 500, 500] }))).toEqual([2_000_000, true]);
  expect(countsFrom(0, array)).toEqual([2_250_000, true]);
  expect(countsFrom(1_750_000, field)).toEqual([250_000, true]);
});

/** Two points, with an attribute for each of these files at each time. The files are large holes that start with k. */
function rawSeries(name, times) {
  for (const [k, file] of [...new Set(times.flat())].entries()) {
    writeFileSync(join(folder, file), new Float64Array(1026).fill(k));
    truncateSync(join(folder, file), 2 ** 25);
  }
  const attribute = (file, k) =>
    `<Attribute Name="u${k}"><DataItem Dimensions="2" Format="Binary" Precision="8" Seek="8192">${file}</DataItem></Attribute>`;
  const grids = times.map(
    (files, time) => `<Grid><Time Value="${time}"/>
    <Topology TopologyType="Polyline" NodesPerElement="2"><DataItem Dimensions="1 2">0 1</DataItem></Topology>
    <Geometry GeometryType="XY"><DataItem Dimensions="2 2">0 0 1 0</DataItem></Geometry>${files.map(attribute).join('')}</Grid>`,
  );
  writeFileSync(join(folder, name), `<Xdmf><Domain>${grids.join('')}</Domain></Xdmf>`);
  return join(folder, name);
}

test('a series may have more large files than can be open at once', () => {
  const path = rawSeries(
    'long.xdmf',
    Array.from({ length: 400 }, (_, k) => [`long-${k}`]),
  );
  expect(cli(['compare', path, path], 'ulimit -n 350;').stdout).toContain('at 400 times');
});

test('a file that was closed meanwhile is read again only if it is the same', () => {
  const data = readDataset(
    rawSeries(
      'closed.xdmf',
      Array.from({ length: 300 }, (_, k) => [`closed-${k}`]),
    ),
  );
  const columns = data.snapshots.map(({ read }) => read().columns[0]);
  writeFileSync(join(folder, 'closed-2'), new Float64Array(1026).fill(7));
  expect([...columns[1].values]).toEqual([1, 1]);
  expect(() => columns[2].values).toThrow(/was changed while/);
});

test('the many items of one large file outlast its name', () => {
  const data = readDataset(rawSeries('one.xdmf', [Array(300).fill('one'), ['two']]));
  const { columns } = data.snapshots[0].read();
  rmSync(join(folder, 'one'));
  expect([...columns[0].values]).toEqual([0, 0]);
});

test.runIf(process.platform === 'linux')(
  'under ulimit -v, the message names the limit and a way round that works',
  () => {
    const words = ['compare', fixture('grid/u_nc4.nc'), fixture('grid/u_nc4.nc')];
    const { status, stderr } = cli(words, 'ulimit -v 8000000;');
    const [setting] = /NODE_OPTIONS=[\w-]+/.exec(stderr);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^nudgecheck: .*7\.6 GiB \(ulimit -v\).*\n$/)]);
    expect(cli(words, `ulimit -v 8000000; ${setting}`).status).toBe(0);
  },
);
