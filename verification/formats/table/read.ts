// Reads a table as programs print it, spreadsheets save it and people paste it.
import type { Column, Dataset } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { isRateName } from '../../core/column-names.js';
import { enforceLimit } from '../files/limits.js';
import { type DecimalMark, isAmbiguous, parseEitherWay, parseWithMark } from '../files/number.js';
import { footerValues } from './footer.js';
import { findLayout, type Layout } from './layout.js';
import { filledWidth, findSeparator, isComment, isMishap, splitCells, splitQuoted, tableLines } from './lines.js';
import { rowsFromPairs } from './pairs.js';
import { widthError } from './rows.js';

/** A quoted cell may hold line breaks. Its row is gathered on its first line, and the others become empty. */
function joinQuotedLines(lines: string[], separator: string, source: string): void {
  for (let first = 0; first < lines.length; first++) {
    const line = lines[first];
    if (!line.includes('"') || isComment(line) || !splitQuoted(line, separator).open) continue;
    let last = first + 1;
    while (last < lines.length && splitQuoted(`"${lines[last]}`, separator).open) last++;
    if (last === lines.length) throw new InputError(`${source}:${first + 1}: a quote opens and is never closed`);
    lines[first] = lines.slice(first, last + 1).join('\n');
    lines.fill('', first + 1, last + 1);
    first = last;
  }
}

/** Reads cells as numbers. The other numbers of the file decide what 1,234 and 1.234 mean, or else it is refused. */
function numberReader(rows: string[], separator: string): (cell: string, place: () => string) => number | undefined {
  const some = (mark: string, test: (cell: string) => boolean): (() => boolean) => {
    const clue = mark === separator ? '"' : mark;
    let found: boolean | undefined;
    return () => (found ??= rows.some((row) => row.includes(clue) && splitCells(row, separator).some(test)));
  };
  const only = (cell: string, mark: DecimalMark): boolean =>
    parseWithMark(cell, mark) !== undefined && parseWithMark(cell, mark === '.' ? ',' : '.') === undefined;
  const hasDecimalComma = some(',', (cell) => cell.includes(',') && only(cell, ','));
  const hasDecimalPoint = some('.', (cell) => cell.includes('.') && only(cell, '.'));
  const hasGroupingPoint = some('.', (cell) => cell.includes('.') && only(cell, ','));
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

/** Names without Markdown's and TeX's markup, each different from the others. */
function columnNames({ names, width }: Layout, separator: string): string[] {
  const seen = new Map<string, number>();
  return Array.from({ length: width }, (_, index) => {
    let name = names[index] ?? '';
    if (separator === '|') name = name.replace(/^(\*\*|`)(.+)\1$/, '$2');
    if (separator === '&') name = name.replace(/^\\textbf\{(.*)\}$/, '$1').replace(/(?<!\\)\$/g, '');
    if (separator === '|' || separator === '&') name = name.replace(/\\([_%#*$[\]])/g, '$1');
    name ||= `column ${index + 1}`;
    while (seen.has(name)) {
      const repeat = (seen.get(name) ?? 1) + 1;
      seen.set(name, repeat);
      name = `${name} (${repeat})`;
    }
    seen.set(name, 1);
    return name;
  });
}

/** Turns a column such as "0.1 s", "0.05 s" into numbers, if every cell has the same unit. */
function takeUnit(column: Column, read: (cell: string, row: number) => number | undefined): void {
  const { texts = [], values } = column;
  const unit = /^[\d.,eE+−-]+(\s[\p{L}°][\p{L}/²³]*|\s?%)$/u.exec(texts[0] ?? '')?.[1];
  if (!unit || !values.every((_, row) => texts[row]?.endsWith(unit))) return;
  const numbers = texts.map((text = '', row) => read(text.slice(0, -unit.length), row));
  if (!numbers.every((value) => value !== undefined)) return;
  Object.assign(column, { values: Float64Array.from(numbers), texts: undefined, unit: unit.trim() });
}

function skippedNotes(lines: string[], { top, end }: Layout, separator: string): string[] {
  return [[0, top, 'a title'] as const, [end, lines.length, 'a footer'] as const].flatMap(([from, to, role]) => {
    const said = (line: string): boolean => !isComment(line) && filledWidth(splitCells(line, separator)) > 0;
    const skipped = lines.slice(from, to).filter(said);
    if (skipped.length === 0) return [];
    const count = skipped.length === 1 ? '1 line' : `${skipped.length} lines`;
    return [`skipped ${count} as ${role}, starting with "${skipped[0].trim().slice(0, 60)}"`];
  });
}

/** Every line between the header and the footer becomes a row, unless it is empty or a comment. */
export function parseTable(text: string, source: string): Dataset {
  const lines = tableLines(text, source);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = '';
  const ofPairs = declared ? undefined : rowsFromPairs(lines, source);
  const separator = declared ?? (ofPairs ? '\t' : findSeparator(lines));
  if (!ofPairs && !'|& '.includes(separator)) joinQuotedLines(lines, separator, source);
  const layout = ofPairs ?? findLayout(lines, separator, source);
  const { width, start, end } = layout;
  const body = lines.slice(start, end).map((line) => (isComment(line) ? '' : line));
  const capacity = body.reduce((count, line) => count + Number(line !== ''), 0);
  enforceLimit(source, 'columns', width);
  enforceLimit(source, 'values', width * capacity);

  const columns: Column[] = columnNames(layout, separator).map((name, index) => {
    const unit = layout.units[index]?.replace(/^[[(](.*)[\])]$/, '$1');
    return { name, values: new Float64Array(capacity), ...(unit && { unit }) };
  });
  const rates = columns.filter(({ name }, index) => isRateName(name) || (index === width - 1 && /^[pqr]$/.test(name)));
  const readNumber = numberReader(body, separator);
  const lineNumbers = new Int32Array(capacity);
  const last = body.findLastIndex(Boolean);
  let row = 0;
  const place = (): string => `${source}:${lineNumbers[row]}`;
  body.forEach((line, offset) => {
    if (line === layout.header) return;
    let cells = splitCells(separator === ' ' ? line.replace(/\s#\s.*/, '') : line, separator);
    const filled = filledWidth(cells);
    if (filled === 0) return;
    lineNumbers[row] = start + offset + 1;
    if (filled > width && isMishap(line) && /\p{L}{4}/u.test(line))
      throw new InputError(
        `${place()}: is no row, and may tell of a run that went wrong: "${line.trim().slice(0, 80)}"`,
      );
    if (filled > width) throw widthError(place(), filled, width, separator);
    if (separator === ' ' && filled < width) {
      // Blanks do not show which cells are empty. A first row has no rates yet, and a last one may be cut short.
      const given = cells;
      if (row === 0 && filled + rates.length === width)
        cells = columns.map((column) => (rates.includes(column) ? '' : (given.shift() ?? '')));
      else if (offset !== last) throw widthError(place(), filled, width, separator);
    }
    for (let index = 0; index < width; index++) {
      const cell = cells[index] ?? '';
      const value = readNumber(cell, place);
      columns[index].values[row] = value ?? NaN;
      if (value === undefined) (columns[index].texts ??= [])[row] = cell;
    }
    row++;
  });
  for (const column of columns) {
    column.values = column.values.subarray(0, row);
    takeUnit(column, (cell, at) => readNumber(cell, () => `${source}:${lineNumbers[at]}`));
  }
  const notes = skippedNotes(lines, layout, separator);
  if (layout.units.length > 0) notes.push(`read line ${start} as units`);
  const footer = footerValues(lines.slice(end));
  return { source, columns, lines: lineNumbers.subarray(0, row), notes, ...(footer.length > 0 && { footer }) };
}
