// Reads a table as programs print it, spreadsheets save it and people paste it.
import type { Column, Table } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { isRateName } from '../../core/column-names.js';
import { enforceLimit } from '../files/limits.js';
import { emptyColumn, setCell } from '../files/printed.js';
import { spreadComponents } from './components.js';
import { rewriteDialects } from './dialects.js';
import { findLayout, type Layout } from './layout.js';
import { filledWidth, findSeparator, isComment, isMishap, splitCells, splitQuoted, tableLines } from './lines.js';
import { readMargins } from './margins.js';
import { numberReader } from './numbers.js';
import { rowsFromPairs } from './pairs.js';
import { widthError } from './rows.js';
import { laterBlocks, laterTables } from './several.js';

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
  const hasContent = (line: string): boolean => !isComment(line) && filledWidth(splitCells(line, separator)) > 0;
  const margins = { 'a title': lines.slice(0, top), 'a footer': lines.slice(end) };
  return Object.entries(margins).flatMap(([role, margin]) => {
    const skipped = margin.filter(hasContent);
    if (skipped.length === 0) return [];
    const count = skipped.length === 1 ? '1 line' : `${skipped.length} lines`;
    return [`skipped ${count} as ${role}, starting with "${skipped[0].trim().slice(0, 60)}"`];
  });
}

/** Every line between the header and the footer becomes a row, unless it is empty or a comment. */
function readRows(
  lines: string[],
  layout: Layout,
  separator: string,
  source: string,
): Pick<Table, 'columns' | 'lines'> {
  const { width, start, end } = layout;
  const body = lines.slice(start, end).map((line) => (isComment(line) ? '' : line));
  const capacity = body.reduce((count, line) => count + Number(line !== ''), 0);
  enforceLimit(source, 'columns', width);
  enforceLimit(source, 'values', width * capacity);

  const columns: Column[] = columnNames(layout, separator).map((name, index) => {
    const unit = layout.units[index]?.replace(/^[[(](.*)[\])]$/, '$1');
    return { ...emptyColumn(name, capacity), ...(unit && { unit }) };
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
      setCell(columns[index], row, cell, readNumber(cell, place));
    }
    row++;
  });
  for (const column of columns) {
    column.values = column.values.subarray(0, row);
    if (column.lastDigit) column.lastDigit = column.lastDigit.subarray(0, row);
    takeUnit(column, (cell, at) => readNumber(cell, () => `${source}:${lineNumbers[at]}`));
  }
  return { columns, lines: lineNumbers.subarray(0, row) };
}

/** Rewrites `lines` so that each row stands on one of them. */
function findTable(lines: string[], source: string): { separator: string; layout: Layout } {
  // Excel's way to name the separator.
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = '';
  const ofPairs = declared ? undefined : rowsFromPairs(lines, source);
  if (ofPairs) return { separator: '\t', layout: ofPairs };
  const separator = declared ?? findSeparator(lines);
  if (!'|& '.includes(separator)) joinQuotedLines(lines, separator, source);
  return { separator, layout: findLayout(lines, separator, source) };
}

function readTable(lines: string[], source: string): Table {
  const { separator, layout } = findTable(lines, source);
  const rows = readRows(lines, layout, separator, source);
  const notes = skippedNotes(lines, layout, separator);
  if (layout.units.length > 0) notes.push(`read line ${layout.start} as units`);
  return { kind: 'table', source, ...rows, notes, ...readMargins(lines, layout, separator) };
}

const ADVICE =
  "If this is a log, take its numbers with --extract 'NAME=text {}'. If it holds several tables, choose one with --table N.";

/** All the tables of a text, or the one that is `chosen`, counted from 1. */
export function parseTable(text: string, source: string, chosen?: number): Table {
  const lines = tableLines(text, source);
  const given = [...lines];
  const known = rewriteDialects(lines, source).slice(1);
  let later = known.length > 0 ? known : laterTables(lines);
  if (later.length === 0 && chosen !== undefined) later = laterBlocks(lines);
  const starts = [0, ...later];
  if (chosen !== undefined) refuseAbsentTable(source, chosen, starts.length);
  else enforceLimit(source, 'tables', starts.length);

  let rewritten = later.length > 0;
  const tableAt = (k: number): Table => {
    // The lines above are emptied, so that each line keeps its number.
    const own = starts.length === 1 ? lines : lines.slice(0, starts[k + 1]).fill('', 0, starts[k]);
    spreadComponents(own);
    rewritten ||= own.some((line, index) => line !== given[index]);
    try {
      return readTable(own, source);
    } catch (error) {
      if (!(error instanceof InputError) || !/ cells?, but|is no row|among lines of/.test(error.message)) throw error;
      throw new InputError(`${error.message} ${ADVICE}`);
    }
  };
  if (chosen !== undefined) return tableAt(chosen - 1);
  const furtherTables = later.map((_, k) => ({ ...tableAt(k + 1), source: `${source} (table ${k + 2})` }));
  const first = tableAt(0);
  if (later.length > 0) first.furtherTables = furtherTables;
  if (rewritten) first.plainReading = plainReading(text, source);
  return first;
}

export function plainReading(text: string, source: string): Table['plainReading'] {
  return () => {
    try {
      return readTable(tableLines(text, source), source);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
}

export function refuseAbsentTable(source: string, chosen: number, count: number): void {
  if (!Number.isInteger(chosen) || chosen < 1 || chosen > count)
    throw new InputError(`${source}: has no table ${chosen}. It holds ${count}, counted from 1.`);
}
