// The derivatives of a solver's field at the probes: those of the exact solution, plus those of a fit to the error.
// Fitting the error and not the field makes the fit's own error small beside what is looked for.
import { compileBatch, type Expr } from '../../solver/formula/index.js';
import { norm } from '../core/sums.js';
import type { Samples } from '../fields/samples.js';
import { INVERSE_RADIUS, parseJet, totalDerivative } from '../mms/derivative.js';
import { type Balls, type Fitting, gradedStencils, type Stencil, stencilsIn } from './balls.js';
import type { History, Snapshot } from './history.js';
import { stencils } from './polynomial.js';
import { type Jet, jetOf, type Problem } from './problem.js';

/** The values of each variable at the probes, which are each centre at each time. */
export type Values = Record<string, Float64Array>;

/** Where the equation is read. */
export interface Sites {
  problem: Problem;
  balls: Balls;
  jets: Jet[];
  /** A single time gives no derivative in time, which is then taken as 0. */
  times: number[];
}

export const derivativeOf = (expr: Expr, axes: string): Expr => [...axes].reduce(totalDerivative, expr);
export const inSpace = ({ axes }: Jet): string => axes.replaceAll('t', '');

/** Those that these formulas use. */
export const jetsNamed = ({ unknowns }: Problem, rows: Expr[]): Jet[] =>
  [...new Set(rows.flatMap(({ names }) => names))].flatMap((name) => {
    const { unknown = '', axes = '' } = parseJet(name) ?? {};
    const [owner, component] = unknown.split(' ');
    return unknowns.filter((each) => each.name === owner).map((each) => jetOf(each, Number(component), axes));
  });

/** Adds to `values` those derivatives of the exact solution that the formulas use, and that it lacks. */
export function withExactJets(values: Values, problem: Problem, rows: Expr[]): Values {
  for (const { name, unknown, component, axes } of jetsNamed(problem, rows))
    values[name] ??= compileBatch([derivativeOf(unknown.exact[component], axes)], {})(values)[0];
  return values;
}

const orderInTime = (jet: Jet): number => jet.axes.length - inSpace(jet).length;

export function coordinatesAt(positions: Float64Array, times: number[]): Values {
  const count = positions.length / 3;
  const along = (value: (place: number, time: number) => number): Float64Array =>
    new Float64Array(count * times.length).map((_, probe) => value(probe % count, times[Math.floor(probe / count)]));
  const [x, y, z] = [0, 1, 2].map((axis) => along((place) => positions[3 * place + axis]));
  return { x, y, z, t: along((_, time) => time), [INVERSE_RADIUS]: x.map((radius) => 1 / radius) };
}

/** Fewer times than this give no derivative that can be checked against a rougher one. */
export const FEWEST_IN_SERIES = 4;
/** The start holds a transient of the error, which no polynomial follows. This share of the times is left out. */
const TRANSIENT = 1 / 6;
/** The probes' times, as shares of the rest. Each has a window that reaches this far, which stays inside the series. */
const PROBE_TIMES = [0.3, 0.5, 0.7];
const WINDOW = 0.3;
/** A window with this many times is smoothed as a ball is. In a sparser series a polynomial passes through the nearest. */
const DENSE = 11;
const NEAREST = 8;
const DEGREE_IN_TIME = 6;
/** The second fit has balls and windows this much smaller. The two differ by about the error of the first. */
const SHRINK = 0.8;

const timesToFit = (history: History): number[] => history.spread(Math.floor(TRANSIENT * history.times.length));

export function probeTimesIn(history: History): number[] {
  if (history.times.length < FEWEST_IN_SERIES) return history.times.slice(-1);
  const times = timesToFit(history);
  return PROBE_TIMES.map((share) => times[0] + share * (times[times.length - 1] - times[0]));
}

/** For the derivative of each order up to `highest`, the weights of the snapshots at that time. */
function timeWeights(times: number[], at: number, highest: number, isRough: boolean): number[][] | undefined {
  const orders = Array.from({ length: highest + 1 }, (_, order) => [order]);
  if (times.length === 1) return orders.map(([order]) => [Number(order === 0)]);
  const distance = (k: number): number => Math.abs(times[k] - at);
  const window = WINDOW * (times[times.length - 1] - times[0]);
  const within = (reach: number): number[] => [...times.keys()].filter((k) => distance(k) < reach);
  const isDense = within(SHRINK * window).length >= DENSE;
  const reach = isRough ? SHRINK * window : window;
  const nearest = [...times.keys()].sort((i, j) => distance(i) - distance(j));
  const used = isDense ? within(reach) : nearest.slice(0, Math.min(times.length, NEAREST) - Number(isRough));
  const scale = isDense ? reach : distance(used[used.length - 1]);
  const [points, ones] = [
    Float64Array.from(used, (k) => (times[k] - at) / scale),
    new Float64Array(used.length).fill(1),
  ];
  const found = isDense
    ? gradedStencils(points, ones, { degree: DEGREE_IN_TIME, isGraded: true }, orders)
    : stencils(points, ones, used.length - 1, orders);
  return found?.map((own, order) => times.map((_, k) => (own[used.indexOf(k)] ?? 0) / scale ** order));
}

function applied(
  { samples, weights }: Stencil,
  derivative: number,
  { differences, components }: Snapshot,
  component: number,
): number {
  const own = weights[derivative];
  let sum = 0;
  for (let k = 0; k < samples.length; k++) sum += own[k] * differences[samples[k] * components + component];
  return sum;
}

/** The derivatives of one unknown's error, by a fit for each width. Of two, the first is the rougher in time too. */
export function errorJets(history: History, sites: Sites, unknown: number, fitting: Fitting): Values[] | undefined {
  const { balls, problem } = sites;
  const jets = sites.jets.filter((jet) => jet.unknown === problem.unknowns[unknown]);
  const isSeries = sites.times.length > 1;
  if (isSeries && history.times.length < FEWEST_IN_SERIES) return undefined;
  const times = isSeries ? timesToFit(history) : history.times.slice(-1);
  const wanted = [...new Set(jets.map(inSpace))];
  const snapshots = times.map((time) => history.at(unknown, time));
  const known = new Map<Samples, Stencil[][] | undefined>();
  for (const { samples } of snapshots)
    if (!known.has(samples)) known.set(samples, stencilsIn(balls, samples, wanted, fitting));
  const highest = Math.max(...jets.map(orderInTime));
  const inTime = fitting.widths.map((_, width, { length }) =>
    sites.times.map((at) => timeWeights(times, at, highest, width < length - 1)),
  );
  if ([...known.values(), ...inTime.flat()].includes(undefined)) return undefined;
  const count = balls.radii.length;
  const valuesOf = (jet: Jet, width: number): Float64Array => {
    const w = wanted.indexOf(inSpace(jet));
    const sums = new Float64Array(count * sites.times.length);
    (inTime[width] as number[][][]).forEach((weights, time) => {
      for (const snapshot of history.blend(unknown, times, weights[orderInTime(jet)]))
        (known.get(snapshot.samples) as Stencil[][]).forEach((own, ball) => {
          sums[time * count + ball] += applied(own[width], w, snapshot, jet.component);
        });
    });
    return sums;
  };
  return fitting.widths.map((_, width) => Object.fromEntries(jets.map((jet) => [jet.name, valuesOf(jet, width)])));
}

/** From the best for smooth values to the best for noisy ones. A ball that is stretched reaches past the boundary. */
const FITTINGS: Fitting[] = [
  { degree: 6, stretch: 1, isGraded: true },
  { degree: 6, stretch: 1.6 },
  { degree: 4, stretch: 1.3 },
  { degree: 4, stretch: 2.2 },
].map((fitting) => ({ ...fitting, stretch: SHRINK * fitting.stretch, widths: [1, 1 / SHRINK], surplus: 1.4 }));
/** With more values than this, the balls inside the domain average out any noise, and stretched ones only cost time. */
const FINE_MESH = 12_000;
/** Two fits that agree to this share end the search for a better fitting. */
const AGREEMENT = 0.01;

/** The derivatives of the error by the two fits that agree best. There are none if the mesh is too coarse. */
export function fitErrors(history: History, sites: Sites): [Values, Values] | undefined {
  const both: [Values, Values] = [{}, {}];
  for (const [k, unknown] of sites.problem.unknowns.entries()) {
    const highest = sites.problem.jets.filter(
      (jet) => jet.unknown === unknown && inSpace(jet).length === unknown.order,
    );
    let chosen: { pair: [Values, Values]; gap: number } | undefined;
    const isFine = history.level.measured[k].samples.weights.length > FINE_MESH;
    const fittings = FITTINGS.filter(({ degree, stretch }) => degree >= unknown.order + 2 && !(isFine && stretch > 1));
    for (const fitting of fittings) {
      const [rough, best] = errorJets(history, sites, k, fitting) ?? [];
      if (!best) continue;
      const gap = norm(highest.map(({ name }) => norm(best[name].map((value, probe) => value - rough[name][probe]))));
      if (!chosen || gap < chosen.gap) chosen = { pair: [best, rough], gap };
      if (gap <= AGREEMENT * norm(highest.map(({ name }) => norm(best[name])))) break;
    }
    if (!chosen) return undefined;
    chosen.pair.forEach((values, side) => Object.assign(both[side], values));
  }
  return both;
}
