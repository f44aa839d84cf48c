import type { PartResult, Results } from '../verification/core/results.js';
import { uniqueNames } from './file-names.js';
import type { ReportFiles } from './folder.js';
import { renderPlot } from './svg/index.js';
import { tableToCsv, tableToLatex } from './tables/index.js';

const partsOf = (results: Results): PartResult[] => results.checks.flatMap((check) => check.parts);

/** measures.csv, with every number that was judged, and each table as CSV and LaTeX. */
export function tableFiles(results: Results): ReportFiles {
  const columns = ['part', 'verdict', 'measure', 'value', 'relation', 'target', 'limit', 'margin', 'holds'];
  const rows = partsOf(results).flatMap(({ id, verdict, measures }) =>
    measures.map((m) => [id, verdict, m.name, m.value, m.relation, m.target ?? null, m.limit, m.margin, `${m.holds}`]),
  );
  const files: ReportFiles = { 'measures.csv': tableToCsv({ title: 'Measures', columns, rows }) };
  const name = uniqueNames();
  for (const { id, tables = [] } of partsOf(results))
    for (const table of tables) {
      // A paper inputs the file by its name, which must not change with the number of rows.
      const title = table.title.replace(/ \(\d+ of \d+ rows[^)]*\)$/, '');
      const stem = `tables/${name(tables.length > 1 ? `${id} ${title}` : id)}`;
      Object.assign(files, { [`${stem}.csv`]: tableToCsv(table), [`${stem}.tex`]: tableToLatex(table) });
    }
  return files;
}

export function svgFigures(results: Results): ReportFiles {
  const files: ReportFiles = {};
  const name = uniqueNames();
  for (const { id, plots = [] } of partsOf(results))
    for (const plot of plots)
      files[`figures/${name(plots.length > 1 ? `${id} ${plot.title}` : id)}.svg`] = renderPlot(plot);
  return files;
}
