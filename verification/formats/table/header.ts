// The third step of finding a table: which of the lines above the first row names the columns.
import { couldBeHeader, isBareFigures, isUnitsLine, namesEveryColumn, namesIn, namesStudy } from './header-line.js';
import { filledWidth, isNumber, isNumericRow, PLACEHOLDER } from './lines.js';
import { widthError } from './rows.js';
import { hasWidth, type Line, type Survey } from './survey.js';

export interface Header {
  line: Line;
  names: string[];
}

/** Of adjoining rows of words, the lower one is data if the table has labels, or if only the upper one names a study. */
function isRowUnder(upper: Line, lower: Line, survey: Survey): boolean {
  const { separator, width, labelled } = survey;
  const filled = !upper.comment && upper.cells.slice(0, width).every(Boolean);
  if (upper.index !== lower.index - 1 || !filled) return false;
  if (labelled || /fail|diverg|abort|crash/i.test(lower.cells[0])) return true;
  return separator !== ' ' && namesStudy(upper, survey) && !namesStudy(lower, survey);
}

/** The lowest line that has a word for each column, and is neither the units nor a row. */
function lowestLineOfWords(above: Line[], survey: Survey): Line | undefined {
  let candidates = above.filter((line) => couldBeHeader(line, survey));
  const uncommented = candidates.filter(({ comment }) => !comment);
  if (survey.separator !== ' ' && uncommented.length > 0) candidates = uncommented;
  let last = candidates.length - 1;
  if (last > 0 && isUnitsLine(candidates[last])) last--;
  while (last > 0 && isRowUnder(candidates[last - 1], candidates[last], survey)) last--;
  return candidates[last];
}

/** deal.II names no rate. Rates are the columns in which the first row has a dash, and the second a number. */
function withUnnamedRates(names: string[], [first, second]: Line[]): string[] | undefined {
  if (!second) return undefined;
  const isRate = first.cells.map((cell, k) => k > 0 && PLACEHOLDER.test(cell) && isNumber(second.cells[k] ?? ''));
  const left = [...names];
  if (isRate.filter((rate) => !rate).length !== names.length) return undefined;
  return isRate.map((rate) => (rate ? 'rate' : (left.shift() as string)));
}

/** pandas and R print row numbers, and no name above them. */
function startWithRowNumbers(rows: Line[]): boolean {
  const numbers = rows.map(({ cells }) => Number(cells[0]));
  return numbers.length > 1 && numbers[0] <= 1 && numbers.every((number, row) => number === numbers[0] + row);
}

/** A line that does not name every column is a header with some names left out, a title, or a mistake. */
function incompleteHeader(line: Line, survey: Survey, source: string): Header | undefined {
  const { separator, width, numeric, withNumber } = survey;
  const names = namesIn(line, survey);
  const withRates = separator === ' ' ? withUnnamedRates(names, numeric) : undefined;
  if (withRates) return { line, names: withRates };
  if (separator !== ',' && names.length === width - 1 && startWithRowNumbers(numeric))
    return { line, names: ['', ...names] };
  const isTitle = separator !== ' ' && separator !== ',' && filledWidth(names) <= 1;
  if (isTitle) return undefined;
  const row = withNumber.find((each) => hasWidth(each, width)) ?? line;
  throw widthError(`${source}:${row.index + 1}`, width, filledWidth(names), separator);
}

/** `firstRow` is the index of a line. A table may have no header. */
export function findHeader(survey: Survey, firstRow: number, source: string): Header | undefined {
  const above = survey.sample.filter(({ index }) => index < firstRow);
  const words = lowestLineOfWords(above, survey);
  const ofWords = words && { line: words, names: namesIn(words, survey) };
  if (words && (!words.comment || survey.separator === ' ')) return ofWords;

  // With no line of words, or only a comment, the line nearest to the rows may be the header.
  const nearest = above.findLast(({ comment }) => !comment);
  if (!nearest || isNumericRow(nearest.cells) || isBareFigures(nearest)) return ofWords;
  if (!namesEveryColumn(nearest, survey)) return ofWords ?? incompleteHeader(nearest, survey, source);
  // Some names are numbers, as in "h,0.1,0.5", but never the first.
  return isNumber(nearest.cells[0]) ? ofWords : { line: nearest, names: namesIn(nearest, survey) };
}

/** The line under the header, if it holds units and rows follow it. */
export function findUnits({ content }: Survey, header: Header): Line | undefined {
  const below = content.filter(({ index }) => index > header.line.index);
  return below.length > 1 && isUnitsLine(below[0]) ? below[0] : undefined;
}
