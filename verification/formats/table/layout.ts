// Where the header, the rows and the footer of a table are.
import { InputError } from '../../core/errors.js';
import { errorLikeness, kindOfName } from '../../core/column-names.js';
import { parseEitherWay } from '../files/number.js';
import { commonest, filledWidth, isComment, isMishap, isNumber, isNumericRow } from './lines.js';
import { PLACEHOLDER, sampleOf, shapeOf, splitCells } from './lines.js';
import { endOfRows, refuseRowLikeComments } from './rows.js';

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

interface Line {
  index: number;
  cells: string[];
  comment: boolean;
}

const BASE_UNIT =
  '(?:[kcmµμunMG]?(?:m|s|g|Pa|K|J|W|Hz|V|N)|sec(?:onds)?|met(?:re|er)s|relative|absolute|min|deg|rad|°C?|%)(?:\\^?-?\\d|[²³])?';
const UNIT = new RegExp(
  `^(?:|[-–—]+|\\[.*\\]|\\(.*\\)|units?|(?:1|${BASE_UNIT})(?:[/*· ]${BASE_UNIT})+|${BASE_UNIT})$`,
);

/** Between blanks, a name of several words is told by a unit in brackets, by wider gaps, or by a word like "error". */
function headerCells(line: string, separator: string, width: number): string[] {
  const cells = splitCells(line, separator);
  // The bars of a norm, as in ||e||, have no blanks around them.
  if (separator === '|' && /\|\|\S/.test(line) && cells.length > width)
    return ` ${line.trim()} `
      .split(/\s\|(?=\s)/)
      .map((cell) => cell.trim())
      .filter(Boolean);
  // NumPy's savetxt writes the header as it is given, whatever parts the numbers.
  const words = cells.length === 1 ? splitCells(line, ' ') : [];
  if (words.length === width && kindOfName(words[0]) && words.some(errorLikeness)) return words;
  if (separator !== ' ' || cells.length === width) return cells;
  const gaps = [/\t|\s{2,}/, /\s+(?![\s[(])/, /\s+(?![\s[(]|(?:err(?:or)?|norm|size)\b)/i];
  const spaced = line.trim().replace(/\s{3,}/g, '  ');
  return gaps.map((gap) => spaced.split(gap).map((cell) => cell.trim())).find((n) => n.length === width) ?? cells;
}

/** deal.II names no rate. Rates are the columns in which the first row has a dash, and the second a number. */
function withUnnamedRates(names: string[], [first, second]: Line[]): string[] | undefined {
  if (!second) return undefined;
  const isRate = first.cells.map((cell, k) => k > 0 && PLACEHOLDER.test(cell) && isNumber(second.cells[k] ?? ''));
  const left = [...names];
  if (isRate.filter((rate) => !rate).length !== names.length) return undefined;
  return isRate.map((rate) => (rate ? 'rate' : (left.shift() as string)));
}

export function findLayout(lines: string[], separator: string, source: string): Layout {
  const sample = sampleOf(lines)
    .map((index) => ({ index, comment: isComment(lines[index]), cells: splitCells(lines[index], separator) }))
    .filter(({ cells }) => filledWidth(cells) > 0);
  const content = sample.filter(({ comment }) => !comment);
  if (content.length === 0) throw new InputError(`${source}: is empty, or holds only comments`);
  const numbered = content.filter(({ cells }) => cells.some(isNumber));
  const widthOf = (rows: Line[]): number => commonest(rows.map(({ cells }) => filledWidth(cells))).value;
  const textWidth = widthOf(numbered.length > 0 ? numbered : content);
  const numeric = numbered.filter(({ cells }) => isNumericRow(cells) && (textWidth === 1 || filledWidth(cells) > 1));
  // In a labelled table the rows have text too, so that a row without numbers may be data.
  const labelled =
    numeric.length < Math.min(2, numbered.filter(({ cells }) => filledWidth(cells) === textWidth).length || 1);
  const width = labelled ? textWidth : widthOf(numeric);

  const isFull = ({ cells }: Line): boolean => filledWidth(cells) === width;
  const namesIn = ({ index, comment }: Line): string[] =>
    headerCells(comment ? lines[index].replace(/^\s*[#%/!]+/, '') : lines[index], separator, width);
  const fits = (line: Line): boolean => {
    const names = namesIn(line);
    if (separator === ' ') return names.length === width;
    return names.length >= width && new Set(names.filter(Boolean)).size >= Math.min(2, width - Number(!names[0]));
  };
  const wordsOnly = (line: Line): boolean => !namesIn(line).some((name) => Number.isFinite(parseEitherWay(name)));
  const isHeader = (line: Line): boolean => fits(line) && wordsOnly(line) && !isNumericRow(line.cells);
  const isUnits = (line: Line): boolean => !line.comment && line.cells.every((cell) => UNIT.test(cell));

  const firstHeader = content.find(isHeader)?.index ?? Infinity;
  // A row that surely is data, so that the header is above it. "0.2,diverged" is one, but "400 cells" in a log is not.
  const startsAsData = ({ index, cells }: Line): boolean =>
    index > firstHeader && cells.length >= width && isNumber(cells[0]) && (separator !== ' ' || isMishap(lines[index]));
  // Nor is a line a title if it is built like the rows, and no gap parts it from them.
  const shapes = [...new Set(numbered.filter(isFull).map(({ cells }) => shapeOf(cells)))];
  const gapBefore = (index: number): number =>
    lines.slice(0, index).findLastIndex((line) => filledWidth(splitCells(line, separator)) === 0);
  const firstRow = (labelled ? numbered.find(({ index }) => index > firstHeader) : numeric[0]) ?? numbered.at(0);
  const gap = gapBefore(firstRow?.index ?? 0);
  const rowShapes = new Set(
    numbered.filter(({ index }) => index >= (firstRow?.index ?? 0)).map(({ cells }) => shapeOf(cells)),
  );
  const builtAsRow = (line: Line, k: number): boolean => {
    if (line.index <= gap || !isFull(line)) return false;
    const shape = shapeOf(line.cells);
    if (labelled) return rowShapes.has(shape) || !shape.includes('t');
    if (line.index > firstHeader) return /^tnn+$/.test(shape);
    // One such line above bare numbers is a header such as "h,0.1", but two are rows.
    return firstHeader > (firstRow?.index ?? 0) && shape === shapeOf(numbered[k + 1]?.cells ?? []);
  };
  const anchor = numbered.find(
    (line, k) => line === firstRow || builtAsRow(line, k) || (!labelled && startsAsData(line)),
  );
  const above = sample.filter(({ index }) => index < (anchor?.index ?? Infinity));
  let candidates = above.filter(isHeader);
  if (separator !== ' ' && candidates.some(({ comment }) => !comment))
    candidates = candidates.filter(({ comment }) => !comment);
  if (candidates.length > 1 && isUnits(candidates[candidates.length - 1])) candidates.pop();
  const filled = (line: Line): boolean => !line.comment && line.cells.slice(0, width).every(Boolean);
  const namesStep = (line: Line): boolean =>
    namesIn(line).some((name) => (kindOfName(name) ?? 'level') !== 'level' || errorLikeness(name) > 0);
  // Of adjoining rows of words, the lower one is data if the table has labels, or if only the upper one names a study.
  while (candidates.length > 1) {
    const [previous, last] = candidates.slice(-2);
    if (previous.index !== last.index - 1 || !filled(previous)) break;
    const heading = separator !== ' ' && namesStep(previous) && !namesStep(last);
    if (!labelled && !heading && !/fail|diverg|abort|crash/i.test(last.cells[0])) break;
    candidates.pop();
  }

  let header = candidates.at(-1);
  let names = header ? namesIn(header) : [];
  const nearest = above.findLast(({ comment }) => !comment);
  if (nearest && (!header || (header.comment && separator !== ' ')) && fits(nearest) && !isNumericRow(nearest.cells)) {
    // Some names are numbers, as in "h,0.1,0.5".
    if (!isNumber(nearest.cells[0])) [header, names] = [nearest, namesIn(nearest)];
  } else if (nearest && !header && !isNumericRow(nearest.cells)) {
    [header, names] = [nearest, namesIn(nearest)];
    // pandas and R print row numbers, and no name above them.
    const counted = numeric.length > 1 && numeric.every(({ cells }, k) => +cells[0] === +numeric[0].cells[0] + k);
    const rated = separator === ' ' ? withUnnamedRates(names, numeric) : undefined;
    if (rated) names = rated;
    else if (separator !== ',' && names.length === width - 1 && counted && +numeric[0].cells[0] <= 1) names.unshift('');
    else if (separator === ' ' || separator === ',' || filledWidth(names) > 1)
      throw widthError(
        `${source}:${(numbered.find(isFull) ?? nearest).index + 1}`,
        width,
        filledWidth(names),
        separator,
      );
    else [header, names] = [undefined, []];
  }

  const below = content.filter(({ index }) => index > (header?.index ?? -1));
  const units = header && below.length > 1 && isUnits(below[0]) ? below[0] : undefined;
  // Without a header, the rows start at the first line that has a number.
  const start = ((units ?? header)?.index ?? (numbered.at(0) ?? content[0]).index - 1) + 1;
  const columns = Math.max(width, filledWidth(names));
  const end = endOfRows(lines, separator, start, columns, labelled ? shapes : undefined);
  if (labelled && separator !== ' ') refuseRowLikeComments(lines.slice(start), start, separator, shapes, source);
  const top = header?.index ?? start;
  return { names, units: units?.cells ?? [], width: columns, top, start, end, header: header && lines[top] };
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
