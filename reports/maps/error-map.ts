// Shows where a field is wrong: its error over the domain, and its order near the boundary and inside.
import { type Column, storable } from '../../verification/core/dataset.js';
import type { Plot, Table } from '../../verification/core/results.js';
import { formatMesh } from '../../verification/formats/vtk/write.js';
import { depthIn, drawn } from '../../verification/fields/boundary.js';
import { type Measured, weightedRms } from '../../verification/fields/errors.js';
import { subgrid } from '../../verification/fields/ghosts.js';
import type { Box } from '../../verification/fields/sites.js';
import type { Illustration } from './illustration.js';
import { pictureOf } from './pictures.js';

/** One tuple for each point or cell of the grid. */
function spread({ field, samples }: Measured, tuples: Float64Array): Float64Array {
  const width = tuples.length / samples.items.length;
  const values = new Float64Array((width * field.values.length) / field.components);
  samples.items.forEach((item, k) => {
    for (let c = 0; c < width; c++) values[item * width + c] = tuples[k * width + c];
  });
  return values;
}

export function errorPicture(measured: Measured, what = 'error', region?: Box): Plot {
  const { field, samples, differences, sizes, errors } = measured;
  const isScalar = field.components === 1;
  const values = spread(measured, isScalar ? differences : sizes);
  const quantity = isScalar ? `${what} of ${field.name}` : `size of the ${what} of ${field.name}`;
  return pictureOf(
    {
      title: `The ${what} of ${field.name} in ${field.source}`,
      quantity,
      field: { ...field, values },
      ...samples,
      worstAt: errors.worstAt,
      region,
    },
    field.dim,
  );
}

/** The judged cells, with the field and its error. */
export function errorVtu(measured: Measured, what = 'error'): string {
  const { grid, cells, name, on, components, values } = measured.field;
  const own = (all: Float64Array): Float64Array =>
    on === 'points'
      ? all
      : new Float64Array(cells.length * components).map(
          (_, k) => all[cells[Math.floor(k / components)] * components + (k % components)],
        );
  const columns: Column[] = [
    { name, on, components, values: own(values) },
    { name: `${what} of ${name}`, on, components, values: own(spread(measured, measured.differences)) },
  ];
  return formatMesh(
    {
      ...subgrid(
        grid,
        cells,
        new Int32Array(grid.points.length / 3).map((_, point) => point),
      ),
      joined: false,
    },
    columns,
  );
}

/** The root mean square of the error in the outer quarter of the domain's depth, and in the rest. */
function errorsByRegion({ field, samples, sizes }: Measured): number[] {
  const depth = depthIn(field, samples);
  const picks = drawn(sizes.length, 4000);
  const depths = Float64Array.from(picks, (k) => depth(samples.positions, k));
  const limit = 0.26 * Math.max(...depths);
  return [true, false].map((isNear) =>
    weightedRms(
      Float64Array.from(picks, (k) => sizes[k]),
      Float64Array.from(picks, (k, place) => (depths[place] <= limit === isNear ? samples.weights[k] : 0)),
    ),
  );
}

function regionTable(levels: Measured[]): Table {
  const regions = levels.map(errorsByRegion);
  const rows = levels.map(({ errors: { h } }, k) => [
    h,
    ...regions[k].flatMap((error, region) => {
      const order = Math.log(regions[k - 1]?.[region] / error) / Math.log(levels[k - 1]?.errors.h / h);
      return [storable(error), Number.isFinite(order) ? Number(order.toFixed(2)) : null];
    }),
  ]);
  return {
    title: 'Near the boundary and inside',
    columns: ['h', 'error near the boundary', 'its order', 'error inside', 'its order'],
    rows,
  };
}

export const coarseToFine = (levels: Measured[]): Measured[] => levels.toSorted((a, b) => b.errors.h - a.errors.h);

/** A field is shown on its finest level, with any region in which its equation fails. */
export function errorMap(measured: Measured[], region?: Box): Illustration {
  const levels = coarseToFine(measured);
  const finest = levels[levels.length - 1];
  const isLadder = levels.length > 1 && levels.every(({ errors }, k) => k === 0 || errors.h < levels[k - 1].errors.h);
  return {
    tables: isLadder ? [regionTable(levels.slice(-4))] : [],
    plots: [errorPicture(finest, 'error', region)],
    files: { 'error.vtu': () => errorVtu(finest) },
  };
}
