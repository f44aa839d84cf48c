// Where the header, the rows and the footer of a table are.
import { findFirstRow } from './first-row.js';
import { findHeader, findUnits } from './header.js';
import { filledWidth } from './lines.js';
import { endOfRows, refuseRowLikeComments } from './rows.js';
import { rowShapes, surveyLines } from './survey.js';

export interface Layout {
  /** Empty for a table without a header. */
  names: string[];
  units: string[];
  width: number;
  /** Line indices: the header (or the first row), the first row, and one past the last row. */
  top: number;
  start: number;
  end: number;
  /** The header's line, which may come again among the rows. */
  header?: string;
}

export function findLayout(lines: string[], separator: string, source: string): Layout {
  const survey = surveyLines(lines, separator, source);
  const header = findHeader(survey, findFirstRow(lines, survey), source);
  const units = header && findUnits(survey, header);
  const names = header?.names ?? [];
  const width = Math.max(survey.width, filledWidth(names));

  // Without a header, the rows start at the first line that has a number.
  const start = header ? (units ?? header.line).index + 1 : (survey.withNumber[0] ?? survey.content[0]).index;
  const labelledShapes = survey.labelled ? rowShapes(survey) : undefined;
  const end = endOfRows(lines, separator, start, width, labelledShapes);
  if (labelledShapes && separator !== ' ')
    refuseRowLikeComments(lines.slice(start), start, separator, labelledShapes, source);
  const top = header?.line.index ?? start;
  return { names, units: units?.cells ?? [], width, top, start, end, header: header?.line.text };
}
