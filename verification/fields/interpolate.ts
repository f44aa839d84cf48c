// A field between the places where it is stored.
import { dot } from '../core/sums.js';
import type { Field } from './field.js';
import { locator, type Stencil } from './locate.js';
import type { Point } from './nodes.js';
import { PointTree } from './point-tree.js';
import type { Samples } from './samples.js';

/** A field with all its samples. */
export interface Sampled {
  field: Field;
  samples: Samples;
}

/** Its error falls at `order`. */
type Interpolant = Stencil & { order: number };
/** `side` is a place just beside the target, which picks the cell where the field jumps. */
export type Interpolator = (target: Point, side?: Point) => Interpolant | undefined;

/** Points along each axis. So many keep the interpolation's error well under that of most schemes. */
const LATTICE_WIDTH = 6;

export const pointAt = (positions: Float64Array, k: number): Point => [
  positions[3 * k],
  positions[3 * k + 1],
  positions[3 * k + 2],
];

export const treeOf = ({ positions, items }: Samples): PointTree =>
  new PointTree(
    positions,
    items.map((_, k) => k),
  );

/** How many of the rising coordinates are under x. */
function rankOf(line: Float64Array, x: number): number {
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (line[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lagrange's polynomials along each axis, if the samples lie on a lattice. It has no value beside a hole in that. */
function onLattice({ positions, items, h }: Samples): Interpolator | undefined {
  const slack = 1e-7 * h;
  const lines = [0, 1, 2].map((axis) =>
    Float64Array.from(items, (_, k) => positions[3 * k + axis])
      .sort()
      .filter((x, k, all) => k === 0 || x - all[k - 1] > slack),
  );
  const count = lines.reduce((product, { length }) => product * length, 1);
  if (count > 4 * items.length) return undefined;
  const slots = new Int32Array(count).fill(-1);
  for (let k = 0; k < items.length; k++) {
    const slot = lines.reduce((at, line, axis) => at * line.length + rankOf(line, positions[3 * k + axis] - slack), 0);
    if (slots[slot] >= 0) return undefined;
    slots[slot] = items[k];
  }
  const order = Math.min(LATTICE_WIDTH, ...lines.map(({ length }) => length).filter((length) => length > 1));
  return (target) => {
    let [chosen, weights] = [[0], [1]];
    for (const [axis, line] of lines.entries()) {
      const [x, last] = [target[axis], line.length - 1];
      const [before, after] = last > 0 ? [line[1] - line[0], line[last] - line[last - 1]] : [slack, slack];
      if (x < line[0] - 0.6 * before || x > line[last] + 0.6 * after) return undefined;
      const width = Math.min(LATTICE_WIDTH, line.length);
      const start = Math.min(Math.max(rankOf(line, x) - (width >> 1), 0), line.length - width);
      const [more, products]: number[][] = [[], []];
      for (let own = start; own < start + width; own++) {
        let weight = 1;
        for (let k = start; k < start + width; k++) if (k !== own) weight *= (x - line[k]) / (line[own] - line[k]);
        for (let k = 0; k < chosen.length; k++) {
          more.push(chosen[k] * line.length + own);
          products.push(weights[k] * weight);
        }
      }
      [chosen, weights] = [more, products];
    }
    const found = chosen.map((slot) => slots[slot]);
    return found.includes(-1) ? undefined : { items: found, weights, order };
  };
}

/** The value of a cell, with the slope that fits the centroids within `radius` best. */
function reconstructed(
  { positions, items }: Samples,
  tree: PointTree,
  own: number,
  radius: number,
  at: Point,
): Stencil {
  const near: number[] = [];
  tree.search(positions, own, radius, (other, distance) => (distance > 0 && near.push(other), radius));
  const offsets = near.map((other) => pointAt(positions, other).map((x, axis) => x - positions[3 * own + axis]));
  // Near cells count most.
  const shares = offsets.map((offset) => 1 / dot(offset, offset));
  // The least weights that are exact for each coordinate, by Gram–Schmidt. A direction without neighbours has no slope.
  const done: { row: number[]; due: number }[] = [];
  for (let axis = 0; axis < 3; axis++) {
    let row = offsets.map((offset, k) => offset[axis] * shares[k]);
    let due = at[axis] - positions[3 * own + axis];
    for (const earlier of done) {
      const share = dot(row, earlier.row);
      row = row.map((x, k) => x - share * earlier.row[k]);
      due -= share * earlier.due;
    }
    const length = Math.sqrt(dot(row, row));
    if (length * radius > 1e-2) done.push({ row: row.map((x) => x / length), due: due / length });
  }
  const weights = shares.map((share, k) => share * done.reduce((sum, { row, due }) => sum + due * row[k], 0));
  return {
    items: [own, ...near].map((k) => items[k]),
    weights: [weights.reduce((rest, weight) => rest - weight, 1), ...weights],
  };
}

/** Point data as its cells prescribe, and cell data with a slope in each cell. It reaches `slack` past the cells. */
export function inCells({ field, samples }: Sampled, slack: number): Interpolator {
  if (field.dim === 0) return () => undefined;
  let locate: ReturnType<typeof locator> | undefined;
  let tree: PointTree | undefined;
  const sampleOf = new Int32Array(field.on === 'cells' ? field.grid.types.length : 0);
  if (field.on === 'cells') samples.items.forEach((cell, k) => (sampleOf[cell] = k));
  return (target, side = target) => {
    const found = (locate ??= locator(field, slack))(side);
    if (!found) return undefined;
    if (field.on === 'points') return { ...found.stencilAt(target), order: field.degree + 1 };
    const own = sampleOf[field.cells[found.place]];
    return { ...reconstructed(samples, (tree ??= treeOf(samples)), own, 1.6 * found.size, target), order: 2 };
  };
}

/** The most accurate way that the field allows. Elements of a higher degree bring their own polynomials. */
export function interpolator(from: Sampled, slack: number): Interpolator {
  const general = inCells(from, slack);
  let lattice: Interpolator | undefined;
  return (target, side) => {
    lattice ??= (from.field.degree <= 1 && onLattice(from.samples)) || (() => undefined);
    return lattice(target) ?? general(target, side);
  };
}
