// The error of one level as a rule of integration, with few enough points to be integrated against many modes.
import { total } from '../core/sums.js';
import type { Measured } from '../fields/errors.js';
import { isWhole, linesOf } from '../fields/lattice.js';
import { volumesAndCentroids } from '../fields/samples.js';
import type { Domain } from './balls.js';

/** The errors of one unknown. */
export interface Cloud {
  positions: Float64Array;
  /** By component: the error's integral about each position, over the volume of the box. */
  errors: Float64Array[];
  /** The share of the box that the mesh fills. */
  filled: number;
}

/** By dimension: values are merged in this many bins along an axis. The highest mode changes little across one. */
const BINS = [1024, 128, 32];

/** That each sample stands for. A point has an equal share of each of its cells, and a bare one has none. */
function volumesOf({ field, samples: { items } }: Measured): Float64Array {
  const { grid, cells, on, dim } = field;
  const lines = on === 'points' && isWhole(field) && linesOf(field);
  if (lines)
    return Float64Array.from(items, (item) => {
      let volume = 1;
      for (const { at } of lines) {
        const k = item % at.length;
        if (at.length > 1) volume *= Math.abs((at[k + 1] ?? at[k]) - (at[k - 1] ?? at[k])) / 2;
        item = (item - k) / at.length;
      }
      return volume;
    });
  const lumped = new Float64Array(grid.points.length / 3);
  if (dim > 0)
    volumesAndCentroids(field).volumes.forEach((volume, place) => {
      const [first, end] = [grid.offsets[cells[place]], grid.offsets[cells[place] + 1]];
      for (let k = first; k < end; k++) lumped[grid.connectivity[k]] += volume / (end - first);
    });
  return Float64Array.from(items, (item) => lumped[item]);
}

export function cloudOf(measured: Measured, { axes, extents, box }: Domain): Cloud {
  const { samples, differences, field } = measured;
  const volumes = field.on === 'cells' ? samples.weights : volumesOf(measured);
  const [bins, whole] = [BINS[axes.length - 1], axes.reduce((product, axis) => product * extents[axis], 1)];
  const sums = Array.from({ length: 4 + field.components }, () => new Float64Array((bins + 1) ** axes.length));
  const [shares, moments, errors] = [sums[0], sums.slice(1, 4), sums.slice(4)];
  for (let k = 0; k < volumes.length; k++) {
    let bin = 0;
    for (const axis of axes) {
      const place = Math.round((bins * (samples.positions[3 * k + axis] - box.low[axis])) / extents[axis]);
      bin = bin * (bins + 1) + Math.min(Math.max(place, 0), bins);
    }
    const share = volumes[k] / whole;
    shares[bin] += share;
    for (let axis = 0; axis < 3; axis++) moments[axis][bin] += share * samples.positions[3 * k + axis];
    for (let c = 0; c < errors.length; c++) errors[c][bin] += share * differences[k * errors.length + c];
  }
  const used = [...shares.keys()].filter((bin) => shares[bin] > 0);
  return {
    positions: Float64Array.from(used.flatMap((bin) => moments.map((own) => own[bin] / shares[bin]))),
    errors: errors.map((own) => Float64Array.from(used, (bin) => own[bin])),
    filled: total(shares),
  };
}
