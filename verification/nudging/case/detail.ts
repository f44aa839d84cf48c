// What `run --out` writes, besides the measurements.
import { SCHEMES } from '../../../solver/flow/schemes.js';
import { Sensors } from '../../../solver/flow/sensors.js';
import { solveFlow } from '../../../solver/flow/solve.js';
import { cavityFigures } from './cavity/figures.js';
import { modelLabel, powerOfTen, withChi } from './cavity/twins.js';
import { viewOf, type CavityView } from './cavity/view.js';
import type { Measurements } from '../../core/check.js';
import type { Case } from './case.js';
import type { VtuContent } from '../../formats/vtk/write.js';
import type { LinePlot, Plot, Series, Table } from '../../core/results.js';
import { fieldsAt } from './fields.js';
import { historyRow, type Row } from './history.js';
import { measure, readingsAt } from './measurements.js';
import { flowPicture } from './picture.js';
import { problemOf } from './problem.js';

export interface Detail {
  measurements: Measurements;
  history: Table;
  /** By file name. */
  plots: Record<string, Plot>;
  fields: VtuContent;
  frames?: { time: number; fields: VtuContent }[];
  /** What the sensors gave, as `nudging.data` reads it. */
  observations?: Table;
  /** A cavity's truth, unnudged model and, if χ > 0, nudged model. */
  views?: CavityView[];
}

const HISTORY = { errorL2: '‖e‖', energy: 'energy ½‖v‖²', chi: 'χ', modelErrorIndicator: 'model error indicator' };

function historyPlot(rows: Row[]): LinePlot {
  const series = Object.entries(HISTORY).map(([name, label]): Series => ({
    label,
    points: rows.map((row) => [row.t ?? 0, row[name] ?? 0]),
    style: rows.length > 1 ? 'curve' : 'measured',
    axis: name === 'chi' ? 'y2' : 'y',
  }));
  return {
    kind: 'lines',
    title: 'History of the run',
    x: { label: 't', scale: 'linear' },
    y: { label: 'norms and energy', scale: 'log' },
    y2: { label: 'χ', scale: 'linear' },
    series: series.filter(({ axis, points }) => axis === 'y2' || points.some(([, value]) => value > 0)),
  };
}

function observationTable({ points, space: { dim } }: Sensors, readings: Map<number, Float64Array>): Table {
  const rows = [...readings].flatMap(([t, values]) =>
    points.map((point, j) => [
      t,
      ...point,
      ...point.map((_, axis) => values[axis * points.length + j]).map((value) => (Number.isNaN(value) ? null : value)),
    ]),
  );
  return { title: 'Observations', columns: ['t', ...'xyz'.slice(0, dim), ...['u1', 'u2', 'u3'].slice(0, dim)], rows };
}

export function solveCaseInDetail(flowCase: Case): Detail {
  const run = problemOf(flowCase);
  const every = flowCase.measure?.snapshots;
  const problem = { ...run.problem, withBalance: run.problem.withBalance || every !== undefined };
  const { space, observation, scheme, time: span } = problem;
  const lag = scheme === 'steady' || !span ? 0 : ((1 - SCHEMES[scheme].step.theta) * span.end) / span.steps;
  const rows: Row[] = [];
  const frames: NonNullable<Detail['frames']> = [];
  const readings = new Map<number, Float64Array>();
  const solution = solveFlow(problem, (snapshot) => {
    const { step, time } = snapshot;
    rows.push(historyRow(run, snapshot));
    if (snapshot.readings) readings.set(time - lag, snapshot.readings);
    if (every && step % every === 0)
      frames.push({ time, fields: fieldsAt(run, { ...snapshot, pressure: snapshot.balance?.pressure }) });
  });
  if (observation.read) readings.set(solution.time, readingsAt(problem, solution) as Float64Array);
  const columns = Object.keys(rows[rows.length - 1]);
  const fields = fieldsAt(run, solution);
  const sensors = observation instanceof Sensors ? observation : undefined;
  const detail = {
    measurements: measure(run, solution),
    history: { title: 'History', columns, rows: rows.map((row) => columns.map((name) => row[name] ?? null)) },
    plots: {
      history: historyPlot(rows),
      ...(space.dim === 2 && { flow: flowPicture(fields, solution.time, sensors?.points) }),
    },
    fields,
    frames,
    observations: sensors && observationTable(sensors, readings),
  };
  if (!flowCase.cavity || !solution.truth) return detail;
  const models = solution.chi === 0 ? [solution] : [withChi(problem, solution, 0), solution];
  const views = [
    viewOf(space, solution.truth, 'truth'),
    ...models.map(({ model, chi }) => viewOf(space, model, modelLabel(chi))),
  ];
  return {
    ...detail,
    views,
    plots: { ...detail.plots, ...cavityFigures(views, `, Ra = ${powerOfTen(flowCase.cavity.rayleigh)}`) },
  };
}

/** One set of figures for a sweep in which only the nudging changes, so that all its runs share one truth. */
export function sweepFigures(
  cases: Case[],
  views: (CavityView[] | undefined)[],
  labels: string[],
): Record<string, Plot> {
  const [{ cavity }] = cases;
  const differ = (part: (flowCase: Case) => unknown): boolean =>
    new Set(cases.map((flowCase) => JSON.stringify(part(flowCase)))).size > 1;
  if (!cavity || !views[0] || differ((flowCase) => ({ ...flowCase, nudging: 0 }))) return {};
  const onlyChi = !differ(({ nudging }) => ({ ...nudging, chi: 0 }));
  const nudged = views.flatMap((own = [], k) =>
    own.slice(2).map((view) => (onlyChi ? view : { ...view, label: labels[k] })),
  );
  return cavityFigures([...views[0].slice(0, 2), ...nudged], `, Ra = ${powerOfTen(cavity.rayleigh)}`);
}
