// The solver in 2D, and how a flow's cost is set beside that of FEniCSx.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Cell, Table } from '../../verification/core/results.js';
import { formatGmsh } from '../../verification/formats/gmsh/write.js';
import { buildMesh } from '../../verification/nudging/random/meshes.js';
import { phaseTable } from './phases.js';
import { hasPeer, median, ours, python, repeated, type Sample, warm } from './process.js';

const PEER = 'table1_fenicsx.py';
const LADDER = [2, 4, 8, 16, 32, 64];
/** The peer stops its iteration at a relative 1e-11, which shows in the sixth digit of an error. */
const AGREEMENT = 1e-4;

export const run = (name: string, ...settings: string[]): string[] => [
  ...['run', `examples/cases/${name}.json`, '--jobs', '1', '--json'],
  ...settings.flatMap((setting) => ['--set', setting]),
];
const table1 = (n: number, steps: number[], ...settings: string[]): string[] => [
  ...run('table1', `mesh.square=${n}`, `nudging.cells.square=${n}`, ...settings),
  ...['--sweep', `time.steps=${steps.join(',')}`],
];
export const cost = (samples: Sample[]): Cell[] => [
  median(samples, 'seconds').toFixed(2),
  median(samples, 'mebibytes').toFixed(0),
];

export const AGAINST_PEER = ['seconds', 'MiB', 'peer seconds', 'peer MiB', 'faster', 'smaller', 'errors differ by'];

/** The peer prints "steps,error" for each solve. It throws if the errors are not ours. */
export function versusPeer(own: Sample[], other: Sample[]): Cell[] {
  const expected = other[0].output
    .trim()
    .split('\n')
    .map((line) => Number(line.split(',')[1]));
  const errors = ([JSON.parse(own[0].output)].flat() as { errorL2: number }[]).map(({ errorL2 }) => errorL2);
  const gap = Math.max(...errors.map((error, k) => Math.abs(error / expected[k] - 1)));
  if (!(gap <= AGREEMENT)) throw new Error(`The errors disagree: ${errors.join(' ')} against ${expected.join(' ')}`);
  const ratio = (of: 'seconds' | 'mebibytes'): string => `${(median(other, of) / median(own, of)).toFixed(1)}×`;
  return [...cost(own), ...cost(other), ratio('seconds'), ratio('mebibytes'), gap.toExponential(0)];
}

export function yardstickTable(runs: number): Table {
  if (!hasPeer()) {
    console.log("The peer is not installed: it needs Debian's python3-dolfinx and libopenblas0-pthread.");
    return {
      title: 'Yardstick',
      columns: ['seconds', 'MiB'],
      rows: repeated(runs, () => ours(table1(32, LADDER))).map(cost),
    };
  }
  const row = (label: string, n: number, steps: number[]): Cell[] => {
    warm(PEER, [2, ...steps].map(String));
    const [own, other] = repeated(
      runs,
      () => ours(table1(n, steps)),
      () => python(PEER, [n, ...steps].map(String)),
    );
    return [label, ...versusPeer(own, other)];
  };
  return {
    title: 'Against FEniCSx',
    columns: ['problem', ...AGAINST_PEER],
    rows: [row('yardstick: n = 32, 126 steps', 32, LADDER), row('n = 100, 16 steps', 100, [16])],
  };
}

export const yardstickPhases = (): Table => phaseTable(table1(32, LADDER));

export function growthTable(runs: number): Table {
  const rows = [16, 32, 64, 100].map((n) => {
    const [samples] = repeated(runs, () => ours(table1(n, [16])));
    return [n, (JSON.parse(samples[0].output) as { dofs: number }[])[0].dofs, ...cost(samples)];
  });
  return { title: 'Growth, at 16 steps', columns: ['n', 'unknowns', 'seconds', 'MiB'], rows };
}

export function othersTable(folder: string, runs: number): Table {
  const gmsh = join(folder, 'delaunay.msh');
  writeFileSync(gmsh, formatGmsh(buildMesh(2, { kind: 'unstructured', n: 32, shuffled: true, variant: 1 })));
  const delaunay = ['mesh', 'nudging.cells'].map((key) => `${key}=${JSON.stringify({ gmsh })}`);

  const cases: Record<string, string[]> = {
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
  const rows = Object.entries(cases).map(([label, args]) => [label, ...cost(repeated(runs, () => ours(args))[0])]);
  return { title: 'Other cases', columns: ['case', 'seconds', 'MiB'], rows };
}
