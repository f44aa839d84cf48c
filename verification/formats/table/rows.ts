// Which lines under the header may be left out. One that could be a row never is.
import { InputError } from '../../core/errors.js';
import { filledWidth, isComment, isMishap, isNumber, shapeOf, splitCells } from './lines.js';

/** Only prose is a footer, and none that tells of a failure or is built like a row. */
function isFooterLine(line: string, afterGap: boolean, separator: string, width: number, shapes?: string[]): boolean {
  const cells = splitCells(line, separator);
  const isProse = /^[("'*]*\p{L}{2}|^\(\d+ rows?\)$|^\p{L}\s*[:=]/u.test(line.trim()) && !isNumber(cells[0]);
  if (!isProse || isMishap(line)) return false;

  // Between blanks, "order = 2" has three cells by chance.
  const isRemark = separator === ' ' && /[:=]/.test(line);
  const numbers = cells.filter(isNumber).length;
  const fillsRow = !isRemark && (numbers >= Math.max(2, width - 1) || filledWidth(cells) === width);
  if (!shapes) {
    const isWordsOnly = separator === ' ' && width > 1 && numbers === 0;
    return !fillsRow || isWordsOnly;
  }

  const own = shapeOf(cells);
  const isLikeRows = numbers > 0 && shapes.some((shape) => (isRemark ? shape === own : shape.startsWith(own)));
  const isSentence = filledWidth(cells) === 1 && cells[0].includes(' ');
  return !fillsRow && !isLikeRows && (afterGap || isSentence);
}

/** One past the last line that could be a row. `shapes` are those of the rows, if they have labels. */
export function endOfRows(lines: string[], separator: string, start: number, width: number, shapes?: string[]): number {
  let end = lines.length;
  for (let index = end - 1; index >= start; index--) {
    const line = lines[index];
    if (filledWidth(splitCells(line, separator)) === 0 || isComment(line)) continue;
    if (!isFooterLine(line, lines[index - 1] === '', separator, width, shapes)) break;
    end = index;
  }
  return end;
}

/** "% error,0.3" among rows with labels is as likely a row as a comment. */
export function refuseRowLikeComments(
  body: string[],
  start: number,
  separator: string,
  shapes: string[],
  source: string,
): void {
  const at = body.findIndex((line) => isComment(line) && shapes.includes(shapeOf(splitCells(line, separator))));
  if (at >= 0)
    throw new InputError(
      `${source}:${start + at + 1}: starts like a comment, but has the cells of a row. Quote its first cell, or delete the line.`,
    );
}

export function widthError(place: string, cells: number, columns: number, separator: string): InputError {
  const advice = {
    ',': ' If commas are also decimal marks or group thousands, separate the cells with semicolons.',
    ' ': ' Blanks cannot show an empty cell or a name of several words: write "-" for the one, and quote the other.',
  }[separator];
  return new InputError(
    `${place}: has ${cells} ${cells === 1 ? 'cell' : 'cells'}, but the table has ${columns} columns.${advice ?? ''}`,
  );
}
