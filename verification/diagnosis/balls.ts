// Balls inside the domain, and the derivatives of a field at their centres.
import { type Depth, depthIn, drawn } from '../fields/boundary.js';
import type { Measured } from '../fields/errors.js';
import type { Samples } from '../fields/samples.js';
import { boxOf, sizeOfBox } from '../fields/sites.js';
import { monomials, stencils } from './polynomial.js';

export interface Balls {
  /** The coordinates along which the domain extends, and its extent along each coordinate. */
  axes: number[];
  extents: number[];
  centres: Float64Array;
  /** In units of the extents. */
  radii: number[];
  depth: Depth;
}

const COUNTS = [12, 28, 28];
/** Each ball averages over about this many values, at most. */
const MOST_VALUES = 2500;

/** None on a surface or a curve, where derivatives along the coordinates are not known. */
export function ballsIn({ field, samples }: Measured): Balls | undefined {
  const { positions, thin } = samples;
  const box = boxOf(field.on === 'cells' ? field.grid.points : positions);
  const extents = box.high.map((end, axis) => end - box.low[axis]);
  const axes = [0, 1, 2].filter(
    (axis) => extents[axis] > 1e-9 * sizeOfBox(box) && !thin.some((direction) => Math.abs(direction[axis]) > 0.999),
  );
  if (axes.length === 0 || (field.dim > 0 && axes.length !== field.dim - thin.length)) return undefined;
  const depth = depthIn(field, samples, extents);
  const all = Array.from(drawn(positions.length / 3, 3000), (index) => ({
    index,
    depth: depth(positions, index),
    gap: Infinity,
  }));
  const deepest = Math.max(...all.map((each) => each.depth));
  const inner = all.filter((each) => each.depth >= 0.55 * deepest);
  const chosen: typeof all = [];
  // Each centre is the farthest from those before it.
  while (chosen.length < Math.min(COUNTS[axes.length - 1], inner.length)) {
    const next = inner.reduce((a, b) => (b.gap > a.gap ? b : a));
    chosen.push(next);
    for (const other of inner)
      other.gap = Math.min(
        other.gap,
        Math.hypot(
          ...axes.map((axis) => (positions[3 * other.index + axis] - positions[3 * next.index + axis]) / extents[axis]),
        ),
      );
  }
  const centres = Float64Array.from(chosen.flatMap(({ index }) => [...positions.subarray(3 * index, 3 * index + 3)]));
  return { axes, extents, centres, radii: chosen.map((each) => each.depth), depth };
}

/** Some samples, and for each wanted derivative their weights in it. */
export interface Stencil {
  samples: number[];
  weights: Float64Array[];
}

export interface Fitting {
  degree: number;
  /** Of each ball's own radius. */
  stretch: number;
}

/** `wanted` are derivatives such as "xy". There are no stencils if a ball has too few values for that degree. */
export function stencilsIn(
  balls: Balls,
  { positions, weights }: Samples,
  wanted: string[],
  { degree, stretch }: Fitting,
): Stencil[] | undefined {
  const { axes, extents, centres, radii } = balls;
  const size = monomials(axes.length, degree).length;
  const pool = drawn(weights.length, 40_000);
  const orders = wanted.map((text) => axes.map((axis) => text.split('xyz'[axis]).length - 1));
  const all: Stencil[] = [];
  for (const [ball, own] of radii.entries()) {
    const radius = stretch * own;
    const offset = (sample: number, axis: number): number =>
      (positions[3 * sample + axis] - centres[3 * ball + axis]) / (radius * extents[axis]);
    const squared = (sample: number): number => {
      let sum = 0;
      for (const axis of axes) sum += offset(sample, axis) ** 2;
      return sum;
    };
    const inside = pool.filter((sample) => squared(sample) < 1);
    if (inside.length < 1.3 * size) return undefined;
    const samples = Array.from(drawn(inside.length, MOST_VALUES), (k) => inside[k]);
    // A weight that falls smoothly to the rim keeps the noise of single values out.
    const found = stencils(
      samples.map((k) => axes.map((axis) => offset(k, axis))),
      samples.map((k) => weights[k] * (1 - squared(k)) ** 2),
      degree,
      orders,
    );
    if (!found) return undefined;
    const scaled = found.map((stencil, w) => {
      const isFlat = [...wanted[w]].some((letter) => !axes.includes('xyz'.indexOf(letter)));
      const scale = axes.reduce((product, axis, k) => product * (radius * extents[axis]) ** orders[w][k], 1);
      return stencil.map((weight) => (isFlat ? 0 : weight / scale));
    });
    all.push({ samples, weights: scaled });
  }
  return all;
}
