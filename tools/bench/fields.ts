// `compare` on a million points, beside meshio and NumPy.
import { join } from 'node:path';
import { range } from '../../solver/linalg/vector.js';
import type { Table } from '../../verification/core/results.js';
import { median, ours, python } from './process.js';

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
