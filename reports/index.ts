import type { Results } from '../verification/core/results.js';
import { tableFiles, svgFigures } from './attachments.js';
import { replaceReports, type ReportFiles } from './folder.js';
import { renderReport } from './html/report.js';
import { renderJunit } from './junit.js';
import { renderSummary } from './summary.js';

/** A new format is one more line here. */
const FORMATS: ((results: Results) => ReportFiles)[] = [
  (results) => ({ 'report.html': renderReport(results) }),
  (results) => ({ 'junit.xml': renderJunit(results) }),
  (results) => ({ 'summary.md': renderSummary(results) }),
  tableFiles,
  svgFigures,
];

export function writeReports(results: Results, folder: string): void {
  replaceReports(folder, Object.assign({}, ...FORMATS.map((format) => format(results))));
}
