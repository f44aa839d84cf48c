import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runCases } from './action.js';
import { openFolder } from './files.js';

const CASE = 'examples/cases/time-order.json';
let folder, stdout, stderr;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'run-'));
  [stdout, stderr] = ['', ''];
  vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((stdout += text)));
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((stderr += text)));
  vi.spyOn(console, 'error').mockImplementation((text) => void (stderr += text));
});
afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

async function run(options) {
  stdout = '';
  await runCases(CASE, { set: ['mesh.square=2', 'time.steps=2'], jobs: 1, ...options });
  return options.json ? JSON.parse(stdout) : stdout;
}
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');

test('one case prints its measurements, as JSON or as lines', async () => {
  const result = await run({ json: true });
  expect(result).toMatchObject({ dofs: 186, errorL2: expect.any(Number), errorH1: expect.any(Number) });
  expect(Number(/^errorL2 +(\S+)$/m.exec(await run({}))[1]) / result.errorL2).toBeCloseTo(1, 6);
});

test('sweeps advance together, and give the same on any number of jobs', async () => {
  const sweep = ['time.steps=2,4', 'scheme=cnle,bdf2'];
  const entries = await run({ sweep, json: true });
  expect(entries).toMatchObject([
    { 'time.steps': 2, scheme: 'cnle', ...(await run({ json: true })) },
    { 'time.steps': 4, scheme: 'bdf2' },
  ]);
  expect(await run({ sweep, json: true, jobs: 2 })).toEqual(entries);
  expect(await run({ sweep })).toMatch(/^time.steps +scheme +dofs.*\n +2 +cnle +186.*\n +4 +bdf2 +186/);
});

test.each([
  [['time.steps=2,4,-1'], /time.steps: must be at least 1/],
  [['time.steps=2,,4'], /value is missing/],
  [['time.steps=2,4', 'viscosity=1'], /advance together/],
  [['viscosity=1', 'viscosity=2'], /swept twice/],
])('the sweep %j is refused before any solve', async (sweep, message) => {
  await expect(run({ sweep })).rejects.toThrow(message);
  expect(stdout + stderr).toBe('');
});

test('--out has a folder for each value, and keeps the files of others', async () => {
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  const entries = await run({ sweep: ['omitted.omega=-1,1'], json: true, out: folder });
  expect(JSON.parse(read('result.json'))).toEqual(entries);
  expect(JSON.parse(read('omitted-omega-minus-1', 'result.json'))).toEqual(entries[0]);
  expect(read('sweep.csv')).toMatch(/omitted.omega,dofs.*\s+-1,186/);
  await run({ out: folder });
  expect(existsSync(join(folder, 'sweep.csv'))).toBe(false);
  expect(read('notes.txt')).toBe('mine');
});

test('a grid runs the sweep at each point, and draws a curve for each', async () => {
  const grid = ['scheme=cnle,bdf2', 'nudging.chi=1,10'];
  const entries = await run({ grid, sweep: ['time.steps=1,2'], json: true, out: folder });
  expect(entries.map((entry) => Object.values(entry).slice(0, 3).join(' ')).slice(0, 5)).toEqual([
    'cnle 1 1',
    'cnle 1 2',
    'cnle 10 1',
    'cnle 10 2',
    'bdf2 1 1',
  ]);
  expect(read('sweep.svg').match(/scheme = \w+, χ = \d+/g)).toHaveLength(4);
  expect(read('sweep.tex').match(/^ +(cnle|bdf2) +&/gm)).toHaveLength(8);
  await expect(run({ grid, sweep: ['scheme=cnle'] })).rejects.toThrow('swept twice');
  const wide = [...'abcde'].map((key) => `${key}=1,2,3,4,5,6,7`);
  await expect(run({ grid: wide })).rejects.toThrow('16807 runs are past the limit');
});

test('a smaller sweep leaves no result of the larger one, and no other run is touched', async () => {
  await run({ out: join(folder, 'apart') });
  await run({ sweep: ['time.steps=1,2,3'], out: folder });
  writeFileSync(join(folder, 'time-steps-2', 'notes.txt'), 'mine');
  await run({ sweep: ['time.steps=1'], out: folder });
  const paths = ['time-steps-1/result.json', 'time-steps-2/result.json', 'time-steps-3', 'apart/result.json'];
  expect(paths.map((path) => existsSync(join(folder, path)))).toEqual([true, false, false, true]);
  expect(read('time-steps-2', 'notes.txt')).toBe('mine');
});

test('a failed solve names its value, prints no number and leaves no earlier result', async () => {
  await run({ out: folder });
  const failure = { name: 'SolveError', message: expect.stringMatching(/^truth.velocity.0=1\/y: /) };
  await expect(
    run({ sweep: ['truth.velocity.0=1/y'], set: ['truth.velocity=[0,0]'], out: folder }),
  ).rejects.toMatchObject(failure);
  expect(stdout).toBe('');
  expect(existsSync(join(folder, 'result.json'))).toBe(false);
});

test('--out writes the history, each plot and the fields', () => {
  const axis = { label: 't', scale: 'linear' };
  const rows = [
    [0, 1],
    [1, 0.5],
  ];
  openFolder(folder, [[]], []).writeSolution(
    0,
    {},
    {
      history: { title: 'History', columns: ['t', 'errorL2'], rows },
      plots: { decay: { kind: 'lines', title: 'Decay', x: axis, y: axis, series: [{ label: 'e', points: rows }] } },
      fields: { dim: 2, points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2], nodesPerCell: 3, fields: [] },
    },
  );
  expect(read('history.csv')).toMatch(/t,errorL2\s+0,1\s+1,0.5/);
  expect(read('decay.svg')).toMatch(/<svg.*Decay/s);
  expect(read('fields.vtu')).toContain('NumberOfPoints="3"');
});

test.each([1, 2])('an unstable run of a sweep says so, with %i jobs', async (jobs) => {
  const set = ['element=taylor-hood', 'mesh.square=8', 'scheme=bdf2', 'time={"end":15,"steps":30}'];
  await runCases('examples/cases/lid.json', { set, sweep: ['viscosity=1e-4,0.1'], jobs, json: true });
  expect(stderr.match(/viscosity=[\d.]+(?=: the run is unstable at step \d+)/g)).toEqual(['viscosity=0.0001']);
  expect(stderr).toMatch(/shorter time step, or in 2D the element scott-vogelius/);
  expect(JSON.parse(stdout)).toHaveLength(2);
});

test('a seam of doubled nodes is solved as a slit, with a warning', async () => {
  const nodes = ['0 0', '1 0', '1 1', '0 1', '0.5 0.5', '0 0'].map((node, k) => `${k + 1} ${node} 0\n`).join('');
  const cells = ['1 2 5', '2 3 5', '3 4 5', '4 6 5'].map((cell, k) => `${k + 1} 2 0 ${cell}\n`).join('');
  const path = join(folder, 'slit.msh');
  writeFileSync(
    path,
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n${nodes}$EndNodes\n$Elements\n4\n${cells}$EndElements\n`,
  );
  await run({ set: [`mesh.gmsh=${path}`, 'time.steps=2'] });
  expect(stderr).toMatch(/slit\.msh: .*doubled near \(0\.25, 0\.25\)/);
});
