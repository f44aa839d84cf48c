// What `nudgecheck bounds` prints and writes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { replaceReports, type ReportFiles } from '../../reports/folder.js';
import { outcomeToText } from '../../reports/outcome-text.js';
import { renderPlot } from '../../reports/svg/index.js';
import { tableToCsv } from '../../reports/tables/index.js';
import { verdictText } from '../../reports/wording.js';
import { InputError } from '../../verification/core/errors.js';
import { loadCase } from '../../verification/nudging/case/load.js';
import { RESULTS_FILE } from '../../verification/formats/results/file.js';
import { evaluateBounds, type Bounds } from '../../verification/nudging/bounds/bounds.js';
import { thinned } from '../../verification/nudging/theorems/twin-evidence.js';

export interface BoundsOptions {
  set?: string[];
  out?: string;
  json?: boolean;
}

const TERMINAL_ROWS = 8;
/** It has the same table and plot as the printed form, so they are shown once. */
const SHARP = 'theorem-3.2-sharp';

function asText({ verdict, theorems, admitted, truthError }: Bounds): string {
  const sections = theorems.map(({ id, title, hypotheses = [], tables = [], ...outcome }) => {
    const lines = hypotheses.map(
      ({ name, holds, evidence }) => `  ${holds ? 'holds  ' : 'NOT MET'}  ${name}: ${evidence}`,
    );
    const shown = id === SHARP ? [] : tables.map((table) => ({ ...table, rows: thinned(table.rows, TERMINAL_ROWS) }));
    const unmet = hypotheses.filter(({ holds }) => !holds).map(({ name }) => name);
    const summary = outcome.verdict === 'not-applicable' ? `Not met: ${unmet.join('; ')}.` : outcome.summary;
    return [
      title,
      ...lines,
      ...(shown.length > 0 ? [''] : []),
      outcomeToText({ ...outcome, summary, tables: shown }),
    ].join('\n');
  });
  const applied = theorems.filter((theorem) => theorem.verdict !== 'not-applicable').length;
  return [
    ...sections,
    ...(truthError ? [truthError.statement] : []),
    admitted.statement,
    `${verdictText(verdict)}: ${applied} of ${theorems.length} statements apply to this run.`,
  ].join('\n\n');
}

function filesOf(result: Bounds): ReportFiles {
  const files: ReportFiles = { 'bounds.json': `${JSON.stringify(result, null, 2)}\n` };
  for (const { id, tables: [table] = [], plots: [plot] = [] } of result.theorems.filter(({ id }) => id !== SHARP)) {
    if (table) files[`${id}.csv`] = tableToCsv(table);
    if (plot) files[`${id}.svg`] = renderPlot(plot);
  }
  return files;
}

export function bounds(path: string, { set, out, json }: BoundsOptions): void {
  const flowCase = loadCase(path, set);
  if (out !== undefined) {
    if (existsSync(join(out, RESULTS_FILE)))
      throw new InputError(`${out}: holds the reports of \`verify\`, which this would replace; choose another --out`);
    // Clears an earlier run's files, so that a failed solve leaves none that could pass for its own.
    replaceReports(out, {});
  }
  console.error(`Solving a twin of ${path}`);
  let result: Bounds;
  try {
    result = evaluateBounds(flowCase);
  } catch (error) {
    throw Object.assign(error as Error, { message: `${path}: ${(error as Error).message}` });
  }
  console.log(json ? JSON.stringify(result, null, 2) : asText(result));
  if (out !== undefined) {
    replaceReports(out, filesOf(result));
    console.error(`Wrote ${out}`);
  }
  process.exitCode = result.verdict === 'pass' ? 0 : 1;
}
