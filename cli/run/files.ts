// What `run --out` writes.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { uniqueNames } from '../../reports/file-names.js';
import { replaceReports, type ReportFiles, withdrawReports } from '../../reports/folder.js';
import { renderPlot } from '../../reports/svg/index.js';
import { tableToCsv, tableToLatex } from '../../reports/tables/index.js';
import { InputError } from '../../verification/core/errors.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import type { Case } from '../../verification/nudging/case/case.js';
import type { Setting } from '../../verification/formats/document/settings.js';
import { RESULTS_FILE } from '../../verification/formats/results/file.js';
import { formatVtu } from '../../verification/formats/vtk/write.js';
import type { Plot } from '../../verification/core/results.js';
import { sweepFigures } from '../../verification/nudging/case/detail.js';
import { asJson, cellOf, sweepTable, type Entry, type Solution } from './entries.js';
import { gridFigure } from './grid-figure.js';

export interface RunFolder {
  writeSolution(step: number, entry: Entry, solution: Solution): void;
  /** The first `grids` settings of each step are those of the grid. */
  writeSweep(entries: Entry[], cases: Case[], labels: string[], grids: number): void;
}

const svgFiles = (plots: Record<string, Plot>): ReportFiles =>
  Object.fromEntries(Object.entries(plots).map(([name, plot]) => [`${name}.svg`, renderPlot(plot)]));

/** Names a sweep's subfolders, one to a line. Any other may hold a run of its own, and is left alone. */
const SUBFOLDERS = '.nudgecheck-sweep';

function earlierSubfolders(out: string): string[] {
  const path = join(out, SUBFOLDERS);
  return existsSync(path) ? (readFileSync(path, 'utf8').match(/^\w[\w.-]*$/gm) ?? []) : [];
}

/** Clears an earlier run's files first, so that a failed solve leaves none that could pass for its own. */
export function openFolder(out: string, steps: Setting[][], cases: Case[]): RunFolder {
  const inputs = cases.flatMap(({ nudging }) => [nudging.data, nudging.sensors]);
  if (inputs.includes(resolve(out, 'observations.csv')))
    throw new InputError(`${out}: holds the observations that this run reads, and would replace; choose another --out`);
  if (existsSync(join(out, RESULTS_FILE))) {
    throw new InputError(`${out}: holds the reports of \`verify\`, which this would replace; choose another --out`);
  }
  const nameFor = uniqueNames();
  const title = (step: Setting[]): string =>
    step.map(({ key, value }) => `${key} ${cellOf(value)}`.replace(/ -/, ' minus ')).join(' ');
  const folders = steps.map((step) => (step.length > 0 ? join(out, nameFor(title(step))) : out));
  for (const name of earlierSubfolders(out)) withdrawReports(join(out, name), 'result.json');
  for (const folder of new Set([out, ...folders.filter(existsSync)])) replaceReports(folder, {});
  if (folders[0] !== out)
    writeAtomically(join(out, SUBFOLDERS), folders.map((folder) => `${basename(folder)}\n`).join(''));
  else rmSync(join(out, SUBFOLDERS), { force: true });
  const sweptViews = steps.map((): Solution['views'] => undefined);
  const histories = steps.map((): Solution['history'] => undefined);
  return {
    writeSolution(step, entry, { history, plots = {}, fields, views, frames = [], observations }) {
      sweptViews[step] = views;
      if (steps[step].length === 1) histories[step] = history;
      const files = svgFiles(plots);
      if (history) files['history.csv'] = tableToCsv(history);
      if (fields) files['fields.vtu'] = formatVtu(fields);
      if (observations) files['observations.csv'] = tableToCsv(observations);
      const series = frames.map(({ time, fields: own }, k) => {
        files[`series/${k}.vtu`] = formatVtu(own);
        return `<DataSet timestep="${time}" part="0" file="series/${k}.vtu"/>\n`;
      });
      if (series.length > 0)
        files['fields.pvd'] =
          `<VTKFile type="Collection" version="1.0"><Collection>\n${series.join('')}</Collection></VTKFile>\n`;
      replaceReports(folders[step], { ...files, 'result.json': asJson(entry) });
    },
    writeSweep(entries, cases, labels, grids) {
      const figures = svgFiles(sweepFigures(cases, sweptViews, labels));
      const figure = grids > 0 && gridFigure(steps, grids, entries, histories);
      if (figure) figures['sweep.svg'] = renderPlot(figure);
      const table = sweepTable(entries);
      const tables = { 'sweep.csv': tableToCsv(table), 'sweep.tex': tableToLatex(table) };
      replaceReports(out, { ...figures, ...tables, 'result.json': asJson(entries) });
    },
  };
}
