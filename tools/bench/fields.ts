// `compare` and `field` on large results, beside meshio and NumPy.
import { join } from 'node:path';
import { range } from '../../solver/linalg/vector.js';
import type { Table } from '../../verification/core/results.js';
import { median, ours, python, type Sample } from './process.js';

export function fieldTable(folder: string, runs: number): Table {
  python('compare_meshio.py', ['make', folder]);
  const rows = ['same', 'renumbered'].map((name) => {
    const files = [name, 'golden'].map((each) => join(folder, `${each}.vtu`));
    const pairs = range(runs).map(() => [ours(['compare', ...files]), python('compare_meshio.py', files)]);
    const [own, other] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    const figures = (['seconds', 'mebibytes'] as const).flatMap((of) => [
      median(own, of),
      median(other, of),
      median(own, of) / median(other, of),
    ]);
    return [name, ...figures.map((figure) => figure.toPrecision(3))];
  });
  return {
    title: 'A million points, against meshio',
    columns: ['mesh', 'seconds', 'peer seconds', 'ratio', 'MiB', 'peer MiB', 'ratio'],
    rows,
  };
}

const AGREEMENT = 1e-3;

export function checkAgreement(own: Sample, other: Sample): void {
  const [errors, expected] = [own, other].map(({ output }) => JSON.parse(output) as Record<string, number>);
  for (const [name, value] of Object.entries(expected))
    if (!(Math.abs(errors[name] / value - 1) <= AGREEMENT))
      throw new Error(`${name} disagrees: ${errors[name]} against ${value}`);
}

export function errorsTable(folder: string, runs: number): Table {
  python('make_fields.py', [folder]);
  const [grid, triangles] = ['grid.nc', 'triangles.vtu'].map((name) => join(folder, name));
  const field = (file: string, exact: string): Sample =>
    ours(['field', file, '--name', 'u', '--exact', exact, '--json']);
  const cases: Record<string, () => Sample> = {
    '128³ grid': () => field(grid, 'sin(2*x + y*z)*exp(z/2)'),
    '128³ grid, in NumPy': () => python('field_numpy.py', [grid]),
    '128³ grid, against sin(xyz)': () => field(grid, 'sin(x*y*z)'),
    'a million triangles': () => field(triangles, 'sin(2*x + y)*exp(1/2)'),
  };
  const rounds = range(runs).map(() => Object.values(cases).map((run) => run()));
  checkAgreement(rounds[0][0], rounds[0][1]);
  const rows = Object.keys(cases).map((name, k) => {
    const samples = rounds.map((round) => round[k]);
    return [name, median(samples, 'seconds').toFixed(2), median(samples, 'mebibytes').toFixed(0)];
  });
  return { title: 'Errors of a field', columns: ['case', 'seconds', 'MiB'], rows };
}
