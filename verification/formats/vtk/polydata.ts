// PolyData lists its cells in four sections, and leaves their types to their sizes.
import { CELL_TYPES } from '../../core/cell-types.js';
import { type Cells, listedCells } from '../files/grids.js';

const { vertex, polyVertex, line, polyline, triangle, quadrilateral, polygon, triangleStrip } = CELL_TYPES;

/** In the order of their cell data. A cell has the first type that takes its number of points. */
export const POLY_SECTIONS: { xml: string; legacy: string; types: { vtk: number; nodes?: number }[] }[] = [
  { xml: 'Verts', legacy: 'VERTICES', types: [vertex, polyVertex] },
  { xml: 'Lines', legacy: 'LINES', types: [line, polyline] },
  { xml: 'Polys', legacy: 'POLYGONS', types: [triangle, quadrilateral, polygon] },
  { xml: 'Strips', legacy: 'TRIANGLE_STRIPS', types: [triangleStrip] },
];

export function polyCells(sections: (Omit<Cells, 'types'> | undefined)[]): Cells {
  const cells = sections.flatMap((section, k) => {
    if (!section) return [];
    const { types } = POLY_SECTIONS[k];
    return Array.from(section.offsets.subarray(1), (end, cell) => {
      const points = section.connectivity.subarray(section.offsets[cell], end);
      const { vtk } = types.find(({ nodes }) => nodes === points.length) ?? types[types.length - 1];
      return { vtk, points };
    });
  });
  return listedCells(cells);
}
