// An update never leaves less than it found.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { loadSuite } from '../../verification/check/load.js';
import { project, sh } from '../../verification/check/suite.testkit.js';
import { readDataset } from '../../verification/formats/read.js';
import { formatVtu } from '../../verification/formats/vtk/write.js';
import { acceptGolden, reviewGolden } from '../../verification/golden/review.js';
import { withLocks } from '../../verification/runner/lock.js';
import { openSession } from '../../verification/runner/session.js';

const status = ({ suite }, reason) => reviewGolden(openSession(loadSuite(suite), { suite }), { reason });
async function update(made, reason) {
  const reviews = await status(made, reason);
  await acceptGolden(reviews);
  return reviews[0];
}
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const line = (values) =>
  formatVtu({
    dim: 1,
    points: values.map((_, k) => k),
    cells: values.slice(1).flatMap((_, k) => [k, k + 1]),
    nodesPerCell: 2,
    fields: [{ name: 'u', components: 1, values }],
  });

test('a file that was not written to the end becomes no golden file, unless its gaps are allowed', async () => {
  const [whole, half] = [fixture('u32.nc'), fixture('u32-two-rows.nc')];
  const check = (more) => ({ files: 'u.nc', golden: { file: 'g.nc', ...more } });
  const made = project(check(), { 'u.nc': half, 'g.nc': whole });
  expect((await update(made)).outcome.summary).toContain('lacks 1023 of its 1089 values');
  expect(readFileSync(made.path('g.nc'))).toEqual(whole);
  expect((await update(project(check(), { 'u.nc': half }))).state).toBe('refused');
  expect((await update(project(check({ allowNan: ['u'] }), { 'u.nc': half, 'g.nc': whole }))).state).toBe('changed');
  expect((await update(project(check(), { 'u.nc': whole, 'g.nc': half }))).state).toBe('changed');
});

test.each([
  ['u\n2\n-99\n-99\n', 'refused'],
  ['u\n2\n-99\n4\n', 'changed'],
  ['u\n2\n-99\n-99\n4\n', 'changed'],
  ['u\n2\n3\n-99\n-99\n', 'refused'],
])('a mask may stay, but no end may go missing: %j is %s', async (now, state) => {
  const made = project({ files: 'r', golden: { file: 'g.csv', fill: [-99] } }, { r: now, 'g.csv': 'u\n1\n-99\n3\n' });
  expect((await update(made)).state).toBe(state);
});

test.each([
  [[NaN, 5, NaN, NaN, NaN, NaN], 'refused'],
  [[NaN, 5, 6, 7, 8, NaN], 'changed'],
])('under allowNan, a masked field may lose a few values, but not most: %j is %s', async (now, state) => {
  const files = { 'r.vtu': line(now), 'g.vtu': line([NaN, 1, 2, 3, 4, 5]) };
  expect((await update(project({ files: 'r.vtu', golden: { file: 'g.vtu', allowNan: ['u'] } }, files))).state).toBe(
    state,
  );
});

test('a sweep that is stored as a table lists what its files hold unread', async () => {
  const mixed = readFileSync(new URL('../../verification/formats/netcdf/fixtures/mixed.npz', import.meta.url));
  const made = project({ files: ['a.npz', 'b.npz'], golden: { file: 'g.csv' } }, { 'a.npz': mixed, 'b.npz': mixed });
  await update(made);
  expect((await made.verify())[0].summary).toContain('Not judged: half.npy');
});

test('a large mesh is stored in binary with every bit, and then left alone', async () => {
  const values = Array.from({ length: 140_000 }, (_, k) => Math.sin(k));
  const made = project({ files: 'r.vtu', golden: { file: 'g.vtu' } }, { 'r.vtu': line(values) });
  expect((await update(made)).state).toBe('new');
  const { size, ino } = statSync(made.path('g.vtu'));
  expect(size).toBeLessThan(20 * values.length);
  expect(readDataset(made.path('g.vtu')).columns[0].values.every((value, k) => value === values[k])).toBe(true);
  expect([(await update(made)).state, statSync(made.path('g.vtu')).ino]).toEqual(['current', ino]);
});

test('what could not be read back replaces nothing', async () => {
  const files = { r: JSON.stringify({ u: 2, log: 'x'.repeat(1.1e6) }), 'g.csv': 'u\n1\n' };
  const made = project({ files: 'r', golden: { file: 'g.csv' } }, files);
  expect((await update(made)).outcome.summary).toContain('could not be read back');
  expect(made.read('g.csv')).toBe('u\n1\n');
});

const SERIES = '<VTKFile type="Collection"><Collection><DataSet timestep="1" file="p.vtu"/></Collection></VTKFile>';
const series = (names) =>
  project(
    {
      command: sh('cp u.pvd {out}; cp {name}.vtu {out}/p.vtu'),
      sweep: { name: names },
      result: '{out}/u.pvd',
      golden: { file: 'golden/{name}.pvd' },
    },
    { 'u.pvd': SERIES, 'α.vtu': line([1, 2]), 'β.vtu': line([3, 4]) },
  );

test('files whose folders of parts are named alike keep each its own', async () => {
  const made = series(['α', 'β']);
  await update(made);
  made.write('α.vtu', line([5, 6]));
  await update(made);
  expect([(await made.verify())[0].verdict, readdirSync(made.path('golden')).length]).toEqual(['pass', 4]);
});

test('an update waits for another', async () => {
  const made = series(['α', 'β']);
  const reviews = await status(made);
  let accepted;
  await withLocks([{ folder: made.path('golden'), name: 'β.pvd' }], async () => {
    accepted = acceptGolden(reviews);
    await delay(100);
    expect(existsSync(made.path('golden/α.pvd'))).toBe(false);
  });
  await accepted;
  expect((await made.verify())[0].verdict).toBe('pass');
});
