// The shapes on which I_H really averages: groups of fine cells, which are the coarse cells only if the meshes are nested.
import type { Numbering } from '../../../solver/linalg/layout.js';
import { range } from '../../../solver/linalg/vector.js';
import { barycentric } from '../../../solver/mesh/geometry.js';
import { cellCount, type Mesh } from '../../../solver/mesh/mesh.js';
import { numberFacets } from '../../../solver/mesh/topology.js';
import { cornersOf, pointAt, type Point } from './coordinates.js';

export interface Shape {
  /** Points whose convex hull is that of the shape. For a convex shape, its corners. */
  points: Point[];
  convex: boolean;
}

/** In heights of a fine cell: how far a point may lie from a plane and count as on it. */
const FLAT = 1e-8;

interface Facet {
  cell: number;
  opposite: number;
}

/** A union of cells is convex when it lies on one side of each of its outer facets. */
function shapeOf(mesh: Mesh, outline: Facet[]): Shape {
  const corners = range(mesh.dim + 1);
  const numbers = outline.flatMap(({ cell, opposite }) =>
    corners.filter((corner) => corner !== opposite).map((corner) => mesh.cells[cell * corners.length + corner]),
  );
  const points = [...new Set(numbers)].map((index) => pointAt(mesh, index));
  const sides = new Map<string, number[]>();
  for (const { cell, opposite } of outline) {
    const heights = points.map((point) => barycentric(mesh, cell, point)[opposite]);
    if (heights.some((height) => height < -FLAT)) return { points, convex: false };
    const onSide = range(points.length).filter((k) => heights[k] <= FLAT);
    sides.set(onSide.join(), onSide);
  }
  const meetings = points.map(() => 0);
  for (const side of sides.values()) for (const k of side) meetings[k]++;
  return { points: points.filter((_, k) => meetings[k] >= mesh.dim), convex: true };
}

export function shapesOf(mesh: Mesh, groups: Numbering): Shape[] {
  if (groups.count === cellCount(mesh))
    return range(groups.count).map((cell) => ({ points: cornersOf(mesh, cell), convex: true }));
  const corners = range(mesh.dim + 1);
  const facets = numberFacets(mesh);
  const outlines = range(groups.count).map(() => new Map<number, Facet>());
  facets.ofCell.forEach((facet, at) => {
    const cell = Math.floor(at / corners.length);
    const outline = outlines[groups.ofCell[cell]];
    // A facet that a group meets twice is inside it.
    if (!outline.delete(facet)) outline.set(facet, { cell, opposite: at % corners.length });
  });
  return outlines.map((outline) => shapeOf(mesh, [...outline.values()]));
}
