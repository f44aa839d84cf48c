// Tells errors that fall like exp(−σp) in a degree p from those that fall like p^(−k), however large k is.
// The local order k = −d ln e / d ln p is constant for the second, and grows in proportion to p for the first.
import { storable } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import type { LinePlot, Outcome } from '../core/results.js';
import { atLeast, atMost, conclude } from './measure.js';
import { DEFAULT_FLOOR } from './order.js';
import { ORDER_HINTS } from './order-hints.js';

/** The local order grows like p to this power at least: halfway from algebraic (0) to geometric (1). */
const LEAST_GROWTH = 0.5;
/** The last local order keeps this share of the greatest. A stall or an algebraic tail does not. */
const LEAST_SHARE = 0.65;
const LEAST_FALL = 10;
/** A local order that sinks to this share and then recovers is a wobble, as complex poles cause. */
const WOBBLE = 0.9;
/** The finest error may be this many times what a geometric fall predicts. More may be the start of an algebraic tail. */
const MOST_LAG = 1.15;
/** In that prediction the local order grows like p to this power, since exp(−σp)/p falls short of 1. */
const KEPT_GROWTH = 0.7;
/** Round-off grows with the degree: a plateau starts under `reached`, scatters up to `noise` at least, and stays under `ceiling`. */
const PLATEAU = { noise: 2e-12, reached: 1e-11, ceiling: 1e-9 };

export interface Spectrum {
  degrees: number[];
  errors: number[];
  /** Replaces the search for a plateau. */
  floor?: number;
  degreeLabel: string;
  errorLabel: string;
}

interface Level {
  degree: number;
  error: number;
}

/** The error at which round-off takes over, and the most that it may then climb to. */
function roundOff(errors: number[], floor?: number): { from: number; ceiling: number } {
  if (floor !== undefined) return { from: floor, ceiling: floor };
  const least = errors.reduce((a, b) => Math.min(a, b), Infinity);
  if (least > PLATEAU.reached) return { from: DEFAULT_FLOOR, ceiling: DEFAULT_FLOOR };
  return { from: Math.max(PLATEAU.noise, 10 * least), ceiling: PLATEAU.ceiling };
}

/** ln(p + 1), since degree 0 has one mode. */
const logModes = ({ degree }: Level): number => Math.log(degree + 1);
const localOrder = (low: Level, high: Level): number =>
  Math.log(low.error / high.error) / (logModes(high) - logModes(low));

/** With this logarithmic mean of p + 1, the local order of geometric errors is exactly in proportion to it. */
const meanModes = (low: Level, high: Level): number => (high.degree - low.degree) / (logModes(high) - logModes(low));

/** Low degrees resolve nothing yet, and their orders rise for any solver. */
const fineOf = (levels: Level[]): Level[] => levels.slice(-Math.max(5, Math.ceil((2 * levels.length) / 3)));

/** The power of p with which the local order grows, between two chords that span a multiple of `stride` levels. */
function growthOf(levels: Level[], stride: number): number {
  const fine = fineOf(levels);
  const last = fine.length - 1;
  const span = stride * Math.max(1, Math.floor(last / 2 / stride));
  const [early, late] = [0, last - span].map((start) => {
    const [low, high] = [fine[start], fine[start + span]];
    return { order: localOrder(low, high), modes: meanModes(low, high) };
  });
  if (!(early.order > 0 && late.order > 0)) return 0;
  return Math.log(late.order / early.order) / Math.log(late.modes / early.modes);
}

/** The finest error over the least that the chords before it predict. Round-off may account for `noise` of it. */
function lagOf(levels: Level[], stride: number, noise: number): number {
  const lags = [1];
  const finest = levels[levels.length - 1];
  for (let end = levels.length - 1 - stride; end >= stride; end -= stride) {
    const [low, high] = [levels[end - stride], levels[end]];
    const order = localOrder(low, high) * (meanModes(high, finest) / meanModes(low, high)) ** KEPT_GROWTH;
    const predicted = high.error * Math.exp(-order * (logModes(finest) - logModes(high)));
    // A longer prediction is less sure.
    lags.push((Math.max(finest.error - noise, 0) / predicted) ** (1 / lags.length));
  }
  return Math.max(...lags);
}

function judgeLevels({ degreeLabel, errorLabel }: Spectrum, levels: Level[], noise: number, remark: string): Outcome {
  // A symmetric solution gains only from every other degree, so like is compared with like.
  const mixed = levels.some(({ degree }) => (degree - levels[0].degree) % 2 !== 0);
  const span = levels[2].degree - levels[0].degree;
  const stride = mixed && levels.length > 3 && (span <= 2 || (span % 2 === 0 && levels.length > 4)) ? 2 : 1;
  const orders = levels.slice(stride).map((level, k) => localOrder(levels[k], level));
  const lastOrder = orders[orders.length - 1];
  const greatest = orders.reduce((a, b) => Math.max(a, b));
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const factor = (first.error / last.error) ** (1 / (last.degree - first.degree));
  const tail = atLeast(`last local order of ${errorLabel}`, lastOrder, LEAST_SHARE * greatest);
  const outcome = conclude({
    summary: `${errorLabel} falls geometrically, by a factor of ${brief(factor, 3)} for each unit of ${degreeLabel}${remark}.`,
    measures: [
      atLeast(
        `power of ${degreeLabel} with which the local order of ${errorLabel} grows`,
        growthOf(levels, stride),
        LEAST_GROWTH,
      ),
      tail,
      atLeast(`fall of ${errorLabel} over all levels`, first.error / last.error, LEAST_FALL),
    ],
    values: { [`fall of ${errorLabel} per unit of ${degreeLabel}`]: factor, [`finest ${errorLabel}`]: last.error },
    hint:
      tail.holds && lastOrder > 0.25
        ? `The error falls only algebraically, at about order ${brief(lastOrder, 2)}: look for a solution, boundary or coefficient that is not smooth, or for weak quadrature.`
        : 'The error stalls, so another error takes over: that of the time step, the geometry or a solver tolerance. If it is round-off, declare a floor above it.',
  });
  const doubt = (summary: string): Outcome => ({
    ...outcome,
    verdict: 'inconclusive',
    summary: `${errorLabel} ${summary}.`,
    hint: 'Add higher degrees: an algebraic tail goes on slowing, and a wobble does not. If it is round-off, declare a floor above it.',
  });
  if (outcome.verdict !== 'pass') {
    const wobbles = orders.some(
      (order, k) => orders[k + 1] < WOBBLE * order && orders.slice(k + 2).some((later) => later > order),
    );
    const isClose = outcome.measures.filter(({ holds }) => !holds).length === 1;
    return wobbles && isClose ? doubt('falls too unevenly to tell a geometric fall from an algebraic one') : outcome;
  }
  if (fineOf(levels)[0].error < LEAST_FALL * last.error)
    return doubt('falls too little on the finer levels to tell a geometric fall from an algebraic one');
  if (lagOf(levels, stride, noise) > MOST_LAG)
    return doubt(`slows down towards ${degreeLabel} = ${last.degree}, which may be the start of an algebraic tail`);
  return outcome;
}

function verdictOf(spectrum: Spectrum, levels: Level[], usable: Level[], ceiling: number): Outcome {
  const { degreeLabel, errorLabel } = spectrum;
  const fail = (name: string, { degree, error }: Level, why: string, hint: string): Outcome => ({
    verdict: 'fail',
    summary: `${errorLabel} is ${brief(error)} at ${degreeLabel} = ${brief(degree)}, ${why}.`,
    measures: [atMost(name, 1, 0)],
    hint,
  });
  const undecided = (summary: string, hint: string): Outcome => ({
    verdict: 'inconclusive',
    summary,
    measures: [],
    hint,
  });
  const invalid = levels.find(({ degree, error }) => !(degree >= 0 && error >= 0 && Number.isFinite(degree + error)));
  if (invalid) {
    const hint = invalid.error < 0 ? ORDER_HINTS.negative : ORDER_HINTS.notFinite;
    return fail(`invalid values of ${errorLabel}`, invalid, 'which is no valid level', hint);
  }
  if (levels.some(({ degree }, k) => degree === levels[k - 1]?.degree || !Number.isInteger(degree)))
    return undecided(`${degreeLabel} must be a different whole number on each level.`, ORDER_HINTS.step);
  const plateau = levels.slice(usable.length);
  const climbing = plateau.find(({ error }) => error > ceiling);
  if (climbing)
    return fail(
      `climbs of ${errorLabel} out of the floor`,
      climbing,
      'although a lower degree reached round-off',
      ORDER_HINTS.climbs,
    );
  const remark =
    plateau.length > 0
      ? `; from ${degreeLabel} = ${plateau[0].degree} on it is taken as round-off (${brief(plateau[0].error)})`
      : '';
  const isEnough = usable.length >= (plateau.length > 0 ? 3 : 4);
  const judged = isEnough ? judgeLevels(spectrum, usable, spectrum.floor ?? PLATEAU.noise, remark) : undefined;
  if (judged?.verdict !== 'pass' && usable.length >= 2 && plateau[0]?.error > 0) {
    // Round-off only adds to an error, so a level that it spoils can still show a fast fall.
    const bounded = judgeLevels(spectrum, levels.slice(0, usable.length + 1), 0, remark);
    if (bounded.verdict === 'pass') return bounded;
  }
  return (
    judged ??
    undecided(
      `A geometric fall needs four levels, or three and then round-off, and ${errorLabel} has ${usable.length} above round-off.`,
      plateau.length > 0 ? ORDER_HINTS.floor : 'Add a degree.',
    )
  );
}

export function exponentialOutcome(spectrum: Spectrum): Outcome {
  const { degrees, errors, floor, degreeLabel, errorLabel } = spectrum;
  const levels = degrees.map((degree, k) => ({ degree, error: errors[k] })).sort((a, b) => a.degree - b.degree);
  const { from, ceiling } = roundOff(errors, floor);
  const reached = levels.findIndex(({ error }) => error < from || error === 0);
  const usable = reached < 0 ? levels : levels.slice(0, reached);
  const title = `${errorLabel} against ${degreeLabel}`;
  const rows = levels.map(({ degree, error }, k) => {
    const order = k > 0 && k < usable.length ? localOrder(levels[k - 1], levels[k]) : NaN;
    const shown = Number.isFinite(order) ? Number(order.toFixed(2)) : null;
    return [storable(degree), storable(error), shown, k < usable.length ? null : 'round-off'];
  });
  const drawn = levels.filter(({ degree, error }) => error > 0 && Number.isFinite(degree + error));
  const plot: LinePlot = {
    kind: 'lines',
    title,
    x: { label: degreeLabel, scale: 'linear' },
    y: { label: errorLabel, scale: 'log' },
    series: [{ label: errorLabel, points: drawn.map(({ degree, error }) => [degree, error]) }],
  };
  return {
    ...verdictOf(spectrum, levels, usable, ceiling),
    tables: [{ title, columns: [degreeLabel, errorLabel, 'local order', 'note'], rows }],
    plots: drawn.length < 2 ? [] : [plot],
  };
}
