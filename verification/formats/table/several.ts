// Where one table of a file ends and the next begins.
import { isUnitsLine } from './header-line.js';
import {
  findSeparator,
  hasNumber,
  isComment,
  isMishap,
  isNumber,
  isNumericRow,
  PLACEHOLDER,
  shapeOf,
  splitCells,
} from './lines.js';
import { pairsIn } from './pairs.js';

interface Heading {
  index: number;
  names: string[];
  separator: string;
  /** Of the rows under it. */
  width: number;
  labelled: boolean;
}

/** Rules out most rows without splitting them. */
const PLAIN_NUMBER = /(?:^|[\s,;|&])[+-]?\.?\d[\d.eE+-]*(?:$|[\s,;|&])/;
const isContent = (line: string): boolean => line !== '' && !isComment(line);

/** A line of words with rows of numbers directly under it. */
function headingAt(lines: string[], index: number): Heading | undefined {
  if (lines[index] === '' || PLAIN_NUMBER.test(lines[index])) return undefined;
  const line = lines[index].replace(/^\s*[#%]+/, '');
  if (hasNumber(line) || isMishap(line.replace(/^\W*error/i, '')) || pairsIn(line)) return undefined;
  const below = lines.slice(index + 1, index + 8).filter((each) => each !== '');
  if (below.length > 1 && !hasNumber(below[0])) {
    const cells = splitCells(below[0], findSeparator(below));
    if (isUnitsLine({ index, text: below[0], cells, comment: false })) below.shift();
  }
  if (below.length === 0 || !isContent(below[0]) || !hasNumber(below[0]) || pairsIn(below[0])) return undefined;

  const separator = findSeparator([line, ...below.slice(0, 2)]);
  const [names, first, second = []] = [line, ...below.slice(0, 2)].map((each) => splitCells(each, separator));
  const words = names.filter((name) => !PLACEHOLDER.test(name));
  if (first.length < 2 || words.length < 2 || isUnitsLine({ index, text: line, cells: names, comment: false }))
    return undefined;
  const labelled = !isNumericRow(first);
  const named = names.length === first.length;
  const heads = labelled ? named && shapeOf(first) === shapeOf(second) : named || isNumericRow(second);
  return heads ? { index, names, separator, width: first.length, labelled } : undefined;
}

/** One past the last row above `next`. */
function endAbove(lines: string[], next: number, { index, separator, width, labelled }: Heading): number {
  for (let at = next - 1; at > index; at--) {
    const cells = splitCells(lines[at], separator);
    const isRow = cells.length === width && cells.filter(isNumber).length >= (width > 2 ? 2 : 1) && !pairsIn(lines[at]);
    // "Degree 2" is the next table's title.
    const isTitle = !isNumber(cells[0]) && width === 2 && (!labelled || lines[at - 1] === '');
    if (isContent(lines[at]) && isRow && !isTitle) return at + 1;
  }
  return index + 1;
}

/** The lines at which the second and later tables start, with their titles. */
export function laterTables(lines: string[]): number[] {
  const starts: number[] = [];
  let current: Heading | undefined;
  for (let index = 0; index < lines.length; index++) {
    const heading = headingAt(lines, index);
    if (!heading) continue;
    if (current) {
      const end = endAbove(lines, index, current);
      const between = lines.slice(end, index);
      const sameWidth = heading.width === current.width;
      // A header may be repeated on every page, a comment may stand among rows, and a row may be all words.
      if (heading.names.join() === current.names.join() && !between.some(isContent)) continue;
      if (isComment(lines[index]) && sameWidth) continue;
      if (!between.includes('') && sameWidth && heading.names[0] !== current.names[0]) continue;
      if (
        (heading.labelled || current.labelled) &&
        (between.length === 0 || (sameWidth && heading.labelled && heading.width < 3))
      )
        continue;
      if (end > current.index + 1) starts.push(end + Math.max(between.indexOf(''), 0));
    }
    current = heading;
  }
  return starts;
}

/** The lines at which rows break off and later go on, as in gnuplot's blocks. Only `--table` takes these for tables. */
export function laterBlocks(lines: string[]): number[] {
  const isRow = lines.map((line) => isContent(line) && isNumericRow(line.split(/[\s,;|&]+/)));
  const last = isRow.lastIndexOf(true);
  return isRow.flatMap((row, index) => (row && index < last && !isRow[index + 1] ? [index + 1] : []));
}
