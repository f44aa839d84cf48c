import { cpSync, existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compareOutcome } from '../compare/compare.js';
import { fixture, measured, read, WAVE } from '../fields/fields.testkit.js';
import { readDataset } from '../formats/read.js';
import { acceptGolden, reviewGolden } from '../golden/review.js';
import { openSession } from '../runner/session.js';
import { loadSuite } from './load.js';
import { evaluated, project } from './suite.testkit.js';

const copying = (folder, result) => ({ command: ['cp', '-r', `${folder}/.`, '{out}'], result: `{out}/${result}` });
async function update({ suite }) {
  const reviews = await reviewGolden(openSession(loadSuite(suite), { suite }), { jobs: 1 });
  await acceptGolden(reviews);
  return reviews.map(({ state, outcome }) => (state === 'refused' ? outcome.summary : state));
}
const ladder = (files, order) => evaluated({ field: { name: 'u', exact: WAVE }, order }, ...files.map(read));

test('errorNodal fails a closure that errorL2 hides, and a suite warns of it', async () => {
  expect(
    ladder(
      [4, 8, 16].map((n) => `right/${n}.vtu`),
      { expect: 2 },
    ).outcome.verdict,
  ).toBe('pass');
  expect(
    ladder(
      [8, 16, 32].map((n) => `closure/${n}/u.vtu`),
      { expect: 2 },
    ).outcome.summary,
  ).toMatch(/but the stored values do not/);
  const check = {
    ...copying(fixture('closure'), '{n}/u.vtu'),
    sweep: { n: [8, 16, 32] },
    field: { name: 'u', exact: WAVE },
  };
  const [part] = await project({ ...check, order: { of: 'errorL2', against: 'h', expect: 2 } }).verify();
  expect(part).toMatchObject({ verdict: 'pass', warnings: [expect.stringMatching(/order of errorNodal/)] });
});

test.each([
  { name: 'u', exact: WAVE },
  { pde: '-laplacian(u)', define: { u: WAVE } },
])('errorH1 passes with a warning where the stored values gain no order on it: %j', (field) => {
  const judged = (files) => evaluated({ field, order: { of: 'errorH1', expect: 1 } }, ...files.map(read)).outcome;
  expect(judged([8, 16, 32].map((n) => `closure/${n}/u.vtu`)).warnings).toEqual([expect.stringMatching(/nodal/)]);
  const { verdict, warnings } = judged([4, 8, 16].map((n) => `right/${n}.vtu`));
  expect([verdict, warnings]).toEqual(['pass', undefined]);
});

test('a hint blames the cells for the order that they cap', () => {
  const { outcome } = ladder(
    [4, 8, 16].map((n) => `right/${n}.vtu`),
    { expect: 4 },
  );
  expect(outcome.hint).toMatch(/caps the order of errorL2 at 2/);
});

test('each copy of a shared point is held against the serial run, and no ghost is', () => {
  const serial = read('dolfinx-serial/u.pvd');
  const count = read('dolfinx-two-ranks/u.pvd').grid.points.length / 3;
  const verdicts = Array.from({ length: count }, (_, point) => {
    const pieces = read('dolfinx-two-ranks/u.pvd');
    pieces.columns.find(({ name }) => name === 'u').values[point] += 1;
    return compareOutcome(pieces, serial).verdict;
  });
  const { items } = measured('dolfinx-two-ranks/u.pvd', '0').samples;
  expect(verdicts.flatMap((verdict, point) => (verdict === 'fail' ? point : []))).toEqual([...items]);
  expect(compareOutcome(serial, read('dolfinx-two-ranks/u.pvd')).verdict).toBe('pass');
});

test('ignore can name either field of one name', () => {
  const [actual, golden] = [0, 1].map(() => read('openfoam/VTK/case_3.vtm'));
  actual.columns.find(({ name, on }) => name === 'T' && on === 'points').values[3] += 1;
  const verdicts = ['T (points)', 'T (cells)'].map(
    (name) => compareOutcome(actual, golden, { ignore: [name] }).verdict,
  );
  expect(verdicts).toEqual(['pass', 'fail']);
});

test.each([
  ['dolfinx-two-ranks', 'u.pvd', 'u.pvd'],
  ['dolfinx-two-ranks', 'u.pvd', 'u.vtu'],
  ['dolfinx-xdmf', 'u.xdmf', 'u.xdmf'],
  ['openfoam/VTK', 'case.vtm.series', 'a b.series'],
  ['openfoam/VTK', 'case_3.vtm', 'u.vtu'],
  ['written', 'polyhedra.vtk', 'u.vtu'],
  ['written', 'series.xdmf', 'u.xdmf'],
  ['written', 'series.npz', 'u.npz'],
  ['written', 'vtk.e', 'u.e'],
])('golden update keeps %s/%s as %s', async (folder, result, file) => {
  const made = project({ ...copying(fixture(folder), result), golden: { file: `golden/${file}` } });
  expect([await update(made), await update(made)]).toEqual([['new'], ['current']]);
  expect(compareOutcome(read(`${folder}/${result}`), readDataset(made.path(`golden/${file}`))).verdict).toBe('pass');
});

test('every time of a series is compared, and an update replaces all its parts', async () => {
  const entries = (times) => times.map((time, k) => `<DataSet timestep="${time}" file="${k}.vtu"/>`).join('');
  const pvd = (...times) => `<VTKFile type="Collection"><Collection>${entries(times)}</Collection></VTKFile>`;
  const made = project({ ...copying('run', 'u.pvd'), golden: { file: 'golden/u.pvd' } }, { 'run/u.pvd': pvd(0, 1) });
  for (const k of [0, 1]) cpSync(fixture('right/4.vtu'), made.path(`run/${k}.vtu`));
  await update(made);
  const [, parts] = readdirSync(made.path('golden')).sort();
  made.write('run/u.pvd', pvd(0, 1.5));
  expect((await made.verify())[0].summary).toMatch(/has the time 1.5 where/);
  made.write('run/u.pvd', pvd(0, 1));
  cpSync(fixture('right/8.vtu'), made.path('run/0.vtu'));
  expect((await made.verify())[0].summary).toMatch(/^at t = 0, the meshes differ/);
  expect(await update(made)).toEqual(['changed']);
  expect([existsSync(made.path(`golden/${parts}`)), (await made.verify())[0].verdict]).toEqual([false, 'pass']);
});

test('an update refuses NaN in a file that it would copy, and a series as one VTU file', async () => {
  const of = (result, file) => update(project({ ...copying(fixture('written'), result), golden: { file } }));
  expect(await of('packed-4.nc', 'u.nc')).toEqual([expect.stringMatching(/blown is NaN/)]);
  expect(await of('series.xdmf', 'u.vtu')).toEqual([expect.stringMatching(/has 3 times/)]);
});

test('a golden file of errors need not have the newer ones', async () => {
  const { errorL2, errorMax, h } = measured('right/4.vtu', WAVE).errors;
  const check = {
    ...copying(fixture('right'), '4.vtu'),
    field: { name: 'u', exact: WAVE },
    golden: { file: 'e.json' },
  };
  const [part] = await project(check, { 'e.json': JSON.stringify({ errorL2, errorMax, h }) }).verify();
  expect(part.verdict).toBe('pass');
});

test('a failed order carries its diagnosis, its map and its orders by region', async () => {
  const field = { pde: '-c*laplacian(u)', define: { u: WAVE } };
  const check = { ...copying(fixture('closure'), '{n}/u.vtu'), set: { c: 2 }, sweep: { n: [8, 16, 32] }, field };
  const [part] = await project({ ...check, order: { of: 'errorNodal', against: 'h', expect: 2 } }).verify();
  expect(part.hint).toMatch(/^Diagnosis \(boundary\).* x = 1\./);
  expect(part.plots.at(-1).panels[0].marks[0][0]).toBe(1);
  expect(part.tables.at(-1).title).toBe('Near the boundary and inside');
});

test('a failed comparison shows the difference of fields, or both columns', async () => {
  const ofMesh = { ...copying(fixture('right'), '16.vtu'), golden: { file: fixture('closure/16/u.vtu') } };
  const ofTable = { id: 'b', command: ['printf', 'x,u\\n0,1\\n1,3\\n'], golden: { file: 'u.csv' } };
  const [mesh, table] = await project([ofMesh, ofTable], { 'u.csv': 'x,u\n0,1\n1,2\n' }).verify();
  expect(mesh.plots[0]).toMatchObject({ kind: 'map', quantity: 'difference of u' });
  expect(table.plots[0].series.map(({ points }) => points[1])).toEqual([
    [1, 2],
    [1, 3],
  ]);
});
