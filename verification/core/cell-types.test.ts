import { expect, test } from 'vitest';
import { CELL_TYPES, cellTypeOf, type CellType } from './cell-types.js';

const types: CellType[] = Object.values(CELL_TYPES);

test.each(types)('a $name is found by its number and its count of nodes', (type) => {
  expect(cellTypeOf(type.vtk, type.nodes ?? 7)).toBe(type);
  if (type.nodes) expect(cellTypeOf(type.vtk, type.nodes + 1)).toBeUndefined();
  if (type.vtkLagrange) expect(cellTypeOf(type.vtkLagrange, type.nodes ?? 0)).toBe(type);
});

const boxes = types.filter(({ dim, corners }) => corners?.length === 2 ** dim);

test.each(boxes)('the edges of a $name join the corners that differ along one axis', ({ corners = [], edges = [] }) => {
  const neighbours = corners.flatMap((a, i) =>
    corners.flatMap((b, j) => (i < j && a.filter((x, axis) => x !== b[axis]).length === 1 ? `${i},${j}` : [])),
  );
  expect(edges.map((edge) => edge.toSorted().join()).sort()).toEqual(neighbours);
});
