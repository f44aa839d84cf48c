// Logs that name each value, as in "h = 0.1, error = 2e-3" or "drag: 1.2", and so need no header.
import { InputError } from '../../core/errors.js';
import { enforceLimit } from '../files/limits.js';
import type { Layout } from './layout.js';
import { hasNumber, isComment, isMishap, isNumber } from './lines.js';

type Pair = [name: string, value: string];

const MAX_LINE = 5000;
const NAME = /^[\p{L}_|][^,;"\t]*$/u;

/** A word, a number, or a number and its unit. A comma could as well part two cells of a table, so it has none. */
function isValue(text: string): boolean {
  const [first, ...more] = text.split(' ');
  return first !== '' && !/[,;|&"\t]/.test(text) && !hasNumber(more.join(' ')) && (more.length < 2 || !isNumber(first));
}

/** Nothing unless the whole line is pairs. "Level 3: h = 0.1" has two. */
export function pairsIn(line: string): Pair[] | undefined {
  if (line.length > MAX_LINE) return undefined;
  const [first, ...pieces] = line
    .trim()
    .replace(/^(\p{L}+) +(\d+):(?=.*[=:])/u, '$1=$2,')
    .replace(/[,;]$/, '')
    .split(/[=:]/)
    .map((piece) => piece.trim());
  const pairs: Pair[] = [];
  let name = first;
  for (const [k, piece] of pieces.entries()) {
    // Between two signs stand a value and the next name.
    const gap = k === pieces.length - 1 ? undefined : (/[,;\t]|\s\|\s/.exec(piece) ?? /\s/.exec(piece));
    const value = piece.slice(0, gap?.index).trim().replace(/ +/g, ' ');
    if (gap === null || !NAME.test(name) || hasNumber(name) || !isValue(value)) return undefined;
    const repeats = pairs.filter(([other]) => other === name || other.startsWith(`${name} (`)).length;
    pairs.push([repeats > 0 ? `${name} (${repeats + 1})` : name, value]);
    if (gap) name = piece.slice(gap.index + gap[0].length).trim();
  }
  return pairs.length > 0 ? pairs : undefined;
}

/** A sentence such as "Study of 3 meshes", which no table would have for a row. */
function isSentence(line: string): boolean {
  const words = line.trim().split(/ +/);
  return !/[,;|&\t]/.test(line) && words.filter(isNumber).length === 1 && words.length > 2;
}

/**
 * If the numbers of the text have names, this turns its lines into rows parted by tabs. A row ends where a name comes
 * again, and stands on its first line.
 */
export function rowsFromPairs(lines: string[], source: string): Layout | undefined {
  const rows: { index: number; cells: Map<string, string> }[] = [];
  const names = new Set<string>();
  const strays: number[] = [];
  let end = 0;
  let numeric = false;
  for (const [index, line] of lines.entries()) {
    if (line === '' || isComment(line)) continue;
    const pairs = pairsIn(line);
    if (!pairs && (hasNumber(line) || (end > 0 && isMishap(line)))) {
      // Numbers on two lines running are those of a table.
      if (strays.at(-1) === index - 1) return undefined;
      strays.push(index);
    }
    if (!pairs) continue;
    const startsRow = rows.length === 0 || pairs.some(([name]) => rows[rows.length - 1].cells.has(name));
    if (startsRow) rows.push({ index, cells: new Map() });
    for (const [name, value] of pairs) {
      names.add(name);
      enforceLimit(source, 'columns', names.size);
      rows[rows.length - 1].cells.set(name, value);
      numeric ||= hasNumber(value);
    }
    enforceLimit(source, 'values', names.size * rows.length);
    end = index + 1;
  }
  if (!numeric) return undefined;
  const start = rows[0].index;
  const doubtful = strays.find((index) => index > start && (index < end || isMishap(lines[index])));
  const outer = strays.filter((index) => (index < start || index >= end) && !isMishap(lines[index]));
  if (strays.length > 0 && (rows.length < 2 || !outer.every((index) => isSentence(lines[index])))) return undefined;
  if (doubtful !== undefined) {
    const cause = isMishap(lines[doubtful]) ? 'may tell of a run that went wrong' : 'has a number without a name';
    throw new InputError(
      `${source}:${doubtful + 1}: ${cause}, among lines of "name = value". If it is no data, start it with #.`,
    );
  }
  lines.fill('', start, end);
  for (const { index, cells } of rows)
    lines[index] = Array.from(names, (name) => `"${cells.get(name) ?? ''}"`).join('\t');
  return { names: [...names], units: [], width: names.size, top: start, start, end };
}
