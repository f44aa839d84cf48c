// Takes columns from a free-form log, by patterns that the user gives.
import type { Table } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { NUMBER_IN_TEXT } from '../files/number.js';
import { emptyColumn, setCell } from '../files/printed.js';
import { isMishap, plainLines } from './lines.js';
import { numberReader } from './numbers.js';
import { holdsNumber } from './margins.js';

interface Match {
  line: number;
  text: string;
  /** Where the number starts in its line. */
  at: number;
}

/** What a run that went wrong prints in place of a number is matched too, so that its row cannot go missing. */
const NO_VALUE = String.raw`\*{2,}|[+-]?1\.#\w+|(?:None|null|N/A|[fF]ailed|FAILED|[dD]iverged|DIVERGED)\b`;
/** Also 1/8, 1,024 and 0,05, and Fortran's 1.0-100: the first digits alone would be another number. */
const LONG_FORMS = String.raw`[+-]?\d+/\d+|[+-]?\d+(?:,\d+)+(?:\.\d+)?(?:[eE][+-]?\d+)?|[+-]?\d*\.\d+[+-]\d{3}(?!\.)`;
const VALUE = String.raw`(${NO_VALUE}|${LONG_FORMS}|${NUMBER_IN_TEXT})(?!\d|\.\d|[eEdD][+-]?\d|(?<=[a-zA-Z])[a-zA-Z])`;

/** A blank matches any run of blanks. Except between two words, that may be none, as when a number fills its field. */
function literal(text: string): string {
  return text
    .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
    .replace(/(?<=\w)\s+(?=\w)/g, '\\s+')
    .replace(/\s+/g, '\\s*');
}

function matchesOf(lines: string[], name: string, pattern: string, source: string): Match[] {
  const sides = pattern.trim().split('{}');
  if (sides.length !== 2) {
    const cause = sides.length < 2 ? 'has no {}' : 'has more than one {}';
    throw new InputError(`the pattern "${pattern}" for "${name}" ${cause}. Write {} once, where the number stands.`);
  }
  const [before, after] = sides;
  const gap = /\w\s+$/.test(before) ? String.raw`(?:\s+|(?=[+-]))` : String.raw`\s*`;
  const lead = before === '' ? String.raw`(?<![\w.])` : literal(before.trimEnd()) + gap;
  const tail = after === '' ? '' : String.raw`\s*${literal(after.trimStart())}`;
  const search = (start: string, end: string): Match[] => {
    const expression = new RegExp(start + lead + VALUE + tail + end, 'gd');
    return lines.flatMap((line, index) =>
      Array.from(line.matchAll(expression), (match) => ({
        line: index + 1,
        text: match[1],
        at: match.indices?.[1]?.[0] ?? 0,
      })),
    );
  };
  // "h = {}" does not mean "depth = 3", if an h stands by itself anywhere.
  const wholeWords = search(/^\w/.test(before) ? '\\b' : '', /\w$/.test(after) ? '\\b' : '');
  const matches = wholeWords.length > 0 ? wholeWords : search('', '');
  if (matches.length > 0) return matches;
  const words = new RegExp(literal(before.trim() || after.trim()), 'i');
  const near = lines.findIndex((line) => words.test(line));
  const clue = near < 0 ? '' : ` Line ${near + 1} comes close: "${lines[near].trim().slice(0, 80)}"`;
  throw new InputError(
    `${source}: no line matches "${pattern}", the pattern for "${name}". It is literal text, and {} is the number.${clue}`,
  );
}

/** Match k of each pattern makes row k. */
export function extractColumns(text: string, patterns: Readonly<Record<string, string>>, source: string): Table {
  const lines = plainLines(text, source);
  const found = Object.entries(patterns).map(([name, pattern]) => ({
    name,
    matches: matchesOf(lines, name, pattern, source),
  }));
  const rows = found[0].matches.length;
  if (found.some(({ matches }) => matches.length !== rows)) {
    const counts = found.map(
      ({ name, matches }) => `"${name}" ${matches.length} (last on line ${matches.at(-1)?.line})`,
    );
    throw new InputError(
      `${source}: the patterns have unequal numbers of matches: ${counts.join(', ')}. ` +
        'Match k of each makes row k, so a run ended early, or a pattern matches other lines too.',
    );
  }

  const all = found.flatMap(({ matches }) => matches);
  const readNumber = numberReader(
    all.map((match) => match.text),
    '\t',
  );
  const columns = found.map(({ name, matches }) => {
    const column = emptyColumn(name, rows);
    for (const [row, { text, line }] of matches.entries())
      setCell(
        column,
        row,
        text,
        readNumber(text, () => `${source}:${line}`),
      );
    return column;
  });

  const left = [...lines];
  for (const { line, at, text } of all)
    left[line - 1] = left[line - 1].slice(0, at) + ' '.repeat(text.length) + left[line - 1].slice(at + text.length);
  const unread = left.flatMap((rest, index) =>
    holdsNumber(rest) ? [{ line: index + 1, text: lines[index].trim(), why: 'text' as const }] : [],
  );
  const mishap = lines.findIndex((line, index) => line === left[index] && isMishap(line.replace(/^\W*error/i, '')));
  const notes =
    mishap < 0 ? [] : [`line ${mishap + 1} may tell of a run that went wrong: "${lines[mishap].trim().slice(0, 80)}"`];
  return { kind: 'table', source, columns, lines: found[0].matches.map(({ line }) => line), unread, notes };
}
