import { describe, expect, test } from 'vitest';
import { type Dataset, datasetRows, exactInteger, onlyTable, type ReadOptions } from '../core/dataset.js';
import { parseData } from './document/syntax.js';
import { datasetOfBytes } from './read.js';

const read = (text: string, options?: ReadOptions) => datasetOfBytes(Buffer.from(text), 'f', undefined, options);
const valuesOf = (data: Dataset) => Object.fromEntries(data.columns.map(({ name, values }) => [name, [...values]]));
const tablesOf = (data: Dataset) => [data, ...(data.furtherTables ?? [])].map(valuesOf);
const footerOf = (data: Dataset) =>
  Object.fromEntries((data.footer ?? []).map(({ name, values }) => [name, values[0]]));

describe('what other programs print', () => {
  const xu = { x: [0, 1], u: [2, 3] };
  test.each([
    ['Tecplot', 'TITLE = "t"\nVARIABLES = "x", "u"\nZONE T="p1", I=2, F=POINT\n0 2\n1 3', xu],
    ['Tecplot on more lines', 'VARIABLES = "x"\n"u"\nZONE T="a"\n I=2, J=1\n DATAPACKING=POINT\n0,2\n1,3', xu],
    ['a Fluent report', '"r"\n"x" "u etc.."\n("x" "u")\n0 2\n1 3', xu],
    ['a Fluent plot', '(title "V")\n(labels "x" "u")\n\n((xy/key/label "a")\n0\t2\n1\t3\n)', xu],
    ['ASPECT', '# 1: Step number\n# 2: Time (s)\n0 2\n1 3', { 'Step number': [0, 1], 'Time (s)': [2, 3] }],
    ['gnuplot', '# made by a solver\n# 1:x 2:u\n0 2\n1 3', xu],
    ['gnuplot, with a remark', '# 1:x 2:u 0.1\n0 2\n1 3', xu],
    ['gnuplot, with long names', '#1: wall x  2: u\n0 2\n1 3', { 'wall x': [0, 1], u: [2, 3] }],
    ['Julia', '2×2 DataFrame\n Row │ x  u\n     │ Int64  Float64\n─────┼────\n 1 │ 0  2\n 2 │ 1  3', xu],
    ['MATLAB', '>> A\n\nA =\n\n 1.0e-05 *\n\n 0.1 0.4\n 0.2 0', { 'column 1': [1e-6, 2e-6], 'column 2': [4e-6, 0] }],
    ['Fortran', ' 4.1-120.3\n 4.2-1.5E-03', { 'column 1': [4.1, 4.2], 'column 2': [-120.3, -0.0015] }],
    ['vectors', 't U\n0 (1 2)\n1 (3 4)', { t: [0, 1], 'U[0]': [1, 3], 'U[1]': [2, 4] }],
    ['units', 't,U\n[s],[m]\n0,(1 2)\n1,(3 4)', { t: [0, 1], 'U[0]': [1, 3], 'U[1]': [2, 4] }],
    ['quoted lists', 't,U\n0,"[1, 2]"\n1,"[3, 4]"', { t: [0, 1], 'U[0]': [1, 3], 'U[1]': [2, 4] }],
    [
      'complex values',
      'k,z\n1,(1+2j)\n2,3.5 - 4e-3im\n3,5',
      { k: [1, 2, 3], 'z.re': [1, 3.5, 5], 'z.im': [2, -0.004, 0] },
    ],
    ['complex values in JSON', '{"z": ["1-2j"]}', { 'z.re': [1], 'z.im': [-2] }],
  ])('%s', (_, text, expected) => expect(tablesOf(read(text))).toEqual([expected]));

  test.each([
    ['version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 9', /Git LFS pointer/],
    ['VARIABLES = "x" "u"\nZONE I=2, DATAPACKING=BLOCK\n0 1\n2 3', /f:2: .*POINT packing/],
    ['4.10000120.31443\n4.20000120.35872', /f:1: has numbers that touch/],
    ['x u\n1 2\n3 4 5\n6 7\n8 9', /--extract.*--table/],
  ])('refuses %j', (text, cause) => expect(() => read(text)).toThrow(cause));

  test.each([
    ['$MeshFormat\n4.1 0 8\n$EndMeshFormat', 'is a Gmsh file'],
    ['$MeshFormat\n4.1 1 8\n\x01\0\0\0\n$EndMeshFormat', 'is a Gmsh file'],
    ['#!TDV112\x01\0\0\0\0\0\0\0', 'is a binary Tecplot file'],
    ['** a beam\n*NODE, NSET=ALL\n1, 0, 0, 0', 'is an input deck'],
    ['FORMAT\ntype: ensight gold\nGEOMETRY', 'is an EnSight file'],
    ['/* a\nbanner */\nFoamFile\n{', 'is an OpenFOAM file'],
    ['%PDF-1.4\n\0', 'is a PDF file'],
    ['GRID\x07\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x10', 'its format is unknown'],
    ['GRID 2\nPOINTS\n0 0 0\n1 0 0\nCELLS\n1 2 3 4 5\n2 3 4', 'text of an unknown format'],
  ])('names the format of %j, and says nothing of cells', (text, cause) => {
    const attempt = () => datasetOfBytes(Buffer.from(text), 'f', 'f.grid');
    expect(attempt).toThrow(cause);
    expect(attempt).not.toThrow(/cell/);
  });

  test('a table with a slip in it is still a table, whatever its name', () => {
    expect(() => datasetOfBytes(Buffer.from('x u\n1 2\n3 4 5\n6 7\n8 9'), 'f', 'f.grid')).toThrow(/f:3: .*cells/);
  });

  test('a range under its own name is no pair of touching numbers', () => {
    expect(datasetRows(read('bin count\n0.1-0.2 5'))).toEqual([{ bin: '0.1-0.2', count: 5 }]);
  });
});

describe('what is kept of a number', () => {
  const vtu = (format: string, data: string) =>
    `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><FieldData>
    <DataArray type="Int64" Name="n" format="${format}">${data}</DataArray></FieldData>
    <Piece NumberOfPoints="0" NumberOfCells="0"/></UnstructuredGrid></VTKFile>`;
  const bytes = Buffer.alloc(12);
  bytes.writeUInt32LE(8);
  bytes.writeBigInt64LE(-6412873390215547101n, 4);
  const digits = '-6412873390215547101';
  test.each([`n\n${digits}`, `{"n": ${digits}}`, vtu('ascii', digits), vtu('binary', bytes.toString('base64'))])(
    'all 64 bits of an integer (%#)',
    (text) => expect(exactInteger(read(text).columns[0], 0)).toBe(BigInt(digits)),
  );

  test('its last digit', () => {
    expect([...(read('e\n0.000012\n1.25D-03\n16\n1/8').columns[0].lastDigit ?? [])]).toEqual([1e-6, 1e-5, 1, 0]);
  });
});

describe('numbers around a table', () => {
  const table = 'x u\n0 1\n1 2\n\n';
  test('are results above it too, and each time that they come', () => {
    expect(footerOf(read(`drag = 1\n\n${table}drag = 2`))).toEqual({ 'drag (1)': 1, drag: 2 });
  });

  test.each(['breakthrough time = 4 s', 'wall shear = 4', 'residual stress = 4', 'second moment = 4', 'time = 4'])(
    '%s is a result',
    (line) => expect(Object.values(footerOf(read(table + line)))).toEqual([4]),
  );

  test.each([
    ['Total time: 3.2 s', 'run'],
    ['wall_time = 3', 'run'],
    ['Peak memory: 12 MB', 'run'],
    ['Newton iterations = 4', 'run'],
    ['date: 2024-01-02', 'run'],
    ['# Re = 100', 'comment'],
    ['done after some 12 steps', 'text'],
  ])('%s is listed', (line, why) => {
    const { footer, unread } = read(table + line);
    expect({ footer, unread }).toMatchObject({ footer: undefined, unread: [{ line: 5, why }] });
  });
});

describe('several tables', () => {
  const [first, second] = ['h e\n0.2 4\n0.1 1\n', 'h e\n0.2 8\n0.1 1\n'];
  const both = [4, 8].map((e) => ({ h: [0.2, 0.1], e: [e, 1] }));
  test.each([
    `L2 error\n${first}\nH1 error\n---\n${second}`,
    `Degree 1\n${first}Degree 2\n${second}`,
    `p = 1\n${first}\np = 2\n${second}`,
    'VARIABLES = "h" "e"\nZONE T="a"\n0.2 4\n0.1 1\nZONE T="b"\n0.2 8\n0.1 1',
  ])('are told apart (%#)', (text) => {
    expect(tablesOf(read(text))).toEqual(both);
    expect(tablesOf(read(text, { table: 2 }))).toEqual([both[1]]);
    expect(() => onlyTable(read(text))).toThrow(/holds 2 tables.*--table/);
    expect(() => read(text, { table: 3 })).toThrow('has no table 3');
  });

  test('a repeated header alone parts them only on request', () => {
    expect(valuesOf(onlyTable(read(first + second))).e).toEqual([4, 1, 8, 1]);
    expect(valuesOf(read(first + second, { table: 2 }))).toEqual(both[1]);
  });
});

describe('extract', () => {
  const log = 'depth = 3, h = 1/8\nL2 norm   :  1.5D-03\ndepth = 3, h =0.0625\nL2 norm : ******\n';
  test('makes row k of match k, and lists the other numbers', () => {
    const data = read(log, { extract: { h: 'h = {}', e: 'L2 norm : {}' } });
    expect(valuesOf(data)).toEqual({ h: [0.125, 0.0625], e: [0.0015, NaN] });
    expect(data.unread?.map(({ line }) => line)).toEqual([1, 3]);
  });

  test.each([
    [{ e: 'L2 norm' }, /has no \{\}/],
    [{ e: '{} {}' }, /more than one/],
    [{ e: 'l2 norm : {}' }, /no line matches.*Line 2 comes close/],
    [{ h: 'h = {}', e: '= {}' }, /unequal.*"h" 2.*"e" 4/],
  ])('refuses %j', (extract, cause) => expect(() => read(log, { extract })).toThrow(cause));
});

describe('a pasted case or suite', () => {
  test.each([
    ['```yaml\na: 1\n```', /f:1: .*code fence/],
    ['a:\n\u00a0\u00a0b: 1', /f:2: .*non-breaking/],
    ['a: 1\nb:\u00a02', /f:2: .*non-breaking/],
    ['a: [x,\u00a0y]', /f:1: .*non-breaking/],
    ['{"a":\u00a01}', /f:1: .*non-breaking/],
  ])('%j is refused with the cause', (text, cause) => expect(() => parseData(text, 'f')).toThrow(cause));

  test('may have any space in its prose', () => {
    expect(parseData('title: 5\u00a0m,\u00a0ok # a\u00a0\nb: "\u00a0"', 'f')).toEqual({
      title: '5\u00a0m,\u00a0ok',
      b: '\u00a0',
    });
  });
});
