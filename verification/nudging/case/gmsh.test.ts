import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { determinant } from 'ml-matrix';
import { expect, test } from 'vitest';
import { cellCount, pointCount } from '../../../solver/mesh/mesh.js';
import { parseCase } from './load.js';
import { parseGmsh, readGmsh } from '../../formats/gmsh/read.js';

const FOLDER = 'verification/nudging/case/fixtures/gmsh';
const PLATES = ['22', '22-binary', '41', '41-binary', '41-parametric'].map((form) => `${FOLDER}/plate-${form}.msh`);

function volume(mesh) {
  const { dim, points, cells } = mesh;
  let total = 0;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const corners = [...cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1))];
    total += Math.abs(determinant(corners.map((point) => [1, ...points.subarray(point * dim, (point + 1) * dim)])));
  }
  return total / (dim === 2 ? 2 : 6);
}

/** Nodes are 'x y z', tagged 10, 20, …; elements are 'type node…'. */
function text22(nodes, elements) {
  const nodeLines = nodes.map((node, k) => `${10 * (k + 1)} ${node}\n`).join('');
  const elementLines = elements.map((element, k) => `${k + 1} ${element.replace(' ', ' 2 0 1 ')}\n`).join('');
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodeLines}$EndNodes\n$Elements\n${elements.length}\n${elementLines}$EndElements\n`;
}
const parse = (text, encoding = 'utf8') => parseGmsh(Buffer.from(text, encoding), 'm.msh');
const CORNERS = ['0 0 0', '1 0 0', '1 1 0', '0 1 0'];
const SQUARE = text22(CORNERS, ['2 10 20 30', '2 10 40 30']);

test.each(PLATES)('%s has each cell once and no unused node', (path) => {
  const mesh = readGmsh(path);
  expect(volume(mesh)).toBeCloseTo(1.75, 12);
  expect(new Set(mesh.cells).size).toBe(pointCount(mesh));
  expect(mesh.cells).toEqual(readGmsh(PLATES[0]).cells);
});

test('tetrahedra are read without their boundary triangles', () => {
  const mesh = readGmsh(`${FOLDER}/block-41-binary.msh`);
  expect(mesh.dim).toBe(3);
  expect(volume(mesh)).toBeCloseTo(6, 12);
});

test('sparse tags, mixed orientation, CRLF, UTF-16 and Fortran exponents read like a clean file', () => {
  const square = {
    dim: 2,
    groups: [],
    points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1),
    cells: Int32Array.of(0, 1, 2, 0, 3, 2),
  };
  expect(parse(SQUARE)).toEqual(square);
  expect(parse(`\uFEFF${SQUARE.replaceAll('\n', ' \r\n')}`, 'utf16le')).toEqual(square);
  expect(parse(SQUARE.replace('30 1 1', '30 0.1D+01 1.0e0'))).toEqual(square);
});

test('a big-endian file is read', () => {
  const ints = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
  const node = (tag, ...position) => [ints(tag), Buffer.from(Float64Array.from(position).buffer).swap64()];
  const parts = [
    '$MeshFormat\n2.2 1 8\n',
    ints(1),
    '\n$EndMeshFormat\n$Nodes\n3\n',
    node(1, 0, 0, 0),
    node(2, 4, 0, 0),
    node(3, 0, 3, 0),
    '\n$EndNodes\n$Elements\n1\n',
    ints(2, 1, 0, 1, 1, 2, 3),
    '\n$EndElements\n',
  ];
  expect(volume(parseGmsh(Buffer.concat(parts.flat().map((part) => Buffer.from(part))), 'm.msh'))).toBe(6);
});

test.each([
  [/m.msh:13: .*quadrilaterals/, text22(CORNERS, ['3 10 20 30 40'])],
  [/curved second-order .* triangles/, text22(CORNERS, ['8 10 20 30', '9 10 20 30 10 20 30'])],
  [/no triangles or tetrahedra/, text22(CORNERS, ['1 10 20'])],
  [/element 1 uses node 70/, text22(CORNERS, ['2 10 20 70'])],
  [/element 1 is degenerate/, text22([...CORNERS, '0.3 0.3 0'], ['2 10 30 50'])],
  [/no volume/, text22(CORNERS, ['4 10 20 30 40'])],
  [/element 1 and element 2 overlap/, text22(CORNERS, ['2 10 20 30', '2 10 20 40'])],
  [/not connected/, text22([...CORNERS, '1 1 0'], ['2 10 20 30', '2 10 50 40'])],
  [/plane z = constant/, SQUARE.replace('30 1 1 0', '30 1 1 0.1')],
  [/node 20 is given twice/, SQUARE.replace('30 1 1', '20 1 1')],
  [/m.msh:8: expected a number, but found "0,5"/, SQUARE.replace('30 1 1', '30 0,5 1')],
  [/expected \$EndElements/, SQUARE.replace('$Elements\n2', '$Elements\n1')],
  [/cut short/, SQUARE.slice(0, -20)],
  [/past the limit/, SQUARE.replace('$Nodes\n4', '$Nodes\n4000000000')],
  [/version 4 is not supported/, SQUARE.replace('2.2', '4')],
  [/not a Gmsh mesh/, 'Point(1) = {0, 0, 0};'],
])('refuses with %s', (message, text) => {
  expect(() => parse(text)).toThrow(message);
});

test('refuses more cells than the limit', () => {
  const cells = Array.from({ length: 200_001 }, (_, k) => `4 10 20 30 ${40 + k}`);
  expect(() => parse(text22(CORNERS, cells))).toThrow(/more tetrahedra than the limit of 200000/);
});

test('a damaged file gives a sound mesh or an InputError', () => {
  const files = PLATES.map((path) => readFileSync(path));
  const edit = fc.tuple(fc.nat(9999), fc.constantFrom(0, 1, 10, 32, 36, 45, 48, 57, 127, 255));
  fc.assert(
    fc.property(fc.nat(files.length - 1), fc.array(edit, { maxLength: 3 }), fc.nat(20_000), (which, edits, length) => {
      const bytes = Buffer.from(files[which]);
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      let mesh;
      try {
        mesh = parseGmsh(bytes.subarray(0, length), 'm.msh');
      } catch (error) {
        return void expect(error.name).toBe('InputError');
      }
      expect(mesh.points.every(Number.isFinite)).toBe(true);
      expect(new Set(mesh.cells)).toEqual(new Set(Array(pointCount(mesh)).keys()));
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test('a case finds its mesh beside it, and judges its truth on that domain', () => {
  const withVelocity = (u) => ({
    mesh: { gmsh: 'plate-41.msh' },
    scheme: 'steady',
    viscosity: 1,
    truth: { velocity: [u, 0] },
  });
  expect(parseCase(withVelocity('x - abs(x - 1.5)'), 'case', FOLDER).mesh).toEqual({ gmsh: resolve(PLATES[2]) });
  expect(() => parseCase(withVelocity('x + abs(x - 1.5)'), 'case', FOLDER)).toThrow(/not divergence-free/);
  const onUnitSquare = { ...withVelocity('y'), nudging: { chi: 1, cells: { square: 2 } } };
  expect(() => parseCase(onUnitSquare, 'case', FOLDER)).toThrow(/do not cover the mesh/);
});
