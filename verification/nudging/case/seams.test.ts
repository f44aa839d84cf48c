import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { boxMesh } from '../../../solver/mesh/box.js';
import { parseCase } from './load.js';
import { readGmsh } from '../../formats/gmsh/read.js';
import { seamsOf } from '../../formats/gmsh/seams.js';

/** A box whose first inner cell gets a new point, at `place` between its first two corners, in place of `corners`. */
function altered(dim, place, corners) {
  const { points, cells } = boxMesh(dim, 4);
  const all = Array.from({ length: cells.length / (dim + 1) }, (_, k) => [
    ...cells.slice(k * (dim + 1), (k + 1) * (dim + 1)),
  ]);
  const at = (point) => [...points.slice(point * dim, (point + 1) * dim)];
  const [cell] = all.splice(
    all.findIndex((each) => each.flatMap(at).every((x) => x > 0 && x < 1)),
    1,
  );
  const added = at(cell[0]).map((x, axis) => x + place * (at(cell[1])[axis] - x));
  const pieces = corners.map((corner) => cell.with(corner, points.length / dim));
  return { dim, points: Float64Array.of(...points, ...added), cells: Int32Array.from([...all, ...pieces].flat()) };
}

test.each([2, 3])('seams are told apart in %i dimensions', (dim) => {
  expect(seamsOf(boxMesh(dim, 4, 0.9))).toEqual({});
  expect(Object.keys(seamsOf(altered(dim, 0, [0])))).toEqual(['doubled']);
  expect(seamsOf(altered(dim, 0.5, [0, 1]))).toHaveProperty('unmatched');
});

test('a hole is no seam', () => {
  expect(seamsOf(readGmsh('verification/nudging/case/fixtures/gmsh/plate-41.msh'))).toEqual({});
});

test('hanging nodes are refused in the mesh, but not in the observation cells', () => {
  const folder = mkdtempSync(join(tmpdir(), 'seam-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { points, cells } = altered(2, 0.5, [0, 1]);
  const section = (name, count, line) => [
    `$${name}`,
    count,
    ...Array.from({ length: count }, (_, k) => `${k + 1} ${line(k)}`),
    `$End${name}`,
  ];
  const nodes = section('Nodes', points.length / 2, (k) => `${points[2 * k]} ${points[2 * k + 1]} 0`);
  const elements = section(
    'Elements',
    cells.length / 3,
    (k) =>
      `2 0 ${cells
        .slice(3 * k, 3 * k + 3)
        .map((n) => n + 1)
        .join(' ')}`,
  );
  writeFileSync(join(folder, 'm.msh'), ['$MeshFormat\n2.2 0 8\n$EndMeshFormat', ...nodes, ...elements, ''].join('\n'));
  const flow = { scheme: 'steady', viscosity: 1, truth: { velocity: ['y', 0] } };
  const gmsh = { gmsh: 'm.msh' };
  expect(() => parseCase({ ...flow, mesh: gmsh }, 'case', folder)).toThrow(
    /m\.msh: .* near \(0\.\d+, 0\.\d+\).*hanging/,
  );
  expect(
    parseCase({ ...flow, mesh: { square: 4 }, nudging: { chi: 1, cells: gmsh } }, 'case', folder).nudging.chi,
  ).toBe(1);
});
