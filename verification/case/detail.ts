// What `run --out` writes, besides the measurements.
import { normL2 } from '../../solver/fem/norms.js';
import { solveFlow } from '../../solver/flow/solve.js';
import { cavityFigures } from './cavity/figures.js';
import { modelLabel, powerOfTen, withChi } from './cavity/twins.js';
import { viewOf, type CavityView } from './cavity/view.js';
import type { Measurements } from '../core/check.js';
import type { Case } from '../core/case.js';
import type { VtuContent } from '../formats/vtk/write.js';
import type { LinePlot, Plot, Series, Table } from '../core/results.js';
import { finalFields } from './fields.js';
import { errorsAt, measure, modelErrorIndicator } from './measurements.js';
import { problemOf } from './problem.js';

export interface Detail {
  measurements: Measurements;
  history: Table;
  /** By file name. */
  plots: Record<string, Plot>;
  fields: VtuContent;
  /** A cavity's truth, unnudged model and, if χ > 0, nudged model. */
  views?: CavityView[];
}

const HISTORY = { errorL2: '‖e‖', energy: 'energy ½‖v‖²', chi: 'χ', modelErrorIndicator: '‖ωR(v)‖' };

function historyPlot(rows: number[][]): LinePlot {
  const series = Object.entries(HISTORY).map(([name, label], k): Series => ({
    label,
    points: rows.map((row) => [row[1], row[k + 2]]),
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

export function solveCaseInDetail(flowCase: Case): Detail {
  const run = problemOf(flowCase);
  const { problem } = run;
  const { space } = problem;
  const rows: number[][] = [];
  const solution = solveFlow(problem, (snapshot) => {
    const energy = normL2(space, space.components(snapshot.model)) ** 2 / 2;
    rows.push([
      snapshot.step,
      snapshot.time,
      errorsAt(run, snapshot).errorL2,
      energy,
      snapshot.chi,
      modelErrorIndicator(problem, snapshot),
    ]);
  });
  const detail = {
    measurements: measure(run, solution),
    history: { title: 'History', columns: ['step', 't', ...Object.keys(HISTORY)], rows },
    plots: { history: historyPlot(rows) },
    fields: finalFields(run, solution),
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
