// Files from VTK, meshio and DOLFINx, which fixtures/writers/write.py makes. WRITTEN may name a folder made with --all.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { Mesh } from '../core/dataset.js';
import { parseDataset, readDataset } from '../formats/read.js';
import { measureDataset } from './errors.js';
import { parseExact } from './exact.js';

const folder = process.env.WRITTEN ?? fileURLToPath(new URL('fixtures/writers', import.meta.url));
const names = readdirSync(folder).filter((name) => /\.(?:vt[uikm]|pvd|xdmf)$/.test(name) && !/0{6}/.test(name));
const quoted = ({ skipped = [] }: Mesh): string[] => skipped.map((what) => /"(.*?)"/.exec(what)?.[1] ?? what).sort();
const wholeOf = ({ columns }: Mesh): Record<string, number[]> =>
  Object.fromEntries(columns.filter(({ on }) => !on).map(({ name, values }) => [name, [...values]]));

test.each(names)('%s gives its field, and lists what else it holds', (name) => {
  const data = readDataset(join(folder, name)) as Mesh;
  // The domain has the size 1, so a shift is its own norm.
  const { errors } = measureDataset(
    data,
    'u',
    parseExact('u', `${name.startsWith('curved') ? 'x^2+y' : '1+2*x-3*y+z/2'}+0.25`),
  );
  expect(errors.errorL2).toBeCloseTo(0.25, 10);
  expect(errors.errorH1).toBeCloseTo(0, 9);
  expect(quoted(data)).toEqual(name.startsWith('extras') ? ['UNITS_LABEL', 'status', 'wall'] : []);
  expect(wholeOf(data)).toEqual(/^extras|^drag/.test(name) ? { drag: [1.25, 2.5, -1] } : {});
});

const edited = (name: string, from: string | RegExp, to: string): Mesh => {
  const path = join(folder, name);
  return parseDataset(readFileSync(path, 'utf8').replace(from, to), name, path) as Mesh;
};
const item = (text: string): string => `<DataItem Dimensions="${text.split(' ').length}">${text}</DataItem>`;
const attribute = (centre: string): string => `<Attribute Name="odd" Center="${centre}">${item('7')}</Attribute>`;
const COLLECTION = /CollectionType="Temporal">/;

test.each([
  ['meshio-zlib.vtu', '</Piece>', '<Novel Name="odd">7</Novel>$&'],
  ['meshio-zlib.vtu', '</Cells>', '<DataArray Name="odd" type="Int32">7</DataArray>$&'],
  ['drag-blocks.vtm', '</VTKFile>', '<Novel Name="odd">7</Novel>$&'],
  ['curved-dolfinx-triangle.pvd', '</VTKFile>', '<Novel Name="odd">7</Novel>$&'],
  ['meshio-xml.xdmf', '</Grid>', `<Set Name="odd">${item('7')}</Set>$&`],
  ['meshio-xml.xdmf', '</Grid>', `${attribute('Face')}$&`],
  ['meshio-xml.xdmf', '</Attribute>', '<DataItem Name="odd" Dimensions="1">7</DataItem>$&'],
  ['meshio-series.xdmf', '</Domain>', '<Information Name="odd" Value="7"/>$&'],
  ['meshio-series.xdmf', COLLECTION, `$&${attribute('Node')}`],
])('%s lists what is added at %s: %s', (name, from, to) => {
  expect(quoted(edited(name, from, to))).toEqual(['odd']);
});

test("an XDMF collection's own attribute is read", () => {
  expect(wholeOf(edited('meshio-series.xdmf', COLLECTION, `$&${attribute('Grid')}`))).toEqual({ odd: [7] });
});

const DATASET = 'dolfinx-triangle-hdf5.h5:/Mesh/mesh/geometry';
const hdf = (sizes: string, part = ''): string =>
  `<DataItem Format="HDF" Dimensions="${sizes}">${DATASET}${part}</DataItem>`;

test.each([
  [`<DataItem ItemType="Function" Function="JOIN($0, 0*$0, -2*$1)">${item('1')}${item('3')}</DataItem>`, [1, 0, -6]],
  ['<xi:include xpointer="element(/1/1/1/1/1/1)"/>', [7]],
  [hdf('2', '|2 0:1 1:1 2:6 2'), [0.5, 1]],
  [`<DataItem ItemType="HyperSlab">${item('2 0 1 1 1 2')}${hdf('3 2')}</DataItem>`, [0.5, 1]],
])('XDMF gives the values of %s', (data, values) => {
  const own = `<Information><Information>${item('7')}</Information></Information>`;
  const text = `$&${own}<Attribute Name="odd" Center="Grid">${data}</Attribute>`;
  expect(wholeOf(edited('meshio-xml.xdmf', /<Grid [^>]*>/, text))).toEqual({ odd: values });
});

test('an XDMF topology with an order of its own is refused', () => {
  expect(() => edited('meshio-xml.xdmf', '<Topology', '$& Order="0 1 3 2"')).toThrow(/has an Order of its own/);
});
