import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datasetOfBytes } from './read.js';
import { formatVtu } from './vtk/write.js';
import { SQUARE, vtuBytes } from './vtk/vtu.testkit.js';

const read = (bytes) => datasetOfBytes(Buffer.from(bytes), 'a.vtu');
const ENCODINGS = ['inline', 'joint', 'base64', 'raw'].flatMap((format) =>
  [false, true].flatMap((zlib) =>
    ['UInt32', 'UInt64'].flatMap((header) => [true, false].map((little) => ({ format, zlib, header, little }))),
  ),
);

test.each([{ format: 'ascii' }, ...ENCODINGS])('two pieces and an empty one are read from %j', (encoding) => {
  const { grid, columns } = read(vtuBytes([SQUARE, { points: [], cells: [], u: [], c: [] }, SQUARE], encoding));
  expect([...grid.points]).toEqual([...SQUARE.points, ...SQUARE.points]);
  expect([...grid.connectivity]).toEqual([0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7]);
  expect([[...grid.offsets], [...grid.types], grid.single]).toEqual([[0, 3, 6, 9, 12], [5, 5, 5, 5], true]);
  expect(columns.map(({ name, on, values }) => [name, on, ...values])).toEqual([
    ['u', 'points', ...SQUARE.u, ...SQUARE.u],
    ['c', 'cells', 7, 8, 7, 8],
  ]);
});

test('what formatVtu writes reads back exactly, also as UTF-16', () => {
  const fields = [{ name: 'a<&"b', components: 2, values: [0.1, 1 / 3, -2e-200, 4, 5, 6] }];
  const text = formatVtu({ dim: 2, points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2], nodesPerCell: 3, fields });
  for (const { grid, columns } of [read(text), read(Buffer.from(`\uFEFF${text}`, 'utf16le'))]) {
    expect([[...grid.points], [...grid.types]]).toEqual([[0, 0, 0, 1, 0, 0, 0, 1, 0], [5]]);
    expect(columns).toMatchObject([{ name: 'a<&"b', values: Float64Array.of(0.1, 1 / 3, 0, -2e-200, 4, 0, 5, 6, 0) }]);
  }
});

const ascii = vtuBytes([SQUARE]).toString();
const packed = vtuBytes([SQUARE], { format: 'inline', zlib: true }).toString();
const bomb = deflateSync(Buffer.alloc(1e7));

test.each([
  [/cut short/, ascii.slice(0, -40)],
  [/cut short/, vtuBytes([SQUARE], { format: 'raw' }).subarray(0, -40)],
  [/DOCTYPE/, ascii.replace('<VTKFile', '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile')],
  [/undefined entity/, ascii.replace('0.5', '&b;')],
  [/"u" has 3 values, but 4/, ascii.replace('0.5 ', '')],
  [/"u" has 5 values, but 4/, ascii.replace('0.5 ', '0.5 1 ')],
  [/"u" holds "half"/, ascii.replace('0.5', 'half')],
  [/cell with point 4/, ascii.replace('0 2 3', '0 2 4')],
  [/offsets that do not rise/, ascii.replace('>3 6<', '>6 3<')],
  [/40,000,000 values/, packed.replace('Points="4"', 'Points="4000000000"')],
  [/declares 48 bytes, but 60/, packed.replace('Points="4"', 'Points="5"')],
  [/does not unpack to its 32 bytes/, vtuBytes([SQUARE], { format: 'raw', zlib: true, deflate: () => bomb })],
  [/vtkZstdDataCompressor/, packed.replace('ZLib', 'Zstd')],
  [/does not unpack/, packed.replace('ZLib', 'LZMA')],
  [/does not unpack/, packed.replace('ZLib', 'LZ4')],
  [/levels of nesting/, `<VTKFile>${'<a>'.repeat(100)}`],
  [/holds a VTK Table/, ascii.replaceAll('UnstructuredGrid', 'Table')],
  [/ASCII or BINARY/, '# vtk DataFile Version 3.0\n'],
  [/"u" is repeated/, ascii.replace(/<PointData>.*<\/PointData>/, '$&$&')],
])('refusal: %s', (message, bytes) => expect(() => read(bytes)).toThrow(message));

test('a damaged file is either read or refused as bad input', () => {
  const edits = fc.array(fc.tuple(fc.nat(4999), fc.constantFrom(0, 1, 255, ...Buffer.from('019-=<"A '))), {
    maxLength: 3,
  });
  fc.assert(
    fc.property(fc.constantFrom({}, ...ENCODINGS), edits, (encoding, changes) => {
      const bytes = vtuBytes([SQUARE], encoding);
      for (const [at, byte] of changes) bytes[bytes.length - 1 - (at % bytes.length)] = byte;
      try {
        read(bytes);
      } catch (error) {
        if (error.name !== 'InputError') throw error;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a wrong length before plain data, as GetFEM writes, counts only if the data do not fit', () => {
  const withValues = (...values) => {
    const encoded = Buffer.from(Float32Array.of(values.length, ...values).buffer).toString('base64');
    return ascii.replace(
      /<DataArray[^>]*Name="u"[^<]*/,
      `<DataArray type="Float32" Name="u" format="binary">${encoded}`,
    );
  };
  expect([...read(withValues(1, 2, 3, 4)).columns[0].values]).toEqual([1, 2, 3, 4]);
  expect(() => read(withValues(1, 2, 3, 4, 5))).toThrow(/but 16 are needed/);
});
