// The second step of finding a table: the first line that surely is data. The header is above it.
import { couldBeHeader } from './header-line.js';
import { filledWidth, isMishap, isNumber, shapeOf, splitCells } from './lines.js';
import { hasWidth, type Line, type Survey } from './survey.js';

/** "0.2,diverged" does, but "400 cells" in a log does not. */
function startsAsData({ text, cells }: Line, { separator, width }: Survey): boolean {
  return cells.length >= width && isNumber(cells[0]) && (separator !== ' ' || isMishap(text));
}

/** The index of the first row, or Infinity if no line has a number. */
export function findFirstRow(lines: string[], survey: Survey): number {
  const { separator, content, withNumber, numeric, labelled, width } = survey;
  if (withNumber.length === 0) return Infinity;
  const firstHeader = content.find((line) => couldBeHeader(line, survey))?.index ?? Infinity;
  const plainRow = (labelled ? withNumber.find(({ index }) => index > firstHeader) : numeric[0]) ?? withNumber[0];

  // A line above the first plain row is no title if it is built like the rows, and no gap parts it from them.
  const gap = lines.slice(0, plainRow.index).findLastIndex((line) => filledWidth(splitCells(line, separator)) === 0);
  const fromPlainRow = withNumber.filter(({ index }) => index >= plainRow.index);
  const shapesBelow = new Set(fromPlainRow.map(({ cells }) => shapeOf(cells)));
  const isBuiltAsRow = (line: Line, next: Line): boolean => {
    if (line.index <= gap || !hasWidth(line, width)) return false;
    const shape = shapeOf(line.cells);
    if (labelled) return shapesBelow.has(shape) || !shape.includes('t');
    if (line.index > firstHeader) return /^tnn+$/.test(shape);
    // One such line above bare numbers is a header such as "h,0.1", but two are rows.
    return firstHeader > plainRow.index && shape === shapeOf(next.cells);
  };

  for (const [k, line] of withNumber.entries()) {
    if (line === plainRow) break;
    if (isBuiltAsRow(line, withNumber[k + 1])) return line.index;
    if (!labelled && line.index > firstHeader && startsAsData(line, survey)) return line.index;
  }
  return plainRow.index;
}
