// How large an error is at the boundary, and on which side.
import { brief } from '../core/format-number.js';
import { largestFinite } from '../core/round-off.js';
import { drawn } from '../fields/boundary.js';
import { placeText } from '../fields/error-table.js';
import { lengthsOf } from '../fields/errors.js';
import { indicesWhere } from '../fields/ghosts.js';
import type { Domain } from './balls.js';
import type { History } from './history.js';

export interface Rim {
  /** The largest error in the outermost values, and within a cell of the boundary, as shares of the largest anywhere. */
  outermost: number;
  near: number;
  /** Such as "x = 1" for a side of the domain's box, and "near (0.5, 0.3)" for another boundary. */
  side: string;
}

/** The depth is taken of about this many values, and as many again among the largest. */
const MOST_PLACES = 4000;
/** Among those over this share of the peak. */
const LARGE = 0.5;
/** In spacings: the depth of the outermost values, which are half a cell in if they are of cells, and of the next ones. */
const OUTERMOST = { points: 0.3, cells: 0.8 };
const NEAR = 1.3;

export const coordinateText = (value: number, extent: number, digits: number): string =>
  brief(Math.abs(value) < 1e-12 * extent ? 0 : value, digits);

/** Side 2k is the low end of the box's k-th axis, and 2k + 1 the high one. */
export function sideText({ axes, extents, box }: Pick<Domain, 'axes' | 'extents' | 'box'>, side: number): string {
  const axis = axes[side >> 1];
  return `${'xyz'[axis]} = ${coordinateText((side % 2 ? box.high : box.low)[axis], extents[axis], 6)}`;
}

/** Over all times but the early ones, since a wrong boundary value may pass through the right one. */
function envelopeOf(history: History, unknown: number): Float64Array {
  const { sizes, samples } = history.level.measured[unknown];
  return history.spread(Math.floor(history.times.length / 2)).reduce((most, time) => {
    const snapshot = history.at(unknown, time);
    if (snapshot.samples !== samples) return most;
    return lengthsOf(snapshot.differences, snapshot.components).map((size, k) => Math.max(size, most[k]));
  }, sizes);
}

/** `domain` may be that of a coarser level, so the sides of its box count as boundary too. */
export function rimOf(history: History, unknown: number, { axes, extents, box, depth }: Domain): Rim {
  const { field, samples } = history.level.measured[unknown];
  const { positions } = samples;
  const sizes = envelopeOf(history, unknown);
  const peak = largestFinite(sizes);
  const spacing = 1 / sizes.length ** (1 / axes.length);
  const gap = (k: number, axis: number, level: number): number =>
    Math.abs(positions[3 * k + axis] - level) / extents[axis];
  const planes = axes.flatMap((axis) => [box.low[axis], box.high[axis]].map((level) => ({ axis, level })));
  const large = indicesWhere(sizes.length, (k) => sizes[k] > LARGE * peak);
  const places = [
    ...drawn(sizes.length, MOST_PLACES),
    ...drawn(large.length, MOST_PLACES).map((k) => large[k]),
    sizes.indexOf(peak),
  ]
    .map((k) => ({ k, depth: Math.min(depth(positions, k), ...planes.map(({ axis, level }) => gap(k, axis, level))) }))
    .sort((a, b) => sizes[b.k] - sizes[a.k]);
  const shallowest = Math.min(...places.map((place) => place.depth));
  const [outermost, near] = [Math.max(OUTERMOST[field.on], shallowest / spacing), NEAR].map(
    (cells) => places.find((place) => place.depth <= cells * spacing * (1 + 1e-9))?.k,
  );
  const at = near ?? outermost ?? 0;
  // At a corner, the side along which the error is larger.
  const sides = planes
    .filter(({ axis, level }) => gap(at, axis, level) <= 2 * NEAR * spacing)
    .map(({ axis, level }) => {
      const along = sizes.filter((_, k) => gap(k, axis, level) <= gap(at, axis, level) + spacing / 4);
      const text = `${'xyz'[axis]} = ${coordinateText(level, extents[axis], 6)}`;
      return { text, mean: along.reduce((a, b) => a + b) / along.length };
    })
    .sort((a, b) => b.mean - a.mean);
  const side = sides[0]?.text ?? `near ${placeText(axes.map((axis) => positions[3 * at + axis]))}`;
  return { outermost: sizes[outermost ?? at] / peak, near: sizes[at] / peak, side };
}
