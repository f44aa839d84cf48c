// The derivatives of a solver's field at the probes: those of the exact solution, plus those of a fit to the error.
// Fitting the error and not the field makes the fit's own error small beside what is looked for.
import { differentiate, type Expr } from '../../solver/formula/index.js';
import type { Dataset } from '../core/dataset.js';
import { norm } from '../core/sums.js';
import type { Measured } from '../fields/errors.js';
import type { MeasureOptions } from '../fields/options.js';
import { fieldOf, meshOf } from '../fields/field.js';
import { type Samples, samplesOf } from '../fields/samples.js';
import { differencesAt, placed, samplesIn, targetOf } from '../fields/target.js';
import { type Balls, type Fitting, type Stencil, stencilsIn } from './balls.js';
import { stencils } from './polynomial.js';
import type { Jet, Level, Problem, Unknown } from './problem.js';

/** The values of each variable at the probes, which are each centre at each time. */
export type Values = Record<string, Float64Array>;

const MOST_TIMES = 11;

export function timesIn(data: Dataset, { unknowns: [first] }: Problem, options: MeasureOptions): number[] {
  const mesh = meshOf(data, first.name, first.exact.length, options);
  const all = mesh.kind === 'series' ? [...new Set(mesh.snapshots.map(({ time }) => time))] : [];
  const last = options.time ?? mesh.time ?? Infinity;
  const times = all.filter((time) => !(time > last + 1e-6 * Math.abs(last)));
  // The start holds a transient of the error, which no polynomial follows.
  const later = times.slice(times.length >= 8 ? Math.floor(times.length / 5) : 0);
  const count = Math.min(later.length, MOST_TIMES);
  return Array.from({ length: count }, (_, k) => later[Math.round((k * (later.length - 1)) / Math.max(count - 1, 1))]);
}

export const derivativeOf = (expr: Expr, axes: string): Expr => [...axes].reduce(differentiate, expr);

export function coordinatesAt({ centres }: Balls, times: number[]): Values {
  const count = centres.length / 3;
  const along = (value: (ball: number, time: number) => number): Float64Array =>
    Float64Array.from({ length: count * times.length }, (_, probe) =>
      value(probe % count, times[Math.floor(probe / count)]),
    );
  return {
    ...Object.fromEntries([...'xyz'].map((name, axis) => [name, along((ball) => centres[3 * ball + axis])])),
    t: along((_, time) => time),
  };
}

interface Snapshot {
  samples: Samples;
  differences: Float64Array;
  components: number;
}

function snapshotsOf(
  data: Dataset,
  last: Measured,
  { name, exact }: Unknown,
  times: number[],
  options: MeasureOptions,
): Snapshot[] {
  const { components } = last.field;
  if (times.length === 0) return [{ ...last, components }];
  return times.map((time) => {
    const field = fieldOf(data, name, exact.length, { ...placed(data, options), time });
    const target = targetOf(field, exact, options);
    const samples = samplesIn(field, samplesOf(field), target);
    const stays = Buffer.from(samples.positions.buffer).equals(Buffer.from(last.samples.positions.buffer));
    const differences = differencesAt(field, samples, target);
    return { samples: stays ? last.samples : samples, differences, components };
  });
}

/** For each probe time, the weights of the snapshots in that derivative. */
function timeWeights(times: number[], probeTimes: number[], order: number, rough: boolean): Float64Array[] | undefined {
  if (times.length === 0) return [Float64Array.of(1)];
  const span = (times[times.length - 1] - times[0]) / 2;
  const degree = Math.max(order, Math.min(times.length - 1, 7) - (rough ? 1 : 0));
  const all = probeTimes.map((at) =>
    stencils(
      times.map((time) => [(time - at) / span]),
      times.map(() => 1),
      degree,
      [[order]],
    )?.[0].map((weight) => weight / span ** order),
  );
  return all.includes(undefined) ? undefined : (all as Float64Array[]);
}

const inSpace = ({ axes }: Jet): string => axes.replaceAll('t', '');

function errorJets(
  jets: Jet[],
  snapshots: Snapshot[],
  balls: Balls,
  fitting: Fitting,
  inTime: (order: number) => Float64Array[] | undefined,
): Values | undefined {
  const wanted = [...new Set(jets.map(inSpace))];
  const known = new Map<Samples, Stencil[] | undefined>();
  for (const { samples } of snapshots)
    if (!known.has(samples)) known.set(samples, stencilsIn(balls, samples, wanted, fitting));
  if ([...known.values()].includes(undefined)) return undefined;
  const values: Values = {};
  for (const jet of jets) {
    const w = wanted.indexOf(inSpace(jet));
    const bySnapshot = snapshots.map(({ samples, differences, components }) =>
      (known.get(samples) as Stencil[]).map((stencil) =>
        stencil.samples.reduce(
          (sum, sample, k) => sum + stencil.weights[w][k] * differences[sample * components + jet.component],
          0,
        ),
      ),
    );
    const weights = inTime(jet.axes.length - inSpace(jet).length);
    if (!weights) return undefined;
    values[jet.name] = Float64Array.from(
      weights.flatMap((own) =>
        balls.radii.map((_, ball) => own.reduce((sum, weight, k) => sum + weight * bySnapshot[k][ball], 0)),
      ),
    );
  }
  return values;
}

/** From the best for smooth values to the best for noisy ones. A ball that is stretched reaches past the boundary. */
const FITTINGS: Fitting[] = [
  { degree: 6, stretch: 1 },
  { degree: 4, stretch: 1.2 },
  { degree: 4, stretch: 1.8 },
];
/** The second fit has balls this much smaller, and a lower degree in time. The two differ by about the error of the first. */
const SHRINK = 0.8;

/** The derivatives of the error by the two fits that agree best. There are none if the mesh is too coarse. */
export function fitErrors(
  { data, measured }: Level,
  problem: Problem,
  balls: Balls,
  probeTimes: number[],
  options: MeasureOptions,
): [Values, Values] | undefined {
  const times = problem.isUnsteady ? timesIn(data, problem, options) : [];
  if (problem.isUnsteady && times.length < 3) return undefined;
  const both: [Values, Values] = [{}, {}];
  for (const [k, unknown] of problem.unknowns.entries()) {
    const jets = problem.jets.filter((jet) => jet.unknown === unknown);
    const snapshots = snapshotsOf(data, measured[k], unknown, times, options);
    const fit = (fitting: Fitting, rough: boolean): Values | undefined =>
      errorJets(jets, snapshots, balls, { ...fitting, stretch: fitting.stretch * (rough ? SHRINK : 1) }, (order) =>
        timeWeights(times, probeTimes, order, rough),
      );
    let chosen: { pair: [Values, Values]; gap: number } | undefined;
    for (const fitting of FITTINGS.filter(({ degree }) => degree >= unknown.order + 2)) {
      const rough = fit(fitting, true);
      const best = rough && fit(fitting, false);
      if (!best) continue;
      const highest = jets.filter((jet) => inSpace(jet).length === unknown.order).map(({ name }) => name);
      const gap = norm(highest.map((name) => norm(best[name].map((value, probe) => value - rough[name][probe]))));
      if (!chosen || gap < chosen.gap) chosen = { pair: [best, rough], gap };
      if (gap <= 0.01 * norm(highest.map((name) => norm(best[name])))) break;
    }
    if (!chosen) return undefined;
    chosen.pair.forEach((values, side) => Object.assign(both[side], values));
  }
  return both;
}
