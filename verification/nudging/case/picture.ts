// A plane flow on any mesh: the truth, the model and their difference.
import { CELL_TYPES } from '../../core/cell-types.js';
import { brief } from '../../core/format-number.js';
import type { MapPlot } from '../../core/results.js';
import { lengthsOf } from '../../fields/errors.js';
import { panelOf, rangeOf, viewOf } from '../../../reports/maps/pictures.js';
import { boxOf } from '../../fields/sites.js';
import { likeCells } from '../../formats/files/grids.js';
import type { VtuContent } from '../../formats/vtk/write.js';

const LABELS = { truthVelocity: 'truth', velocity: 'model', error: 'difference' };

export function flowPicture(
  { points, cells, nodesPerCell, fields }: VtuContent,
  time: number,
  sensors: number[][] = [],
): MapPlot {
  const positions = new Float64Array(1.5 * points.length).map((_, k) =>
    k % 3 < 2 ? points[2 * Math.floor(k / 3) + (k % 3)] : 0,
  );
  const grid = {
    points: positions,
    ...likeCells(CELL_TYPES.quadraticTriangle.vtk, nodesPerCell, Int32Array.from(cells)),
  };
  const mesh = { grid, cells: grid.types.map((_, cell) => cell), on: 'points' as const };
  const speeds = Object.entries(LABELS).flatMap(([name, label]) =>
    fields
      .filter((field) => field.name === name)
      .map(({ values }) => ({ label, values: lengthsOf(Float64Array.from(values), 2) })),
  );
  const view = viewOf(boxOf(positions), [0, 1]);
  // The model is drawn on the truth's scale.
  const panels = speeds.map(({ label, values }) =>
    panelOf(
      label,
      { ...mesh, values },
      view,
      rangeOf(label === 'model' ? speeds[0].values : values),
      label === 'truth' ? [] : sensors,
    ),
  );
  return {
    kind: 'map',
    title: time > 0 ? `The flow at t = ${brief(time)}` : 'The flow',
    quantity: 'speed',
    ...(sensors.length > 0 && { marked: 'a sensor' }),
    panels,
  };
}
