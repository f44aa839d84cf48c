// The table and the figures of a bound.
import { cellAt, storable } from '../../core/dataset.js';
import type { Axis, Cell, LinePlot, Series, Table } from '../../core/results.js';
import { asText } from '../parameters.js';
import { placeOf, type Run } from '../rows.js';
import type { Inequality } from '../statement/inequality.js';
import { numberOf } from '../statement/premises.js';
import { measureOf, type Row, tightestOf } from './bound-sides.js';

/** Longer tables and curves are thinned. Every row is judged all the same. */
const MOST_ROWS = 500;
const MOST_CURVES = 8;
const LONGEST_PLACE = 60;
/** Positive values that span this factor get a logarithmic axis. */
const WIDE = 7;

type Points = Series['points'];

const runOf = ({ sequence, index }: Row): Run => sequence.runOf(index);
const rowInRun = (row: Row): number => row.index - row.sequence.rowsOf(runOf(row))[0];

function thinned(rows: Row[], kept: Row): Row[] {
  const stride = Math.ceil(rows.length / MOST_ROWS);
  return rows.filter((row, k) => k % stride === 0 || row === kept || k === rows.length - 1);
}

function tightestOfEach(inequality: Inequality, rows: Row[]): Row[] {
  const byRun = new Map<Run, Row[]>();
  for (const row of rows) {
    const own = byRun.get(runOf(row)) ?? [];
    byRun.set(runOf(row), own);
    own.push(row);
  }
  return [...byRun.values()].map((own) => tightestOf(inequality, own));
}

function axisOf(label: string, values: number[]): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return { label, scale: least > 0 && most > WIDE * least ? 'log' : 'linear' };
}

/** Nothing unless there is a curve to see. */
export function linePlot(title: string, x: string, y: string, all: Series[]): LinePlot[] {
  const series = all.map((each) => ({ ...each, points: each.points.filter(([a, b]) => Number.isFinite(a + b)) }));
  const points = series.flatMap((each) => each.points);
  if (!series.some((each) => each.points.length > 1)) return [];
  return [
    {
      kind: 'lines',
      title,
      x: axisOf(
        x,
        points.map(([a]) => a),
      ),
      y: axisOf(
        y,
        points.map(([, b]) => b),
      ),
      series,
    },
  ];
}

/** What runs along the rows of a run: its time, or else their number. */
function clockOf(run: Run): { name: string; at(row: Row): number } {
  const named = (row: Run): Float64Array | undefined => row.values.columns.find((each) => each.name === name)?.values;
  const name =
    ['t', 'time', 'Time'].find((each) =>
      run.values.columns.some((column) => column.name === each && column.values.length > 1),
    ) ?? 'row';
  return { name, at: (row) => (name === 'row' ? rowInRun(row) + 1 : (named(runOf(row))?.[rowInRun(row)] ?? NaN)) };
}

function tableOf(inequality: Inequality, rows: Row[], tightest: Row, hasClock: boolean): Table {
  const { varied } = runOf(tightest);
  const clock = clockOf(runOf(tightest));
  const sides = inequality.sides.map(({ text }) => text);
  const shownApart = [...varied, ...sides, ...(hasClock ? [clock.name] : [])];
  const names = [...new Set(inequality.sides.flatMap((side) => side.names))].filter(
    (name) => tightest.sequence.columns.has(name) && !shownApart.includes(name),
  );
  const ofEach = rows.length > MOST_ROWS && hasClock ? tightestOfEach(inequality, rows) : [];
  const isByRun = ofEach.length > 1 && ofEach.length <= MOST_ROWS;
  const shown = isByRun ? ofEach : thinned(rows, tightest);
  const share = ` (${shown.length} of ${rows.length} rows${isByRun ? ': the tightest of each run' : ''})`;
  const cellsOf = (row: Row): Cell[] => [
    ...varied
      .map((name) => runOf(row).parameters[name])
      .map((value) => (typeof value === 'number' ? value : asText(value))),
    ...(hasClock ? [clock.at(row)] : []),
    ...names.flatMap((name) => row.sequence.columns.get(name) ?? []).map((column) => cellAt(column, row.index)),
    ...[row.left, row.right, measureOf(inequality, row).margin],
  ];
  return {
    title: inequality.text + (shown.length < rows.length ? share : ''),
    columns: [...varied, ...(hasClock ? [clock.name] : []), ...names, ...sides, 'margin'],
    rows: shown.map((row) => cellsOf(row).map(storable)),
  };
}

function sidesPlot(
  inequality: Inequality,
  rows: Row[],
  place: string,
  x: string,
  at: (row: Row) => number,
): LinePlot[] {
  const [left, right] = inequality.sides;
  const style = rows.length > 30 ? 'curve' : 'measured';
  // The title names the figure's file, so the place, which moves with the seed, goes under the axis if it fits.
  const [above, below] = place && place.length <= LONGEST_PLACE ? ['', `,${place}`] : [place, ''];
  return linePlot(`Both sides of ${inequality.text}${above}`, x + below, 'value', [
    { label: left.text, style, points: rows.map((row) => [at(row), row.left]) },
    { label: right.text, style: 'guide', points: rows.map((row) => [at(row), row.right]) },
  ]);
}

/** The least margin against one parameter, with a curve for each value of the others if they are few. */
function marginPlot(inequality: Inequality, rows: Row[], x: string, labelOf: (row: Row) => string): LinePlot[] {
  const isFew = new Set(rows.map(labelOf)).size <= MOST_CURVES;
  const curves = new Map<string, Map<number, number>>();
  for (const row of rows) {
    const label = (isFew ? labelOf(row).replace(' at ', '') : '') || 'least margin';
    const curve = curves.get(label) ?? new Map<number, number>();
    const at = numberOf(runOf(row).parameters[x]);
    curves.set(label, curve.set(at, Math.min(curve.get(at) ?? Infinity, measureOf(inequality, row).margin)));
  }
  const series = [...curves].map(([label, curve]) => ({
    label,
    points: [...curve].sort(([a], [b]) => a - b) as Points,
  }));
  return linePlot(`Margin of ${inequality.text}`, x, 'margin', series);
}

export function evidenceOf(
  inequality: Inequality,
  rows: Row[],
  tightest: Row,
  axes: string[][],
): { tables: Table[]; plots: LinePlot[] } {
  const run = runOf(tightest);
  const own = rows.filter((row) => runOf(row) === run);
  const tables = [tableOf(inequality, rows, tightest, own.length > 1)];
  const clock = clockOf(run);
  const overTime = sidesPlot(inequality, thinned(own, tightest), placeOf(run), clock.name, clock.at);
  const isNumeric = (name: string): boolean => Number.isFinite(numberOf(run.parameters[name]));
  const axis = axes.find((names) => names.some(isNumeric));
  const x = axis?.find(isNumeric);
  if (!axis || x === undefined) return { tables, plots: overTime };
  const varied = run.varied.filter((name) => !axis.includes(name));
  const labels = new Map<Run, string>();
  const labelOf = (row: Row): string => {
    const each = runOf(row);
    if (!labels.has(each)) labels.set(each, placeOf({ ...each, varied }));
    return labels.get(each) as string;
  };
  const through = thinned(
    rows.filter((row) => labelOf(row) === labelOf(tightest)),
    tightest,
  );
  const sides =
    own.length > 1
      ? overTime
      : sidesPlot(inequality, through, labelOf(tightest), x, (row) => numberOf(runOf(row).parameters[x]));
  return { tables, plots: [...sides, ...marginPlot(inequality, tightestOfEach(inequality, rows), x, labelOf)] };
}
