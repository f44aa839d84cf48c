// The one figure of `run --grid`, with a curve for each point of the grid.
import type { Axis, LinePlot, Series, Table } from '../../verification/core/results.js';
import type { Setting } from '../../verification/formats/document/settings.js';
import { cellOf, type Entry } from './entries.js';

/** The first of these that every run has is drawn. */
const QUANTITIES = { errorL2: 'L² error', energy: 'Energy' };
const SYMBOLS = new Map([
  ['nudging.chi', 'χ'],
  ['omitted.omega', 'ω'],
  ['viscosity', 'ν'],
  ['time.dt', 'Δt'],
]);
/** Positive values that span this factor get a logarithmic axis. */
const LOG_SPAN = 4;

const symbolOf = (key: string): string => SYMBOLS.get(key) ?? key;
const labelOf = (settings: Setting[]): string =>
  settings.map(({ key, value }) => `${symbolOf(key)} = ${cellOf(value)}`).join(', ');

function axisOf(label: string, values: number[]): Axis {
  const sorted = values.toSorted((a, b) => a - b);
  return { label, scale: sorted[0] > 0 && sorted[sorted.length - 1] >= LOG_SPAN * sorted[0] ? 'log' : 'linear' };
}

function overTime(steps: Setting[][], histories: (Table | undefined)[], quantity: string): Series[] {
  return steps.flatMap((step, k) => {
    const { columns = [], rows = [] } = histories[k] ?? {};
    const [x, y] = ['t', quantity].map((name) => columns.indexOf(name));
    if (x < 0 || y < 0 || rows.length < 2) return [];
    return { label: labelOf(step), style: 'curve', points: rows.map((row) => [Number(row[x]), Number(row[y] ?? NaN)]) };
  });
}

/** The first `grids` settings of each step are those of the grid, and the rest those of the sweep. */
export function gridFigure(
  steps: Setting[][],
  grids: number,
  entries: Entry[],
  histories: (Table | undefined)[],
): LinePlot | undefined {
  const drawn = Object.entries(QUANTITIES).find(([key]) => entries.every((entry) => key in entry));
  if (!drawn) return undefined;
  const [quantity, name] = drawn;
  const figure = (x: Axis, series: Series[], heights: number[]): LinePlot => ({
    kind: 'lines',
    title: `${name} against ${x.label}`,
    x,
    y: axisOf(name, heights),
    series,
  });

  const inTime = overTime(steps, histories, quantity);
  if (inTime.length === steps.length) {
    // A run may start from no error at all, which should not cost the others their logarithmic axis.
    const heights = inTime.flatMap(({ points }) => points.slice(1).map(([, y]) => y));
    return figure({ label: 't', scale: 'linear' }, inTime, heights);
  }

  const numeric = [...steps[0].keys()].filter((k) => steps.every((step) => typeof step[k].value === 'number'));
  const along = numeric.find((k) => k >= grids) ?? numeric.at(-1);
  if (along === undefined) return undefined;
  const points = steps.map((step, k): [number, number] => [Number(step[along].value), Number(entries[k][quantity])]);
  const curves = new Map<string, Series['points']>();
  for (const [run, step] of steps.entries()) {
    const label = labelOf(step.filter((_, k) => k !== along && (k < grids || along < grids))) || name;
    curves.set(label, [...(curves.get(label) ?? []), points[run]]);
  }
  const series = [...curves].map(([label, own]) => ({ label, points: own.sort(([a], [b]) => a - b) }));
  const [xs, ys] = [0, 1].map((k) => points.map((point) => point[k]));
  return figure(axisOf(symbolOf(steps[0][along].key), xs), series, ys);
}
