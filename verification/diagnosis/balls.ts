// Balls inside the domain, and the derivatives of a field at their centres.
import { type Depth, depthIn, drawn } from '../fields/boundary.js';
import type { Measured } from '../fields/errors.js';
import { PointTree } from '../fields/point-tree.js';
import type { Samples } from '../fields/samples.js';
import { type Box, boxOf, sizeOfBox } from '../fields/sites.js';
import { monomials, stencils } from './polynomial.js';

export interface Domain {
  /** The coordinates along which it extends, and its extent along each coordinate. */
  axes: number[];
  extents: number[];
  box: Box;
  /** In units of the extents. */
  depth: Depth;
}

export interface Balls extends Domain {
  centres: Float64Array;
  /** In units of the extents. */
  radii: number[];
}

/** By dimension: several times as many balls as any fit has factors. */
const COUNTS = [20, 36, 36];
/** By dimension: the least depth of a centre, as a share of the greatest. A small ball in 3D holds too few values. */
const LEAST_DEPTH = [0.3, 0.4, 0.5];
/** Centres are picked among about this many places. */
const CANDIDATES = 3000;
/** A ball averages over about this many values at most, out of a pool of this many. More cost time and gain nothing. */
const MOST_VALUES = 1200;
const POOL = 30_000;
/** A ball with too few values for its polynomial grows by this factor, until it spans the domain. */
const GROWTH = 1.12;
/** No ball starts wider than this. Two that both hold the whole domain would agree, however poor their fit. */
const WIDEST = 0.6;

/** None on a surface or a curve, where derivatives along the coordinates are not known. */
export function domainOf({ field, samples }: Measured): Domain | undefined {
  const { positions, thin } = samples;
  const box = boxOf(field.on === 'cells' ? field.grid.points : positions);
  const extents = box.high.map((end, axis) => end - box.low[axis]);
  const axes = [0, 1, 2].filter(
    (axis) => extents[axis] > 1e-9 * sizeOfBox(box) && !thin.some((direction) => Math.abs(direction[axis]) > 0.999),
  );
  if (axes.length === 0 || (field.dim > 0 && axes.length !== field.dim - thin.length)) return undefined;
  return { axes, extents, box, depth: depthIn(field, samples, extents) };
}

export const positionsOf = (positions: Float64Array, indices: Iterable<number>): Float64Array =>
  Float64Array.from([...indices].flatMap((index) => [...positions.subarray(3 * index, 3 * index + 3)]));

/** A few large balls, each of which touches the boundary. */
export function ballsIn(domain: Domain, { positions }: Samples): Balls {
  const { axes, extents, depth } = domain;
  const all = Array.from(drawn(positions.length / 3, CANDIDATES), (index) => ({
    index,
    depth: depth(positions, index),
    gap: Infinity,
  }));
  const deepest = Math.max(...all.map((each) => each.depth));
  const inner = all.filter((each) => each.depth >= LEAST_DEPTH[axes.length - 1] * deepest);
  const chosen: typeof all = [];
  // Each centre is the farthest from those before it.
  while (chosen.length < Math.min(COUNTS[axes.length - 1], inner.length)) {
    const next = inner.reduce((a, b) => (b.gap > a.gap ? b : a));
    chosen.push(next);
    for (const other of inner) {
      let squares = 0;
      for (const axis of axes)
        squares += ((positions[3 * other.index + axis] - positions[3 * next.index + axis]) / extents[axis]) ** 2;
      other.gap = Math.min(other.gap, squares);
    }
  }
  const indices = chosen.map(({ index }) => index);
  return { ...domain, centres: positionsOf(positions, indices), radii: chosen.map((each) => each.depth) };
}

/** Some samples, and for each wanted derivative their weights in it. */
export interface Stencil {
  samples: Int32Array;
  weights: Float64Array[];
}

export interface Fitting {
  degree: number;
  /** Of each ball's own radius. */
  stretch: number;
  /** One fit is made at each of these multiples of the least radius that will do. The first is 1. */
  widths: number[];
  /** A ball holds at least this many values for each coefficient of its polynomial. */
  surplus: number;
  /** All derivatives are those of one smoothed field; see `gradedStencils`. */
  isGraded?: boolean;
}

/**
 * Least squares with a weight that falls smoothly to the rim, which keeps the noise of single values out. If graded, a
 * derivative of one order less gets one degree less and one more power of the weight. The stencils are then the
 * derivatives of a single kernel, as in a weak form, and so an equation that holds across a kink is seen to hold.
 */
export function gradedStencils(
  points: Float64Array,
  weights: Float64Array,
  { degree, isGraded }: Pick<Fitting, 'degree' | 'isGraded'>,
  wanted: number[][],
): Float64Array[] | undefined {
  const orders = wanted.map((exponents) => (isGraded ? exponents.reduce((a, b) => a + b) : 0));
  const rims = new Float64Array(weights.length).fill(1);
  for (let k = 0; k < points.length; k++) rims[Math.floor(k / wanted[0].length)] -= points[k] ** 2;
  const found: Float64Array[] = [];
  for (const order of new Set(orders)) {
    const less = Math.max(...orders) - order;
    const own = [...orders.keys()].filter((k) => orders[k] === order);
    const tapered = weights.slice();
    for (let power = 0; power < 2 + less; power++) for (let k = 0; k < rims.length; k++) tapered[k] *= rims[k];
    const fitted = stencils(
      points,
      tapered,
      degree - less,
      own.map((k) => wanted[k]),
    );
    if (!fitted) return undefined;
    own.forEach((k, place) => (found[k] = fitted[place]));
  }
  return found;
}

const scaledBy = ({ axes, extents }: Domain, positions: Float64Array): Float64Array =>
  positions.map((x, k) => (axes.includes(k % 3) ? x / extents[k % 3] : 0));

interface Pool {
  indices: Int32Array;
  scaled: Float64Array;
  tree: PointTree;
}
const pools = new WeakMap<Samples, Pool>();

function poolOf(domain: Domain, samples: Samples): Pool {
  const known = pools.get(samples);
  if (known) return known;
  const indices = drawn(samples.weights.length, POOL);
  const scaled = scaledBy(domain, positionsOf(samples.positions, indices));
  const pool = { indices, scaled, tree: new PointTree(scaled, Int32Array.from(indices.keys())) };
  pools.set(samples, pool);
  return pool;
}

/** By ball and by width. `wanted` are derivatives such as "xy". There are no stencils if the mesh has too few values for that degree. */
export function stencilsIn(
  balls: Balls,
  samples: Samples,
  wanted: string[],
  fitting: Fitting,
): Stencil[][] | undefined {
  const { axes, extents, radii } = balls;
  const { indices, scaled, tree } = poolOf(balls, samples);
  const centres = scaledBy(balls, balls.centres);
  const least = fitting.surplus * monomials(axes.length, fitting.degree).length;
  const orders = wanted.map((text) => axes.map((axis) => text.split('xyz'[axis]).length - 1));
  const isFlat = wanted.map((text) => [...text].some((letter) => !axes.includes('xyz'.indexOf(letter))));
  const stencilOf = (ball: number, radius: number): Stencil | undefined => {
    const inside: number[] = [];
    tree.search(centres, ball, radius, (point) => {
      let squares = 0;
      for (const axis of axes) squares += (scaled[3 * point + axis] - centres[3 * ball + axis]) ** 2;
      if (squares < radius * radius) inside.push(point);
      return radius;
    });
    if (inside.length < least) return undefined;
    const used = drawn(inside.length, MOST_VALUES);
    const [points, volumes] = [new Float64Array(axes.length * used.length), new Float64Array(used.length)];
    for (let k = 0; k < used.length; k++) {
      const point = inside[used[k]];
      for (let a = 0; a < axes.length; a++)
        points[axes.length * k + a] = (scaled[3 * point + axes[a]] - centres[3 * ball + axes[a]]) / radius;
      used[k] = indices[point];
      volumes[k] = samples.weights[used[k]];
    }
    const weights = gradedStencils(points, volumes, fitting, orders);
    weights?.forEach((stencil, w) => {
      const length = axes.reduce((product, axis, k) => product * (radius * extents[axis]) ** orders[w][k], 1);
      for (let k = 0; k < stencil.length; k++) stencil[k] = isFlat[w] ? 0 : stencil[k] / length;
    });
    return weights && { samples: used, weights };
  };
  const all: Stencil[][] = [];
  for (const [ball, own] of radii.entries()) {
    let radius = Math.min(fitting.stretch * own, WIDEST);
    let tight = stencilOf(ball, radius);
    while (!tight && radius > 0 && radius < 1) tight = stencilOf(ball, (radius *= GROWTH));
    const found = tight && [tight, ...fitting.widths.slice(1).map((width) => stencilOf(ball, width * radius))];
    if (!found || found.includes(undefined)) return undefined;
    all.push(found as Stencil[]);
  }
  return all;
}
