// Which lines under the header may be left out. One that could be a row never is.
import { InputError } from '../../core/errors.js';
import { filledWidth, isComment, isMishap, isNumber, shapeOf, splitCells } from './lines.js';

/** One past the last line that could be a row. Only prose is a footer. `shapes` are those of rows with labels. */
export function endOfRows(lines: string[], separator: string, start: number, width: number, shapes?: string[]): number {
  const labelled = shapes !== undefined;
  let end = lines.length;
  for (let index = end - 1; index >= start; index--) {
    const line = lines[index];
    const cells = splitCells(line, separator);
    if (filledWidth(cells) === 0 || isComment(line)) continue;
    const prose = /^[("'*]*\p{L}{2}|^\(\d+ rows?\)$|^\p{L}\s*[:=]/u.test(line.trim()) && !isNumber(cells[0]);
    const remark = separator === ' ' && /[:=]/.test(line);
    const rowLike = cells.filter(isNumber).length >= Math.max(2, width - 1) || filledWidth(cells) === width;
    const apart =
      lines.slice(index - 1, index + 1).includes('') || (filledWidth(cells) === 1 && cells[0].includes(' '));
    const words = separator === ' ' && width > 1 && !labelled && !cells.some(isNumber);
    const own = shapeOf(cells);
    const likeTheOthers =
      own.includes('n') && shapes?.some((shape) => (remark ? shape === own : shape.startsWith(own)));
    if (!prose || isMishap(line) || likeTheOthers || (rowLike && !remark && !words) || (labelled && !apart)) break;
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
