// CalculiX's .dat: blocks of numbers, each under a title. Those of one quantity and one set make a table, over all times.
import type { Column, Table, Unread } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { parseNumber } from '../files/number.js';
import { emptyColumn, setCell } from '../files/printed.js';
import { plainLines } from '../table/lines.js';
import { holdsNumber } from '../table/margins.js';
import { plainReading } from '../table/read.js';

/** As in "forces (fx,fy,fz) for set TOP and time 0.1000000E+01". */
const TIMED_TITLE = /^(\S.{0,200}?) for (?:set )?(.{1,200}?) and time +(\d\.\d+E[+-]\d+)$/;
/** As in "E I G E N V A L U E   O U T P U T". A header in capitals follows it. */
const SPACED_TITLE = /^(?:[A-Z] +){3}/;
const FIRST_SPACED_TITLE = /^(?:E I G E N V A L U E {3}O U T|B U C K L I N G {3}F A C)/;

/** The headers that take several lines. */
const HEADERS: Record<string, string[] | undefined> = {
  'eigenvalue output': ['eigenvalue', 'angular frequency', 'frequency', 'imaginary part'],
  'buckling factor output': ['buckling factor'],
};

interface Title {
  quantity: string;
  /** Of the columns, as far as it gives them. */
  names: string[];
  spaced?: boolean;
  set?: string;
  time?: string;
}

interface Row {
  line: number;
  time?: string;
  cells: string[];
  /** What follows the numbers, such as the name of a local system of coordinates. */
  label: string;
}

export function isDat(text: string): boolean {
  const [first] = text
    .slice(0, 1024)
    .replace(/^(?:\s*(?:S T E P|INCREMENT) +\d+)*\s*/, '')
    .split('\n');
  return TIMED_TITLE.test(first.trimEnd()) || FIRST_SPACED_TITLE.test(first);
}

function plainTitle(text: string): Title {
  const lists = Array.from(text.matchAll(/\(([^()]*)\)/g), ([, list]) => list.split(','));
  const quantity = text
    .replace(/\([^()]*\)/g, ' ')
    .replace(/\s+/g, ' ')
    .replaceAll(' ,', ',')
    .trim();
  return { quantity, names: lists.flat().map((name) => name.trim()) };
}

/** The title that holds after a line of text. A subtitle keeps the set and the time of the title above it. */
function titleAfter(text: string, above: Title): Title {
  const timed = TIMED_TITLE.exec(text);
  if (timed) return { ...plainTitle(timed[1]), set: timed[2], time: timed[3] };
  if (SPACED_TITLE.test(text)) {
    const quantity = text
      .replace(/(?<=\S) (?=\S)/g, '')
      .replace(/\s+/g, ' ')
      .toLowerCase();
    return { quantity, names: HEADERS[quantity] ?? [], spaced: true };
  }
  if (!above.spaced) return { ...above, ...plainTitle(text) };
  const names = text
    .toLowerCase()
    .split(/\s{2,}/)
    .filter((name) => !name.startsWith('mode no'));
  return above.names.length > 0 ? above : { ...above, names };
}

function rowOf(text: string, line: number, time?: string): Row | undefined {
  const cells = text.split(/\s+/);
  const count = cells.findLastIndex((cell) => parseNumber(cell) !== undefined) + 1;
  const isRow = parseNumber(cells[cells[0] === 'TOTAL' ? 1 : 0] ?? '') !== undefined;
  return isRow ? { line, time, cells: cells.slice(0, count), label: cells.slice(count).join(' ') } : undefined;
}

/** Titles do not name the number of a node or a mode, and some name nothing. */
function columnNames({ quantity, names, spaced }: Title, [{ cells }]: Row[], width: number): string[] {
  const fits = (given: string[]): boolean => given.length === width && new Set(given).size === width;
  const counted = cells.findIndex((cell) => !/^\d+$/.test(cell));
  const counters = [[], [spaced ? 'mode' : 'node'], ['elem', 'integ.pnt.']][counted] ?? [];
  const count = width - counters.length;
  const numbered = Array.from({ length: count }, (_, k) => (count === 1 ? quantity : `${quantity}[${k}]`));
  return [names, [...counters, ...names]].find(fits) ?? [...counters, ...numbered];
}

function tableOf(title: Title, rows: Row[], source: string): Table {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  enforceLimit(source, 'columns', width);
  enforceLimit(source, 'values', width * rows.length);
  const column = (name: string, cellOf: (row: Row) => string | undefined, isText = false): Column => {
    const made = emptyColumn(name, rows.length);
    rows.forEach((row, k) => {
      const cell = cellOf(row) ?? '';
      setCell(made, k, cell, isText ? undefined : parseNumber(cell));
    });
    return made;
  };
  // What the title says is in each row, so that it is compared, and stored in a golden file.
  const columns = [
    column('quantity', () => title.quantity, true),
    ...(title.set ? [column('set', () => title.set), column('time', ({ time }) => time)] : []),
    ...columnNames(title, rows, width).map((name, k) => column(name, ({ cells }) => cells[k])),
    ...(rows.some(({ label }) => label) ? [column('label', ({ label }) => label || 'global', true)] : []),
  ];
  return { kind: 'table', source, columns, lines: rows.map(({ line }) => line) };
}

export function readDat(text: string, source: string): Table {
  const groups = new Map<string, { title: Title; rows: Row[] }>();
  const unread: Unread[] = [];
  let title: Title = { quantity: '', names: [] };
  for (const [index, raw] of plainLines(text, source).entries()) {
    const line = raw.trim();
    if (line === '') continue;
    const row = rowOf(line, index + 1, title.time);
    if (row) {
      const key = `${title.quantity}\n${title.set}`;
      const group = groups.get(key) ?? { title, rows: [] };
      group.rows.push(row);
      enforceLimit(source, 'tables', groups.set(key, group).size);
      continue;
    }
    title = titleAfter(line, title);
    if (!TIMED_TITLE.test(line) && holdsNumber(line)) unread.push({ line: index + 1, text: line, why: 'text' });
  }
  if (groups.size === 0) throw new InputError(`${source}: has a title of CalculiX, but no numbers under it`);
  const [first, ...furtherTables] = [...groups.values()].map(({ title, rows }, k) =>
    tableOf(title, rows, k === 0 ? source : `${source} (table ${k + 1})`),
  );
  return { ...first, unread, ...(groups.size > 1 ? { furtherTables } : { plainReading: plainReading(text, source) }) };
}
