// An order is an honest number only if the levels differ in nothing but their resolution.
import { countOn } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { brief } from '../core/format-number.js';
import { largestFinite } from '../core/round-off.js';
import { dot } from '../core/sums.js';
import { productOf } from '../formats/files/binary.js';
import { placeText } from './error-table.js';
import type { Field } from './field.js';
import { apartFrom, AXES, type Footprint, footprintOf, positionIn } from './footprint.js';
import { isWhole } from './lattice.js';
import { type Samples, samplesOf, sitesOf } from './samples.js';
import { boxOf, sizeOfBox } from './sites.js';

export interface Rung {
  field: Field;
  samples: Pick<Samples, 'h' | 'thin'>;
  /** What messages call it. The default is its file. */
  label?: string;
}

export interface Dependence {
  /** Those of x, y, z and t on which the solution depends. By default, t and those along which the values vary. */
  variables?: readonly string[];
  /** The judged error is an integral, and so shrinks with the thickness of a slab. */
  isIntegral?: boolean;
}

/** Where h is not the mean size of the cells: its value on each level, and a sentence that says why. */
export interface Refinement {
  sizes: number[];
  note: string;
}

type Level = Footprint & { field: Field; h: number; label: string };

/** Final times may differ by this share of the time that has elapsed. */
const TIME_SHARE = 0.1;
/** So many of a level's cells may lie where another has none. Under a mask, a coarse level may miss whole channels. */
const STRAY_SHARE = { plain: 0.005, masked: 0.03 };
/** An axis is not refined if the logarithm of its widths falls by less than this share of the fastest. */
const STALLED = 0.3;
/** Below this share, the mean size of the cells is so far from either width that it would shift an order by a fifth. */
const LAGGING = 0.7;
/** Values that differ by this share of the largest are the same. */
const NOISE = 1e-12;

const pairsOf = <T>(items: T[]): [T, T][] => items.slice(1).map((item, k) => [items[k], item]);
const named = (axes: number[]): string => axes.map((axis) => 'xyz'[axis]).join(' and ');
const cellCount = (field: Field): number => (isWhole(field) ? countOn(field.grid, 'cells') : field.cells.length);
const meanOf = (values: number[]): number => productOf(values) ** (1 / values.length);

function refuse({ label }: Level, cause: string): never {
  throw new InputError(`${label}: ${cause}`);
}

/** A mesh that is no lattice may still have its values on lines along an axis, as a strip of triangles does. */
function mayVaryOnLines(field: Field, axis: number): boolean {
  const { components, grid } = field;
  const { positions, values } = samplesOf(field);
  const lines = sitesOf(
    positions.map((x, k) => (k % 3 === axis ? 0 : x)),
    grid.single,
  );
  if (2 * new Set(lines).size > lines.length) return true;
  const noise = NOISE * largestFinite(values);
  const firstOf = (k: number): number => values[lines[Math.floor(k / components)] * components + (k % components)];
  return values.some((value, k) => Math.abs(value - firstOf(k)) > noise);
}

/** Only values that are the same all along each line show that the solution is free of an axis. */
function mayVary({ field, spans }: Level, axis: number): boolean {
  const { grid, values, components, on, dim } = field;
  const { sizes } = grid;
  if (dim === 0) return true;
  if (!sizes || spans) return mayVaryOnLines(field, axis);
  const index = sizes.findIndex(
    (size, k) => size > 1 && positionIn(grid, productOf(sizes.slice(0, k)))[axis] !== positionIn(grid, 0)[axis],
  );
  if (index < 0) return false;
  const counts = sizes.map((size) => Math.max(size - Number(on === 'cells'), 1));
  const stride = components * productOf(counts.slice(0, index));
  const noise = NOISE * largestFinite(values);
  return values.some(
    (value, k) => Math.floor(k / stride) % counts[index] > 0 && Math.abs(value - values[k - stride]) > noise,
  );
}

function refuseOtherTimes(levels: Level[]): void {
  const timed = levels.flatMap((level) => (level.field.time === undefined ? [] : { level, time: level.field.time }));
  const sorted = timed.toSorted((a, b) => a.time - b.time);
  const [early, late] = [sorted[0], sorted[sorted.length - 1]];
  if (!early) return;
  const elapsed = Math.max(...timed.map(({ level, time }) => Math.abs(time - (level.field.start ?? 0))));
  if (late.time - early.time > TIME_SHARE * elapsed)
    refuse(
      early.level,
      `ends at the time ${brief(early.time, 6)}, but ${late.level.label} at ${brief(late.time, 6)}. An error grows with time, so run all levels to one time, or choose one with --time ("time" in a suite)`,
    );
}

/** A small island may be too small for the coarsest levels, but then several finer ones show it. */
function refuseLoneMask(levels: Level[]): void {
  const masked = levels.filter(({ field }) => field.masked > 0);
  const whole = levels.findLast(({ field }) => field.masked === 0);
  if (!whole || masked.length === 0) return;
  const cut = masked.find(({ field }) => field.isCutShort);
  if (!cut && masked.length > 1 && levels.indexOf(whole) < levels.indexOf(masked[0])) return;
  const odd = cut ?? masked[0];
  const cause = cut ? 'has values that were never written' : 'has a mask';
  refuse(odd, `${cause}, on ${odd.field.masked} cells, but ${whole.label} has none, so their domains differ`);
}

function refuseOtherBoxes(levels: Level[], needed: number[]): void {
  const size = Math.max(...levels.map(sizeOfBox));
  const fillsBox = ({ field, h, widths, low, high }: Level): boolean => {
    const extents = AXES.filter((axis) => widths[axis] > 0).map((axis) => high[axis] - low[axis]);
    return Math.abs((cellCount(field) * h ** extents.length) / productOf(extents) - 1) < 1e-4;
  };
  const areBoxes = levels.every(fillsBox);
  for (const axis of AXES) {
    const isFlat = levels.every(({ widths }) => widths[axis] === 0);
    if (isFlat && !needed.includes(axis)) continue;
    const range = ({ low, high }: Level): string => `${brief(low[axis], 6)} to ${brief(high[axis], 6)}`;
    const differs = (odd: Level, other: Level): never =>
      refuse(
        odd,
        `covers ${'xyz'[axis]} from ${range(odd)}, but ${other.label} from ${range(other)}. The levels need one domain`,
      );
    for (const [side, outward] of [
      ['low', -1],
      ['high', 1],
    ] as const) {
      const gap = (a: Level, b: Level): number => outward * (b[side][axis] - a[side][axis]);
      const blur = (level: Level): number => (isFlat ? level.h : level.blur[side][axis]);
      for (const [coarse, fine] of pairsOf(levels)) {
        // Cell centres, a periodic grid and a curved wall stop within a cell of the side. A halo is a few cells past it.
        const cell = 1.05 * Math.max(blur(coarse), blur(fine)) + 1e-6 * size;
        const halo = Math.min(4 * (blur(coarse) - blur(fine)), 0.2 * (coarse.high[axis] - coarse.low[axis]));
        if (gap(coarse, fine) > cell) differs(coarse, fine);
        if (gap(fine, coarse) > Math.max(cell, halo)) differs(fine, coarse);
      }
      // Two boxes that agree on a side show where it is, and then not even one row may lack.
      for (const [a, b] of areBoxes && !isFlat
        ? levels.flatMap((one, k) => levels.slice(0, k).map((other) => [other, one]))
        : []) {
        if (Math.abs(gap(a, b)) > 1e-3 * Math.min(blur(a), blur(b))) continue;
        const isSettled = (level: Level): boolean =>
          blur(a) > 1.1 * blur(b) || (blur(level) > 0.99 * blur(a) && blur(level) < 1.01 * blur(a));
        const odd = levels.find((level) => isSettled(level) && Math.abs(gap(a, level)) > 0.6 * level.widths[axis]);
        if (odd) differs(odd, b);
      }
    }
  }
}

/** Holes, masks and missing pieces, which leave the box as it is. */
function refuseOtherRegions(levels: Level[]): void {
  const isLattice = ({ spans, field }: Level): boolean => !spans && isWhole(field);
  const box = boxOf(Float64Array.from(levels.flatMap(({ low, high }) => [...low, ...high])));
  for (const pair of pairsOf(levels)) {
    if (pair.every(isLattice) || pair.some(({ field }) => field.dim === 0)) continue;
    const isMasked = pair.some(({ field }) => field.masked > 0);
    for (const [one, other] of [pair, pair.toReversed()]) {
      const { share, place } = apartFrom([one.flat(), one.field.cells], [other.flat(), other.field.cells], box);
      if (place && share > STRAY_SHARE[isMasked ? 'masked' : 'plain'])
        refuse(
          other,
          `has no values around ${placeText(place)}, where ${one.label} has. The levels need one domain${isMasked ? ' and one mask' : ''}`,
        );
    }
  }
}

function refuseOtherThickness(levels: Level[], thin: number[][]): void {
  for (const direction of thin) {
    const thickness = levels.map(({ field: { grid } }) => {
      const points = grid.lattice ? [0, countOn(grid, 'points') - 1].flatMap((k) => positionIn(grid, k)) : grid.points;
      let [low, high] = [Infinity, -Infinity];
      for (let at = 0; at < points.length; at += 3) {
        const height = dot(direction, points, at);
        [low, high] = [Math.min(low, height), Math.max(high, height)];
      }
      return high - low;
    });
    const odd = thickness.findIndex((each) => Math.abs(each / thickness[0] - 1) > 0.1);
    if (odd > 0)
      refuse(
        levels[odd],
        `is ${brief(thickness[odd])} thick, but ${levels[0].label} ${brief(thickness[0])}, and an integral shrinks with its domain. Keep the thickness, or judge errorNodal`,
      );
  }
}

/** The axes that are refined throughout, and at the pace of those that matter. */
function refinedAxes(levels: Level[], axes: number[], needed: number[]): number[] {
  const fall = ([coarse, fine]: Level[], axis: number): number => Math.log(coarse.widths[axis] / fine.widths[axis]);
  const ends = [levels[0], levels[levels.length - 1]];
  const stalled = new Set<number>();
  for (const pair of [...pairsOf(levels), ends]) {
    const fastest = Math.max(...axes.map((axis) => fall(pair, axis)));
    // The mean widths of an unstructured mesh are noisy in a small step.
    if (fastest < (pair.some(({ spans }) => spans) ? 0.2 : 0.01)) continue;
    const slow = axes.filter((axis) => fall(pair, axis) < STALLED * fastest);
    const missed = slow.filter((axis) => needed.includes(axis));
    if (missed.length > 0) {
      const [before, after] = pair.map(({ widths }) => brief(widths[missed[0]]));
      refuse(
        pair[1],
        `is not refined along ${named(missed)}, on which the solution depends: its cells are ${after} wide there, and those of ${pair[0].label} ${before}. Refine along every such axis`,
      );
    }
    for (const axis of slow) stalled.add(axis);
  }
  const paces = axes.filter((axis) => needed.includes(axis)).map((axis) => fall(ends, axis));
  const fastest = Math.max(...paces);
  const lagging = axes.find((axis) => needed.includes(axis) && fastest > 0.4 && fall(ends, axis) < LAGGING * fastest);
  if (lagging !== undefined)
    refuse(
      ends[1],
      `is ${brief(Math.exp(fall(ends, lagging)))} times as fine as ${ends[0].label} along ${named([lagging])}, but ${brief(Math.exp(fastest))} times along another axis, so no one h describes the levels. Refine each axis by the same ratio`,
    );
  const isOffPace = (axis: number): boolean =>
    Math.min(...paces) > 0.2 && paces.length > 0 && paces.every((pace) => Math.abs(fall(ends, axis) / pace - 1) > 0.2);
  return axes.filter((axis) => !stalled.has(axis) && !isOffPace(axis));
}

/** A mesh that is turned or curved may be refined along one of its own directions only, while all its widths fall. */
function refuseStretching(levels: Level[]): void {
  const [coarse, fine] = [levels[0], levels[levels.length - 1]];
  const fall = Math.log(coarse.h / fine.h);
  if (fall > 0.2 && coarse.spans?.some((span, k) => Math.log(span / (fine.spans?.[k] ?? 0)) < STALLED * fall))
    refuse(
      fine,
      `is not refined in every direction of its mesh: one side of its cells is about as long as in ${coarse.label}`,
    );
}

/** Refuses levels that cannot show an order, and names the level and the cause. */
export function requireComparable(rungs: Rung[], { variables, isIntegral }: Dependence = {}): Refinement | undefined {
  if (rungs.length < 2) return undefined;
  const isEvenlyThin = rungs.every(({ samples }) => samples.thin.length === rungs[0].samples.thin.length);
  const thin = isEvenlyThin ? rungs[0].samples.thin : [];
  const given = rungs.map(({ field, samples: { h }, label = field.source }) => ({
    ...footprintOf(field, h, thin),
    field,
    h,
    label,
  }));
  const levels = given.toSorted((a, b) => cellCount(a.field) - cellCount(b.field) || b.h - a.h);
  const needed = AXES.filter(
    (axis) => variables?.includes('xyz'[axis]) ?? levels.some((level) => mayVary(level, axis)),
  );

  if (variables?.includes('t') ?? true) refuseOtherTimes(levels);
  refuseLoneMask(levels);
  const [bare, meshed] = [true, false].map((is) => levels.find(({ field }) => (field.dim === 0) === is));
  if (bare && meshed)
    refuse(
      bare,
      `its points fill no lattice, as those of ${meshed.label} do. It may be cut short, or cover another domain`,
    );
  refuseOtherBoxes(levels, needed);
  refuseOtherRegions(levels);
  if (isIntegral) refuseOtherThickness(levels, thin);

  const axes = AXES.filter((axis) => levels.every(({ widths }) => widths[axis] > 0));
  const refined = refinedAxes(levels, axes, needed);
  if (refined.length === axes.length && isEvenlyThin) refuseStretching(levels);
  if ((refined.length === axes.length && isEvenlyThin) || refined.length === 0) return undefined;
  return {
    sizes: given.map(({ widths }) => meanOf(refined.map((axis) => widths[axis]))),
    note: `h is the size of the cells along ${named(refined)}, where the levels are refined.`,
  };
}
