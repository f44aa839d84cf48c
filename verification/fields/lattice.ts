// A field on a lattice, which needs no list of points or cells: its axes, and its samples.
import { simplexRule } from '../../solver/fem/quadrature.js';
import { countOn } from '../core/dataset.js';
import { isPending, withLazy } from '../core/lazy.js';
import { latticePoints } from '../formats/files/grids.js';
import type { Field } from './field.js';
import type { Samples } from './samples.js';

/** The coordinates of some points along x, y or z (`along` is 0, 1 or 2). */
export interface Line {
  along: number;
  at: Float64Array;
}

/** Points with weights. There are `each` of them in a cell, at these `shares` of its width. */
export interface LineRule extends Line {
  weights: Float64Array;
  each: number;
  shares: Float64Array;
}

/** Always three, the fastest first. Those of a single point come last, which changes no numbering. */
export function linesOf({ grid: { lattice } }: Field): Line[] | undefined {
  if (!lattice) return undefined;
  const lines = [0, 1, 2].map((along) => ({
    along,
    at: lattice.lines[lattice.along.indexOf(along)] ?? Float64Array.of(0),
  }));
  const rank = ({ along, at }: Line): number => (at.length > 1 ? lattice.along.indexOf(along) : 3);
  return lines.sort((a, b) => rank(a) - rank(b));
}

/** Whether no cell is left out. A list of all cells is the only one that is made on demand. */
export const isWhole = (field: Field): boolean =>
  isPending(field, 'cells') || field.cells.length === countOn(field.grid, 'cells');

export const cellsAlong = ({ at }: Line): number => Math.max(at.length - 1, 1);

/** Gauss points in each cell. A line of one point has just that. */
export function gaussRule({ along, at }: Line, exactness: number): LineRule {
  if (at.length === 1) return { along, at, weights: Float64Array.of(1), each: 1, shares: Float64Array.of(0) };
  const rule = simplexRule(1, exactness);
  const each = rule.length;
  const shares = Float64Array.from(rule, (point) => point.at[1]);
  const filled = (of: (start: number, width: number, point: number) => number): Float64Array =>
    new Float64Array(each * (at.length - 1)).map((_, q) => {
      const cell = Math.floor(q / each);
      return of(at[cell], at[cell + 1] - at[cell], q % each);
    });
  return {
    along,
    at: filled((start, width, point) => start + shares[point] * width),
    weights: filled((_, width, point) => rule[point].weight * Math.abs(width)),
    each,
    shares,
  };
}

/** Where values are stored along a line: at its points, or at its centres, with the widths as weights. */
export function storedAlong(line: Line, on: Field['on']): Line & { weights: Float64Array } {
  return on === 'cells' ? gaussRule(line, 1) : { ...line, weights: new Float64Array(line.at.length).fill(1) };
}

export function latticeSize(lines: Line[]): Pick<Samples, 'h' | 'thin'> {
  const spanned = lines.filter(({ at }) => at.length > 1);
  const divided = spanned.filter(({ at }) => at.length > 2);
  // A mesh that is one cell thick in every direction is only coarse.
  const counted = divided.length > 0 ? divided : spanned;
  const size = counted.reduce(
    (product, { at }) => (product * Math.abs(at[at.length - 1] - at[0])) / (at.length - 1),
    1,
  );
  const thin = spanned.filter((line) => !counted.includes(line)).sort((a, b) => b.along - a.along);
  return { h: size ** (1 / counted.length), thin: thin.map(({ along }) => [0, 1, 2].map((k) => Number(k === along))) };
}

export function latticeSamples({ on, values, components }: Field, lines: Line[]): Samples {
  const stored = lines.map((line) => storedAlong(line, on));
  const count = values.length / components;
  const [a, b, c] = stored.map(({ weights }) => weights);
  return withLazy(
    { values, ...latticeSize(lines) },
    {
      positions: () => latticePoints({ lines: stored.map(({ at }) => at), along: stored.map(({ along }) => along) }),
      weights: () =>
        new Float64Array(count).map(
          (_, k) => a[k % a.length] * b[Math.floor(k / a.length) % b.length] * c[Math.floor(k / a.length / b.length)],
        ),
      items: () => new Int32Array(count).map((_, k) => k),
    },
  );
}
