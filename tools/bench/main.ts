// `npm run bench [-- --runs N --fields --large]`: nudgecheck beside meshio and tuned FEniCSx. docs/performance.md has the method and the figures.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { tableToText } from '../../reports/tables/plain.js';
import { range } from '../../solver/linalg/vector.js';
import { formatGmsh } from '../../verification/formats/gmsh/write.js';
import { buildMesh } from '../../verification/nudging/random/meshes.js';
import type { Cell, Table } from '../../verification/core/results.js';
import { errorsTable, fieldTable } from './fields.js';
import { largeTable } from './large.js';
import { phaseTable } from './phases.js';
import { hasPeer, isPinned, median, ours, peer, type Sample } from './process.js';

const LADDER = [2, 4, 8, 16, 32, 64];
/** The peer stops its iteration at a relative 1e-11, which shows in the sixth digit of an error. */
const AGREEMENT = 1e-4;

const { values: flags } = parseArgs({
  options: { runs: { type: 'string', default: '3' }, fields: { type: 'boolean' }, large: { type: 'boolean' } },
});
const runs = Number(flags.runs);
if (!(Number.isInteger(runs) && runs > 0)) throw new Error('--runs takes a whole number above 0.');

const run = (name: string, ...settings: string[]): string[] => [
  ...['run', `examples/cases/${name}.json`, '--jobs', '1', '--json'],
  ...settings.flatMap((setting) => ['--set', setting]),
];
const table1 = (n: number, steps: number[], ...settings: string[]): string[] => [
  ...run('table1', `mesh.square=${n}`, `nudging.cells.square=${n}`, ...settings),
  ...['--sweep', `time.steps=${steps.join(',')}`],
];
const cost = (samples: Sample[]): Cell[] => [
  median(samples, 'seconds').toFixed(2),
  median(samples, 'mebibytes').toFixed(0),
];
const repeat = (args: string[]): Sample[] => range(runs).map(() => ours(args));
const show = (table: Table): void => console.log(`\n${table.title}\n${tableToText(table)}`);

function versusPeer(label: string, n: number, steps: number[]): Cell[] {
  const pairs = range(runs).map(() => [ours(table1(n, steps)), peer(n, steps)]);
  const [own, other] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const expected = other[0].output
    .trim()
    .split('\n')
    .map((line) => Number(line.split(',')[1]));
  const errors = (JSON.parse(own[0].output) as { errorL2: number }[]).map(({ errorL2 }) => errorL2);
  const gap = Math.max(...steps.map((_, k) => Math.abs(errors[k] / expected[k] - 1)));
  if (!(gap <= AGREEMENT)) throw new Error(`The errors disagree: ${errors.join(' ')} against ${expected.join(' ')}`);
  const ratio = (of: 'seconds' | 'mebibytes'): string => `${(median(other, of) / median(own, of)).toFixed(1)}×`;
  return [label, ...cost(own), ...cost(other), ratio('seconds'), ratio('mebibytes'), gap.toExponential(0)];
}

console.log(
  `${cpus()[0]?.model}, Node ${process.version}; medians of ${runs} whole processes, ${isPinned ? 'pinned to one core' : 'not pinned (no taskset)'}`,
);
const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
if (flags.large) {
  if (!hasPeer('h5py, netCDF4')) throw new Error("--large needs Debian's python3-h5py and python3-netcdf4.");
  show(largeTable(folder));
  process.exit();
}
if (hasPeer('meshio')) show(fieldTable(folder, runs));
else console.log("The peer for fields is not installed: it needs Debian's python3-meshio.");
if (hasPeer('meshio, netCDF4')) show(errorsTable(folder, runs));
else console.log("The peer for errors is not installed: it needs Debian's python3-meshio and python3-netcdf4.");
if (flags.fields) process.exit();

if (hasPeer()) {
  // Its first run compiles its forms.
  peer(4, [2]);
  show({
    title: 'Against FEniCSx',
    columns: ['problem', 'seconds', 'MiB', 'peer seconds', 'peer MiB', 'faster', 'smaller', 'errors differ by'],
    rows: [versusPeer('yardstick: n = 32, 126 steps', 32, LADDER), versusPeer('n = 100, 16 steps', 100, [16])],
  });
} else {
  console.log("The peer is not installed: it needs Debian's python3-dolfinx and libopenblas0-pthread.");
  show({ title: 'Yardstick', columns: ['seconds', 'MiB'], rows: [cost(repeat(table1(32, LADDER)))] });
}

show(phaseTable(table1(32, LADDER)));

show({
  title: 'Growth, at 16 steps',
  columns: ['n', 'unknowns', 'seconds', 'MiB'],
  rows: [16, 32, 64, 100].map((n) => {
    const samples = repeat(table1(n, [16]));
    return [n, (JSON.parse(samples[0].output) as { dofs: number }[])[0].dofs, ...cost(samples)];
  }),
});

const gmsh = join(folder, 'delaunay.msh');
writeFileSync(gmsh, formatGmsh(buildMesh(2, { kind: 'unstructured', n: 32, shuffled: true, variant: 1 })));
const delaunay = ['mesh', 'nudging.cells'].map((key) => `${key}=${JSON.stringify({ gmsh })}`);

const OTHERS: Record<string, string[]> = {
  'yardstick with CNLE': table1(32, LADDER, 'scheme=cnle'),
  'yardstick with ν = 0.001': table1(32, LADDER, 'viscosity=0.001'),
  'yardstick with 4 × 4 observation cells': table1(32, LADDER, 'nudging.cells.square=4'),
  'yardstick with u = (cos yt, sin xt)': table1(32, LADDER, 'truth.velocity=["cos(y*t)","sin(x*t)"]'),
  'yardstick on a shuffled Delaunay mesh': table1(32, LADDER, ...delaunay),
  'steady cavity twin, n = 16, Ra = 10⁴': run('double-pane'),
  'steady cavity twin, n = 16, Ra = 10⁶': run('double-pane', 'cavity.rayleigh=1e6'),
  'steady cube, n = 12': run('rotating-cube', 'mesh.cube=12'),
  '--help': ['--help'],
};
show({
  title: 'Other cases',
  columns: ['case', 'seconds', 'MiB'],
  rows: Object.entries(OTHERS).map(([label, args]) => [label, ...cost(repeat(args))]),
});
