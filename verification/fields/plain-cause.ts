// Plain causes of a failed order. Each is named only if the data show it.
import type { Dataset } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { brief } from '../core/format-number.js';
import { dot, total } from '../core/sums.js';
import { parseGrid } from './array-axes.js';
import { lengthsOf, type Measured, measureDataset, weightedRms } from './errors.js';
import { evaluateAt, exactFor } from './exact.js';
import type { MeasureOptions } from './options.js';

export interface Trial {
  data: Dataset;
  measured: Measured;
  options: MeasureOptions;
}

/** Another reading of the data: what to say of it, and the nodal error under it. */
type Reading = [sentence: string, error: (level: Trial) => number];

const rmsOf = (differences: Float64Array, { field, samples }: Measured): number =>
  weightedRms(lengthsOf(differences, field.components), samples.weights);

/** Of each component. */
export function meanErrors(differences: Float64Array, weights: Float64Array): number[] {
  const components = differences.length / weights.length;
  const own = (c: number): Float64Array => weights.map((_, k) => differences[k * components + c]);
  return Array.from({ length: components }, (_, c) => dot(weights, own(c)) / total(weights));
}

function withoutOffset({ measured }: Trial): number {
  const means = meanErrors(measured.differences, measured.samples.weights);
  return rmsOf(
    measured.differences.map((difference, k) => difference - means[k % means.length]),
    measured,
  );
}

function asAverages({ data, measured: { field, exact }, options }: Trial): number {
  try {
    return measureDataset(data, field.name, exact, { ...options, at: 'cells', values: 'averages' }).errors.errorNodal;
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

/** With the n values along these axes a step of 1/n of the range apart, and the first `shift` steps in. */
function respaced({ measured, options }: Trial, roles: string[], shift: number): number {
  const { field, samples, exact } = measured;
  const positions = samples.positions.slice();
  const space = parseGrid(options.grid ?? '').filter(({ role = 'c' }) => 'xyz'.includes(role));
  space.reverse().forEach(({ role = 'x', range }, index) => {
    if (!range || !roles.includes(role)) return;
    const [[first, last], count] = [range, field.grid.sizes?.[index] ?? NaN];
    for (let at = 'xyz'.indexOf(role); at < positions.length; at += 3)
      positions[at] = first + ((positions[at] - first) * (count - 1) + shift * (last - first)) / count;
  });
  return rmsOf(
    evaluateAt(exactFor(field, exact), positions).map((value, k) => samples.values[k] - value),
    measured,
  );
}

function offsetReading({ measured: { differences, samples, field } }: Trial): Reading {
  const offset = meanErrors(differences, samples.weights).map((mean) => brief(mean, 3));
  return [
    `"${field.name}" is off by a constant, ${offset.join(', ')}. If its level is free, give --up-to constant ("upTo" in a suite).`,
    withoutOffset,
  ];
}

/** These take a formula at new places. */
function layoutReadings({ measured, options }: Trial, expect: number): Reading[] {
  const readings: Reading[] = [];
  if (measured.versus) return readings;
  // Means and central values differ at second order.
  if (expect > 2 && !options.values)
    readings.push(['The values fit as cell averages. If they are, give --at cells --values averages.', asAverages]);
  const axes = options.grid && measured.field.on === 'points' ? parseGrid(options.grid) : [];
  const ranged = axes.flatMap(({ role = 't', range }) => (range && role !== 't' ? role : []));
  const subsets = ranged.reduce<string[][]>((all, role) => all.flatMap((some) => [some, [...some, role]]), [[]]);
  for (const roles of subsets.slice(1))
    readings.push([
      `The array fits a periodic grid that lacks its end point in ${roles.join(' and ')}, but a range in --grid includes both ends. Write the end point too, or the coordinates.`,
      (level) => respaced(level, roles, 0),
    ]);
  if (ranged.length > 0)
    readings.push([
      'The array fits the centres of cells. If so, give --at cells.',
      (level) => respaced(level, ranged, 0.5),
    ]);
  return readings;
}

/** A reading restores the order if its error falls at this share of the expected one. */
const RESTORED = 0.8;
/** It may leave this share of the error on a ladder, and this much on one mesh, where no order bears it out. */
const LEFT_ON_LADDER = 0.5;
const LEFT_ON_ONE_MESH = 0.05;

/** The levels, from coarse to fine, with their steps and the order that they should show. */
export interface Ladder {
  levels: Trial[];
  steps: number[];
  expect: number;
}

/** Whether the error under another reading is much smaller, and falls at the expected order. */
export function restores({ levels, steps, expect }: Ladder, errorOf: (level: Trial) => number): boolean {
  const [coarse, fine] = [levels.at(-2), levels[levels.length - 1]];
  const { errors, floor } = fine.measured;
  const due = Math.abs(Math.log(steps[steps.length - 2] / steps[steps.length - 1])) * RESTORED * expect;
  if (coarse && Math.log(coarse.measured.errors.errorNodal / errors.errorNodal) > due) return false;
  const left = errorOf(fine);
  if (!(left < (coarse ? LEFT_ON_LADDER : LEFT_ON_ONE_MESH) * errors.errorNodal)) return false;
  return !coarse || left < floor || Math.log(errorOf(coarse) / left) > due;
}

const finestOf = ({ levels }: Ladder): Trial => levels[levels.length - 1];
const firstThatFits = (ladder: Ladder, readings: Reading[]): string | undefined =>
  readings.find(([, errorOf]) => restores(ladder, errorOf))?.[0];

export function storageCause(ladder: Ladder): string | undefined {
  const { field, errors, floor } = finestOf(ladder).measured;
  if (!((field.single || field.grid.single) && errors.errorNodal < 2 * floor)) return undefined;
  return `${field.source} is stored as float32, whose round-off is as large as its error. Write it in double precision.`;
}

export const offsetCause = (ladder: Ladder): string | undefined =>
  firstThatFits(ladder, [offsetReading(finestOf(ladder))]);

export const layoutCause = (ladder: Ladder): string | undefined =>
  firstThatFits(ladder, layoutReadings(finestOf(ladder), ladder.expect));

export const plainCause = (ladder: Ladder): string | undefined =>
  storageCause(ladder) ?? offsetCause(ladder) ?? layoutCause(ladder);
