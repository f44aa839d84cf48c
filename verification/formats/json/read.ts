// Results given as JSON, or as the same values in memory.
import type { Column, Table } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import { longInteger, parseNumber } from '../files/number.js';
import { emptyColumn, setCell } from '../files/printed.js';
import { componentNames, parseCompound } from '../files/vector.js';

/** Where a golden file, since JSON has no comments, says where it came from. It is not data. */
export const STAMP_KEY = '$nudgecheck';

/** A string with the colon that makes it a key, a bracket, a comma, what lenient writers add, or a long integer. */
const TOKEN =
  /("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)(\s*:)?|[[\]{}]|,|[+-]?\b(?:nan|inf(?:inity)?)\b|\/\/.*|(?<![\w.+-])-?\d{16,20}(?![\w.])/gi;

/** Checks what JSON.parse does not (depth, size, repeated keys), and mends NaN, comments and trailing commas. */
function strictJson(text: string, source: string): string {
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const open: (Set<string> | undefined)[] = [];
  const pieces: string[] = [];
  let copied = 0;
  let values = 0;
  for (const { 0: token, 1: quoted, 2: colon, index } of text.matchAll(TOKEN)) {
    let mended: string | undefined;
    if (colon) {
      if (open.at(-1)?.has(quoted)) throw new InputError(`${source}:${lineAt(index)}: the key ${quoted} is repeated`);
      open.at(-1)?.add(quoted);
    } else if (token === '{' || token === '[') {
      open.push(token === '{' ? new Set() : undefined);
      enforceLimit(source, 'levels of nesting', open.length);
      enforceLimit(source, 'values', ++values);
    } else if (token === '}' || token === ']') open.pop();
    else if (token === ',') {
      enforceLimit(source, 'values', ++values);
      let next = index + 1;
      while (text.charCodeAt(next) <= 32) next++;
      if (text[next] === ']' || text[next] === '}') mended = ' ';
    } else if (!quoted) mended = token.startsWith('//') ? '' : `"${token}"`;
    if (mended === undefined) continue;
    pieces.push(text.slice(copied, index), mended);
    copied = index + token.length;
  }
  return pieces.join('') + text.slice(copied);
}

/** One JSON value, or one on each line, which then are the rows. */
export function parseJsonData(text: string, source: string): unknown {
  let strict: string;
  try {
    strict = strictJson(text, source);
  } catch (error) {
    // Millions of escapes in one string exhaust the pattern's stack.
    throw error instanceof RangeError ? new InputError(`${source}: has a string too long to read`) : error;
  }
  try {
    return JSON.parse(strict);
  } catch (error) {
    const lines = strict.split('\n');
    const first = lines.find((line) => line.trim() !== '') ?? '';
    if (!/^\s*[[{].*[\]}]\s*$/.test(first)) {
      const [, cause, position] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message) ?? [];
      const line = position ? `:${strict.slice(0, Number(position)).split('\n').length}` : '';
      throw new InputError(`${source}${line}: is not valid JSON (${cause.replace(/\s+/g, ' ')})`);
    }
    return lines.flatMap((line, index) => {
      try {
        return line.trim() === '' ? [] : [JSON.parse(line)];
      } catch (lineError) {
        throw new InputError(`${source}:${index + 1}: is not valid JSON (${(lineError as Error).message})`);
      }
    });
  }
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** A list of lists whose first holds only names is a table with a header. */
function withHeader(data: unknown): unknown {
  if (!Array.isArray(data) || data.length < 2 || !data.every(Array.isArray)) return data;
  const names: unknown[] = data[0];
  const named = names.every((name) => typeof name === 'string' && parseNumber(name) === undefined);
  if (!named || new Set(names).size < names.length || data.some((row) => row.length !== names.length)) return data;
  return data.slice(1).map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
}

/** A column of texts such as "(1 2 3)" or "1+2j" gives one column for each component, as it does in a table. */
function components(column: Column): Column[] {
  const { name, values, texts = [] } = column;
  const kind = parseCompound(texts[0] ?? '');
  const cells = kind ? Array.from(values, (_, row) => parseCompound(texts[row] ?? '')?.parts ?? []) : [];
  if (!kind || cells.some((parts) => parts.length !== kind.parts.length)) return [column];
  return componentNames(name, kind).map((each, k) => {
    const component = emptyColumn(each, values.length);
    cells.forEach((parts, row) => setCell(component, row, parts[k], parseNumber(parts[k])));
    return component;
  });
}

/**
 * Rows, columns or any nesting of them, as a dataset. The path to a value names its column, as in "errors.L2". The
 * first list on that path counts the rows, and later ones join the name, as in "u[0]". `fromText` marks the columns that
 * have a null: in memory, NaN needs no such disguise.
 */
export function toDataset(data: unknown, source: string, fromText = false): Table {
  const columns = new Map<string, Column>();
  let size = 0;
  const columnOf = (path: string, length: number): Column => {
    const name = path || 'value';
    let column = columns.get(name);
    if (!column) {
      enforceLimit(source, 'columns', columns.size + 1);
      size += length;
      enforceLimit(source, 'values', size);
      column = { name, values: new Float64Array(length).fill(NaN), texts: new Array(length).fill('') };
      columns.set(name, column);
    }
    return column;
  };
  const visit = (value: unknown, path: string, depth: number, row?: number, length = 1): void => {
    enforceLimit(source, 'levels of nesting', depth);
    if (isList(value)) {
      if (value.length === 0 && row === undefined && path) columnOf(path, 0);
      for (let index = 0; index < value.length; index++) {
        if (row === undefined) visit(value[index], path, depth + 1, index, value.length);
        else visit(value[index], `${path}[${index}]`, depth + 1, row, length);
      }
    } else if (typeof value === 'object' && value !== null) {
      for (const [key, entry] of Object.entries(value))
        if (key !== STAMP_KEY) visit(entry, path ? `${path}.${key.trim()}` : key.trim(), depth + 1, row, length);
    } else {
      const column = columnOf(path, length);
      const { name, values, texts = [] } = column;
      if (fromText && value === null) column.nulls = true;
      if (values.length !== length || texts[row ?? 0] !== '')
        throw new InputError(`${source}: two different values are both named "${name}"`);
      const text = typeof value === 'number' ? undefined : String(value ?? '').trim();
      const number = text === undefined ? (value as number) : parseNumber(text);
      values[row ?? 0] = number ?? NaN;
      texts[row ?? 0] = number === undefined ? text : undefined;
      const integer = text && longInteger(text);
      if (integer) (column.integers ??= [])[row ?? 0] = integer;
    }
  };
  visit(withHeader(data), '', 0);
  for (const column of columns.values()) if (column.texts?.every((text) => text === undefined)) delete column.texts;
  const plain: Table = { kind: 'table', source, columns: [...columns.values()] };
  const spread = plain.columns.flatMap(components);
  return spread.length === columns.size ? plain : { ...plain, columns: spread, plainReading: () => plain };
}
