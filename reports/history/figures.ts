import type { Series, HistoryEvent, Shift } from '../../verification/history/analyse.js';
import type { LinePlot } from '../../verification/core/results.js';
import { type Markup, markup } from '../markup.js';
import { pathData, type Point, stretches, thin } from '../svg/path.js';
import { isShift, lookOf } from './groups.js';

const SPARK = { width: 400, height: 60, inset: 6 };

/** Positive numbers that range over more than this factor are drawn on a log scale. */
const LOG_RANGE = 100;

export function extent(values: number[]): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

const wantsLog = ([low, high]: [number, number]): boolean => low > 0 && high > LOG_RANGE * low;

/** A word-sized plot over all runs, with a rule at each of `marks`. */
export function sparkline(values: number[], marks: number[]): Markup {
  const { width, height, inset } = SPARK;
  const range = extent(values);
  const place = wantsLog(range) ? Math.log : (value: number): number => value;
  const [low, high] = range.map(place);
  // Rounding is not magnified into a shape.
  const flat = high - low <= 1e-12 * Math.abs(high);
  const x = (run: number): number => inset + ((width - 2 * inset) * run) / Math.max(1, values.length - 1);
  const y = (value: number): number =>
    flat ? height / 2 : inset + (height - 2 * inset) * ((high - place(value)) / (high - low));
  const points: (Point | undefined)[] = [];
  values.forEach((value, run) => {
    if (!Number.isFinite(value)) points.push(undefined);
    // The inside of a level stretch, which is most of a history, needs no points.
    else if (value !== values[run - 1] || value !== values[run + 1]) points.push([x(run), y(value)]);
  });
  // In a long history a gap is narrower than the line, and is bridged.
  const lines = stretches(values.length > 100 ? points.filter(Boolean) : points).map((line) => pathData(thin(line, 4)));
  const rules = [...new Set(marks.map((run) => `M${Math.round(x(run))} 0v${height}`))];
  return markup`<svg class="spark" viewBox="0 0 ${width} ${height}" aria-hidden="true">${rules.length > 0 && markup`<path class="event" d="${rules}"/>`}<path d="${lines}"/></svg>`;
}

/** The runs to show. A drift stops short of the steps on either side, which would flatten it to a level line. */
function spanOf(shift: Shift, events: HistoryEvent[]): [first: number, end: number] {
  const steps = events.flatMap(({ kind, to, recovered = to }) => (kind === 'step' ? [to, recovered] : []));
  if (shift.kind === 'step') return [0, Infinity];
  return [Math.max(0, ...steps.filter((run) => run <= shift.from)), Math.min(...steps.filter((run) => run > shift.to))];
}

/** A number around one of its shifts, with its steps, drifts and its part's regressions marked. Runs count from 1. */
export function shiftPlot(shift: Shift, { id, name, values, runTime }: Series, events: HistoryEvent[]): LinePlot {
  const [first, end] = spanOf(shift, events);
  const runs = [...values.keys()].slice(first, end).filter((run) => Number.isFinite(values[run]));
  const points = runs.map((run): Point => [run + 1, values[run]]);
  // One run in a thousand would be too narrow to see.
  const spread = Math.floor(runs.length / 100);
  const bands = events
    .filter(({ to, recovered = to }) => to < end && recovered > first)
    .map((event) => {
      const { from = 0, to, recovered } = event;
      const { noun, tone } = lookOf(event);
      if (isShift(event)) return { label: 'step or drift', tone, from: from + 1 - spread, to: to + 1 + spread };
      return { label: noun, tone, from: to + 1, to: recovered === undefined ? Infinity : recovered + 1 };
    });
  return {
    kind: 'lines',
    title: `${shift.kind === 'step' ? 'Steps' : 'A drift'} in ${id}`,
    x: { label: 'run, in the order of commits', scale: 'linear' },
    y: { label: runTime ? 'seconds' : name, scale: wantsLog(extent(points.map(([, y]) => y))) ? 'log' : 'linear' },
    series: [{ label: name, points, style: runs.length > 40 ? 'curve' : 'measured' }],
    bands,
  };
}
