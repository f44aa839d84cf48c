// Whether an error peaks at the boundary, and at which.
import { brief } from '../core/format-number.js';
import { drawn } from '../fields/boundary.js';
import type { Measured } from '../fields/errors.js';
import { placeText } from '../fields/error-table.js';
import { boxOf } from '../fields/sites.js';
import type { Balls } from './balls.js';

/** Such as "x = 1" for a side of the domain's box, and "near (0.5, 0.3)" for another boundary. None for a peak inside. */
export function boundaryAtPeak(
  { field, samples, sizes, errors }: Measured,
  { axes, extents, depth }: Balls,
): string | undefined {
  const { positions } = samples;
  const cell =
    Math.max(...axes.map((axis) => errors.h / extents[axis])) * (field.cells.length > 0 && axes.length > 1 ? 1.5 : 1);
  const isNear = (sample: number): boolean => depth(positions, sample) <= cell;
  const high = sizes.map((size, k) => (size >= 0.9 * errors.errorMax ? k : -1)).filter((k) => k >= 0);
  const worst = sizes.indexOf(errors.errorMax);
  const [peak] = [
    worst,
    ...Array.from(drawn(high.length, 2000), (k) => high[k]).sort((i, j) => sizes[j] - sizes[i]),
  ].filter(isNear);
  if (peak === undefined) return undefined;
  const box = boxOf(field.grid.points);
  const sides = axes.flatMap((axis) =>
    [box.low[axis], box.high[axis]].flatMap((level) => {
      const gap = (sample: number): number => Math.abs(positions[3 * sample + axis] - level) / extents[axis];
      if (gap(peak) > cell) return [];
      // At a corner, the side along which the error is larger.
      const along = sizes.filter((_, k) => gap(k) <= gap(peak) + 0.25 * cell);
      return {
        text: `${'xyz'[axis]} = ${brief(Math.abs(level) < 1e-12 * extents[axis] ? 0 : level, 6)}`,
        mean: along.reduce((a, b) => a + b) / along.length,
      };
    }),
  );
  return (
    sides.sort((a, b) => b.mean - a.mean)[0]?.text ??
    `near ${placeText(axes.map((axis) => positions[3 * peak + axis]))}`
  );
}
