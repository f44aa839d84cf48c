// An order that holds at the last time of a series must hold for the largest error of the earlier times too.
import { brief } from '../../core/format-number.js';
import type { LinePlot, Outcome } from '../../core/results.js';
import {
  comparedTimes,
  earlierTimes,
  errorOfClock,
  isPiecewiseConstant,
  type Moment,
  momentsOf,
  peakOf,
  tellingTime,
} from '../../fields/earlier-times.js';
import type { Ladder, Trial } from '../../fields/plain-cause.js';
import { atLeast } from '../../judge/measure.js';

/** An earlier error under this multiple of the last one is held down by the last one's order. */
const STANDS_OUT = 1.5;
/** A mistake costs a whole order. Early times are less well resolved than the last, and may lack this much, or half. */
const SHORTFALL = 0.6;
/** This share of the field may be no mistake: that of a series cut off at the first time, or of a mesh that is not refined. */
const HARMLESS = 0.01;

const HINT = 'Look at the initial values, the first step, and anything that acts for only a part of the run.';
const SPIN_UP =
  'If the run need not follow the formula from its start, judge its end alone with --time ("time" in a suite).';

/** A failure, or a pass with a warning. */
export interface Lapse {
  outcome: Outcome;
  order: number;
  /** At which a diagnosis sees it, unless that is the start. */
  time?: number;
}

interface Demand {
  tolerance?: number;
  floor?: number;
  /** An equation's formula states the initial values too. A bare one may be the flow that a run from rest settles on. */
  hasEquation: boolean;
}

const warned = (summary: string): Lapse => ({
  order: NaN,
  outcome: { verdict: 'pass', summary, measures: [], warnings: [summary] },
});

function plotInTime(name: string, levels: Trial[], moments: Moment[][]): LinePlot {
  const series = levels.map(({ measured: { field, errors } }, k) => ({
    label: k === 0 ? 'second finest level' : 'finest level',
    points: [...moments[k], { time: field.time ?? NaN, error: errors.errorNodal }]
      .filter(({ error }) => error > 0 && Number.isFinite(error))
      .map(({ time, error }): [number, number] => [time, error]),
  }));
  const axes = { x: { label: 't', scale: 'linear' }, y: { label: 'errorNodal', scale: 'log' } } as const;
  return { kind: 'lines', title: `errorNodal of ${name} against t`, ...axes, series };
}

/** The level starts from rest, where the formula does not, and its error is largest at once. */
function spinsUp(level: Trial, moments: Moment[], peak: Moment): boolean {
  const [start] = momentsOf(level, earlierTimes(level).slice(0, 1));
  return peak === moments[0] && start?.error >= peak.error && isPiecewiseConstant(level, start.time);
}

function lapseAt({ levels, steps, expect }: Ladder, times: number[], demand: Demand, isStart: boolean): Lapse[] {
  const [coarse, fine] = levels.slice(-2);
  const { field, errors, floor } = fine.measured;
  const moments = momentsOf(fine, times);
  const peak = peakOf(moments);
  const isUnread = !isStart && moments.length < times.length && !/\bt\b/.test(fine.options.where ?? '');
  const unread = isUnread
    ? [warned(`${field.source} has earlier times that cannot be read, and so are not judged.`)]
    : [];
  // A formula may have no value at the start, as erf(x/sqrt(t)) has none.
  if (!peak || (isStart && !Number.isFinite(peak.error))) return unread;
  const allowed = STANDS_OUT * Math.max(errors.errorNodal, peak.floor, demand.floor ?? 0);
  if (peak.error <= allowed) return unread;
  const coarser = momentsOf(coarse, times);
  const before = peakOf(coarser);
  if (!before) return unread;
  const orderOf = (from: number, to: number): number =>
    Math.log(from / to) / Math.log(steps[steps.length - 2] / steps[steps.length - 1]);
  // Beside a jump or a corner, the stored values converge more slowly than the error that was named.
  const atEnd = errors.errorNodal > floor ? orderOf(coarse.measured.errors.errorNodal, errors.errorNodal) : expect;
  const due = Math.min(expect, atEnd);
  const least = Math.min(Math.max(due - SHORTFALL, due / 2), expect - (demand.tolerance ?? 0));
  const order = orderOf(before.error, peak.error);
  if (order >= least || peak.error <= allowed + STANDS_OUT * errorOfClock(fine, peak)) return unread;

  const summary = `The order holds at the last time, ${brief(field.time ?? NaN)}, but not before: the error of ${field.name} is ${brief(peak.error, 3)} at t = ${brief(peak.time)}, and falls at order ${brief(order, 2)} where ${brief(expect)} is expected.`;
  if (!isStart && !demand.hasEquation && spinsUp(fine, moments, peak))
    return [warned(`${summary} The run starts from rest. ${SPIN_UP}`)];
  const isOneMesh = coarse.measured.errors.h === errors.h;
  const isSmall = peak.error < HARMLESS * peak.size;
  if (((isStart || isOneMesh) && isSmall) || (isStart && isPiecewiseConstant(fine, peak.time))) {
    const doubt = isOneMesh && isSmall ? "That may be the mesh's own error." : 'Look at the initial values.';
    return [warned(`${summary} ${doubt}`)];
  }
  const row = ({ time, error }: Moment, k: number): (number | string)[] => [
    steps[steps.length - 2 + k],
    time,
    brief(error),
  ];
  const title = `The largest errorNodal of ${field.name} before the last time`;
  const tables = [{ title, columns: ['step', 't', 'errorNodal'], rows: [before, peak].map(row) }];
  const plots = [plotInTime(field.name, [coarse, fine], [coarser, moments])];
  const measures = [atLeast(`order of ${field.name} before the last time`, order, least)];
  const time = isStart ? undefined : tellingTime(moments, peak);
  return [
    {
      order,
      time,
      outcome: { verdict: 'fail', summary: `${summary} ${SPIN_UP}`, hint: HINT, measures, tables, plots },
    },
  ];
}

/** The largest error of a run has an order also where the error starts at zero, or passes through it. */
export function lapsesOf(ladder: Ladder, demand: Demand): Lapse[] {
  const levels = ladder.levels.slice(-2);
  const [coarse, fine] = levels.map((level) => earlierTimes(level)[0]);
  const later = lapseAt(ladder, comparedTimes(levels), demand, false);
  const isDecided = later[0]?.outcome.verdict === 'fail' || fine === undefined || fine !== coarse;
  return isDecided ? later : [...lapseAt(ladder, [fine], demand, true), ...later];
}
