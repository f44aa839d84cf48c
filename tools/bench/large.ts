// Files that are read in parts.
import { join } from 'node:path';
import type { Table } from '../../verification/core/results.js';
import { checkAgreement } from './fields.js';
import { ours, python, type Sample } from './process.js';

export function largeTable(folder: string): Table {
  python('make_large.py', [folder]);
  const at = (name: string): string => join(folder, name);
  const field = (file: string, name: string, exact: string, ...flags: string[]): Sample =>
    ours(['field', at(file), '--name', name, '--exact', exact, '--json', ...flags]);
  const own = field('five.nc', 'u', 'sin(2*x + y*z)*exp(z/2)');
  const peer = python('field_numpy.py', [at('five.nc')]);
  checkAgreement(own, peer);
  const samples = {
    'field, one of five variables of 256³': own,
    'the same in NumPy': peer,
    'compare, two such files': ours(['compare', at('five.nc'), at('five-golden.nc')]),
    'field, 81 values in 1 MB': field('small.h5', 'u', 'x', '--grid', 'y,x'),
    'field, 81 values in 4 GB': field('huge.h5', 'u', 'x', '--grid', 'y,x'),
    'field, the last of 5,000 times': field('series.nc', 'u', 'x + t'),
    'field, one of 2,000 variables': field('many.nc', 'u7', 'x'),
    'compare, 2,000 variables': ours(['compare', at('many.nc'), at('many.nc')]),
  };
  const rows = Object.entries(samples).map(([name, { seconds, mebibytes }]) => [
    name,
    seconds.toFixed(1),
    mebibytes.toFixed(0),
  ]);
  return { title: 'Large files, in single runs', columns: ['case', 'seconds', 'MiB'], rows };
}
