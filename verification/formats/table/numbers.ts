// Which of point and comma is the decimal mark of a table.
import { InputError } from '../../core/errors.js';
import { type DecimalMark, isAmbiguous, parseEitherWay, parseWithMark } from '../files/number.js';
import { splitCells } from './lines.js';

/** `place` is asked only for a message. */
export type NumberReader = (cell: string, place: () => string) => number | undefined;

function isNumberOnlyWith(cell: string, mark: DecimalMark): boolean {
  return parseWithMark(cell, mark) !== undefined && parseWithMark(cell, mark === '.' ? ',' : '.') === undefined;
}

/** Reads cells as numbers. The other numbers of the file decide what 1,234 and 1.234 mean, or else it is refused. */
export function numberReader(rows: string[], separator: string): NumberReader {
  /** Whether some cell with `sign` needs `mark` as its decimal mark. The rows are searched once, and only if asked. */
  const evidence = (sign: string, mark: DecimalMark): (() => boolean) => {
    // A cell can hold the separator only between quotes.
    const clue = sign === separator ? '"' : sign;
    const decides = (cell: string): boolean => cell.includes(sign) && isNumberOnlyWith(cell, mark);
    let found: boolean | undefined;
    return () => (found ??= rows.some((row) => row.includes(clue) && splitCells(row, separator).some(decides)));
  };
  const hasDecimalComma = evidence(',', ',');
  const hasDecimalPoint = evidence('.', '.');
  const hasGroupingPoint = evidence('.', ',');
  return (cell, place) => {
    if (!isAmbiguous(cell)) return parseEitherWay(cell);
    const point = cell.includes('.');
    if (!hasDecimalComma() && (point || hasDecimalPoint())) return parseWithMark(cell, '.');
    if (hasDecimalComma() && !hasDecimalPoint() && (!point || hasGroupingPoint())) return parseWithMark(cell, ',');
    throw new InputError(
      `${place()}: "${cell}" is ambiguous, since its ${point ? 'point' : 'comma'} may mark decimals or thousands. ` +
        'Save the file with one decimal mark and without thousands separators.',
    );
  };
}
