// One field at the places of another: shared points, means of the cells within a cell, or else interpolation.
import type { Field } from './field.js';
import { integrate } from './integrate.js';
import { type Interpolator, pointAt, type Sampled, treeOf } from './interpolate.js';
import { locator, type Stencil } from './locate.js';

export interface Transferred {
  /** Laid out as those of the field that receives them. NaN where the other has none. */
  values: Float64Array;
  /** The order of the interpolation. Infinite if none was needed. */
  order: number;
  /** The samples that the other field does not reach. */
  outside: number[];
}

/** Places this near, in cells, are one: coordinates are often printed with six digits. */
const SAME_PLACE = 1e-3;

type Stencils = (sample: number) => Stencil | undefined;

const jumps = ({ samples: { weights } }: Sampled): boolean => weights.some((weight) => weight < 1);

function sharedPoints(from: Sampled, { samples: { positions, items, h } }: Sampled): Stencils {
  const tree = treeOf(from.samples);
  const partners = items.map((_, k) => {
    let partner = -1;
    tree.search(positions, k, SAME_PLACE * Math.min(h, from.samples.h), (other, gap) => ((partner = other), gap));
    return partner;
  });
  // A few points meet by chance, and only nearly.
  if (2 * partners.filter((partner) => partner >= 0).length < partners.length) return () => undefined;
  return (k) => (partners[k] < 0 ? undefined : { items: [from.samples.items[partners[k]]], weights: [1] });
}

/** Cells fill a larger one if they have its volume and its centroid. */
function meansOfCells({ samples: fine }: Sampled, { field, samples: coarse }: Sampled): Stencils {
  const locate = locator(field, 0);
  const within = new Map<number, number[]>();
  for (let k = 0; k < fine.items.length; k++) {
    const cell = field.cells[locate(pointAt(fine.positions, k))?.place ?? -1];
    if (!within.get(cell)?.push(k)) within.set(cell, [k]);
  }
  return (k) => {
    const parts = within.get(coarse.items[k]) ?? [];
    const volume = parts.reduce((sum, part) => sum + fine.weights[part], 0);
    const weights = parts.map((part) => fine.weights[part] / volume);
    const shifts = pointAt(coarse.positions, k).map((x, axis) =>
      parts.reduce((rest, part, n) => rest - weights[n] * fine.positions[3 * part + axis], x),
    );
    const share = volume / coarse.weights[k];
    const fills = Math.abs(share - 1) < SAME_PLACE && Math.hypot(...shifts) < SAME_PLACE * coarse.h;
    return fills ? { items: parts.map((part) => fine.items[part]), weights } : undefined;
  };
}

/** By point, a place just inside one of its cells. */
function sidesOf({ grid: { points, connectivity, offsets }, cells }: Field): Float64Array {
  const sides = points.slice();
  for (const cell of cells) {
    const nodes = connectivity.subarray(offsets[cell], offsets[cell + 1]);
    for (let axis = 0; axis < 3; axis++) {
      const centre = nodes.reduce((sum, point) => sum + points[3 * point + axis], 0) / nodes.length;
      for (const point of nodes) sides[3 * point + axis] = 0.99 * points[3 * point + axis] + 0.01 * centre;
    }
  }
  return sides;
}

/** With `averages`, a cell receives the mean of the interpolated field, and not its value at the centroid. */
export function transfer(from: Sampled, to: Sampled, interpolate: Interpolator, averages = false): Transferred {
  const { field, samples } = to;
  const { components } = field;
  const width = from.field.components;
  const values = new Float64Array(field.values.length);
  const add = (item: number, { items, weights }: Stencil, share = 1): void => {
    for (let c = 0; c < Math.min(components, width); c++)
      for (let k = 0; k < items.length; k++)
        values[item * components + c] += share * weights[k] * from.field.values[items[k] * width + c];
  };
  const areCells = field.on === 'cells' && from.field.on === 'cells';
  const isAveraged = averages && field.on === 'cells' && !areCells;
  const direct = areCells ? meansOfCells(from, to) : isAveraged ? undefined : sharedPoints(from, to);
  const sides = field.on === 'points' && from.field.on === 'points' && jumps(from) ? sidesOf(field) : undefined;
  let order = Infinity;
  const outside: number[] = [];
  const volumes = new Map<number, number>();
  samples.items.forEach((item, k) => {
    const exact = direct?.(k);
    if (exact && !sides) return add(item, exact);
    const found = interpolate(pointAt(samples.positions, k), sides && pointAt(sides, item));
    const stencil = found ?? exact;
    // The mean of a cell differs from the value at its centroid at order 2.
    if (found && !exact) order = Math.min(order, averages && from.field.on === 'cells' ? 2 : found.order);
    if (!stencil) {
      outside.push(k);
      values.fill(NaN, item * components, (item + 1) * components);
    } else if (isAveraged) volumes.set(item, samples.weights[k]);
    else add(item, stencil);
  });
  if (isAveraged)
    integrate(
      field,
      () => 5,
      ({ count, cells, x, y, z, weights }) => {
        for (let k = 0; k < count; k++) {
          const cell = field.cells[cells[k]];
          const stencil = interpolate([x[k], y[k], z[k]]) ?? { items: [0], weights: [NaN] };
          add(cell, stencil, weights[k] / (volumes.get(cell) ?? NaN));
        }
      },
    );
  return { values, order, outside };
}
