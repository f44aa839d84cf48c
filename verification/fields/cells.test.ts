import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellTypeOf } from '../core/cell-types.js';
import { latticeGrid, likeCells } from '../formats/files/grids.js';
import { fixture, measured } from './fields.testkit.js';
import { referenceNodes } from './nodes.js';

const OF_VTK = JSON.parse(readFileSync(fixture('written/nodes-in-sixtieths.json'), 'utf8')).map(([vtk, sixtieths]) => {
  const type = cellTypeOf(vtk, sixtieths.length);
  return { name: type.name, vtk, type, nodes: sixtieths.map((node) => node.map((x) => x / 60)) };
});

function cell(vtk, nodes, field) {
  const points = nodes.map(([x, y = 0, z = 0]) => [x, y, z]);
  const grid = {
    points: Float64Array.from(points.flat()),
    ...likeCells(vtk, nodes.length, Int32Array.from(nodes.keys())),
  };
  return {
    kind: 'mesh',
    source: 'cell',
    grid,
    columns: [{ name: 'u', on: 'points', values: Float64Array.from(points, (p) => field(...p)) }],
  };
}

test.each(OF_VTK)(
  'a $name holds the polynomials of its degree, with its nodes as VTK lists them',
  ({ vtk, type, nodes }) => {
    const { degree } = type;
    const sheared = nodes.map(([x, y, z]) => [x + 0.3 * y, 2 * y, z]);
    const data = cell(vtk, sheared, (x, y, z) => (x - 0.7 * y + 0.4 * z) ** degree);
    const { errorL2, errorH1 } = measured(data, `(x - 0.7*y + 0.4*z)^${degree}`).errors;
    expect(errorL2 + errorH1).toBeLessThan(1e-10);
  },
);

test.each(OF_VTK.filter(({ vtk }) => vtk !== 72))('the nodes of a $name are those of VTK', ({ type, nodes }) => {
  expect(referenceNodes(type).flat()).toEqual(nodes.flat().map((x) => expect.closeTo(x, 12)));
});

test.each([
  [68, 4],
  [70, 16],
  [72, 64],
])('type %i with %i nodes may have them at Gauss–Lobatto points', (vtk, count) => {
  const lobatto = (x) => [0, 0.5 - Math.sqrt(0.05), 0.5 + Math.sqrt(0.05), 1][Math.round(3 * x)];
  const nodes = referenceNodes(cellTypeOf(vtk, count)).map((node) => node.map(lobatto));
  expect(
    measured(
      cell(vtk, nodes, (x, y, z) => (x + y - z) ** 3),
      '(x + y - z)^3',
    ).errors.errorL2,
  ).toBeLessThan(1e-12);
});

test('a curved cell has its true size', () => {
  const nodes = referenceNodes(cellTypeOf(70, 16)).map(([x, y]) => [x, y * (1 + x ** 3)]);
  expect(
    measured(
      cell(70, nodes, () => 1),
      '0',
    ).errors.errorL2 ** 2,
  ).toBeCloseTo(1.25, 12);
});

test.each([
  ['a slab', (x, y, z) => [x, y, z]],
  ['a turned slab', (x, y, z) => [0.6 * x + 0.8 * z, y, 0.6 * z - 0.8 * x]],
  ['a wedge', (x, y, z) => [x, y + 1, (y + 1) * (z - 0.05)]],
])('h leaves out the thin direction of %s', (_, place) => {
  const line = [0, 0.25, 0.5, 0.75, 1];
  const grid = { ...latticeGrid([line, line, [0, 0.1]], 'slab') };
  for (let at = 0; at < grid.points.length; at += 3) grid.points.set(place(...grid.points.subarray(at, at + 3)), at);
  const data = {
    kind: 'mesh',
    source: 'slab',
    grid,
    columns: [{ name: 'u', on: 'cells', values: new Float64Array(16) }],
  };
  expect(measured(data, '0').errors.h).toBeCloseTo(0.25, 2);
});
