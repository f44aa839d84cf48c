// One line, read as the names or the units of the columns.
import { errorLikeness, kindOfName } from '../../core/column-names.js';
import { parseEitherWay } from '../files/number.js';
import { isNumericRow, splitCells } from './lines.js';
import type { Line, Survey } from './survey.js';

const BASE_UNIT =
  '(?:[kcmµμunMG]?(?:m|s|g|Pa|K|J|W|Hz|V|N)|sec(?:onds)?|met(?:re|er)s|relative|absolute|min|deg|rad|°C?|%)(?:\\^?-?\\d|[²³])?';
const UNIT = new RegExp(
  `^(?:|[-–—]+|\\[.*\\]|\\(.*\\)|units?|(?:1|${BASE_UNIT})(?:[/*· ]${BASE_UNIT})+|${BASE_UNIT})$`,
);

/** Between blanks, a name of several words is told by a unit in brackets, by wider gaps, or by a word like "error". */
export function headerCells(line: string, separator: string, width: number): string[] {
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

export function namesIn({ text, comment }: Line, { separator, width }: Survey): string[] {
  return headerCells(comment ? text.replace(/^\s*[#%/!]+/, '') : text, separator, width);
}

/** A title that a spreadsheet has padded with empty cells has the width, but not the names. */
export function namesEveryColumn(line: Line, survey: Survey): boolean {
  const { separator, width } = survey;
  const names = namesIn(line, survey);
  if (separator === ' ') return names.length === width;
  // A first column of row numbers may go without a name.
  const named = names[0] ? width : width - 1;
  return names.length >= width && new Set(names.filter(Boolean)).size >= Math.min(2, named);
}

/** Digits and signs that are no numbers, such as dates, are still data. */
export const isBareFigures = ({ cells }: Line): boolean =>
  cells.every((cell) => /^[-+([]*\.?\d[\d.:/eE+*)\]-]*$/.test(cell));

export function couldBeHeader(line: Line, survey: Survey): boolean {
  if (!namesEveryColumn(line, survey) || isNumericRow(line.cells) || isBareFigures(line)) return false;
  return !namesIn(line, survey).some((name) => Number.isFinite(parseEitherWay(name)));
}

export function isUnitsLine({ comment, cells }: Line): boolean {
  return !comment && cells.every((cell) => UNIT.test(cell));
}

/** Whether the line names a step or an error. */
export function namesStudy(line: Line, survey: Survey): boolean {
  return namesIn(line, survey).some((name) => (kindOfName(name) ?? 'level') !== 'level' || errorLikeness(name) > 0);
}
