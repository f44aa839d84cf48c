// The first step of finding a table: what its first lines say of its width, and of the kind of its rows.
import { InputError } from '../../core/errors.js';
import { commonest, filledWidth, isComment, isNumber, isNumericRow, sampleOf, shapeOf, splitCells } from './lines.js';

export interface Line {
  index: number;
  text: string;
  cells: string[];
  comment: boolean;
}

export interface Survey {
  separator: string;
  /** The first lines that have a cell. */
  sample: Line[];
  /** Of the sample, those that are no comments. */
  content: Line[];
  /** Of the content, those with a number. */
  withNumber: Line[];
  /** Of those, the ones without text. */
  numeric: Line[];
  /** The rows have text too, so that a row without numbers may be data. */
  labelled: boolean;
  /** The number of cells in most rows. */
  width: number;
}

export const hasWidth = ({ cells }: Line, width: number): boolean => filledWidth(cells) === width;

const commonestWidth = (lines: Line[]): number => commonest(lines.map(({ cells }) => filledWidth(cells))).value;

export function surveyLines(lines: string[], separator: string, source: string): Survey {
  const sample = sampleOf(lines)
    .map((index): Line => {
      const text = lines[index];
      return { index, text, cells: splitCells(text, separator), comment: isComment(text) };
    })
    .filter(({ cells }) => filledWidth(cells) > 0);
  const content = sample.filter(({ comment }) => !comment);
  if (content.length === 0) throw new InputError(`${source}: is empty, or holds only comments`);

  const withNumber = content.filter(({ cells }) => cells.some(isNumber));
  const widthWithText = commonestWidth(withNumber.length > 0 ? withNumber : content);
  // A number alone on its line is a row only in a table of one column.
  const numeric = withNumber.filter(
    ({ cells }) => isNumericRow(cells) && (widthWithText === 1 || filledWidth(cells) > 1),
  );
  const fullRows = withNumber.filter((line) => hasWidth(line, widthWithText));
  const labelled = numeric.length < (fullRows.length > 1 ? 2 : 1);
  const width = labelled ? widthWithText : commonestWidth(numeric);
  return { separator, sample, content, withNumber, numeric, labelled, width };
}

/** Where the full rows have their numbers and their text. */
export function rowShapes({ withNumber, width }: Survey): string[] {
  const fullRows = withNumber.filter((line) => hasWidth(line, width));
  return [...new Set(fullRows.map(({ cells }) => shapeOf(cells)))];
}
