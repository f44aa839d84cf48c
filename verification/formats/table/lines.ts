// From text to lines, and from a line to its cells. The splitting is ours because the separator is unknown, titles
// and footers need not be valid CSV, and a million rows must go straight into typed arrays.
import { enforceLimit } from '../files/limits.js';
import { parseEitherWay, SPREADSHEET_ERROR } from '../files/number.js';

/** In order of preference. The blank stands for any run of white space. */
const SEPARATORS = ['\t', ';', '|', '&', ',', ' '];

/** The header and the separator are looked for in this many lines. */
const SAMPLE_LINES = 2000;

/** A cell that stands for no value. */
export const PLACEHOLDER = /^(?:[-–—−]*|n\/?a|none|null)$/i;

const COMMENT = new RegExp(String.raw`^\s*(?:(?!${SPREADSHEET_ERROR}|###+[,;\t])#|%|//|!)`, 'i');
const TEX_MARKUP =
  /\\(?:hline|(?:top|mid|bottom)rule|centering|c(?:line|midrule)(?:\(\w*\))?\{[\d-]*\})|^\s*\\(?:begin|end|caption|label)\b.*/g;
const RULE_OR_FENCE = /^[-=_+|:~\s\u2500-\u257f]*$|^\s*```/;
/** Single dashes are cells without a value, and no rule. */
const ROW_OF_DASHES = /^[\s|]*-(?:[\s|]+-)*[\s|]*$/;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

const MISHAP =
  /\b(?:nan|inf|infinity)\b|fail|diverge(?!nce)|^\W*divergence\b(?![-:=\s]*(?:\d|free))|abort|crash|\b(?:seg)?fault\b|killed|^\W*error\b|\b(?:not?|non|never)[- ]?converg|unconverged|n't converge|exception|traceback|fatal|out of memory|timed? ?out|time limit|singular matrix|is singular|overflow|bl[eo]w[- ]?up|unstable|terminated|cancell?ed|interrupted|core dumped/i;

/** Words that may stand for a run that went wrong. "0 failures" does not. */
export function isMishap(text: string): boolean {
  return MISHAP.test(text.replace(/(?<![\w.])(?:0|no) fail\w*|fail\w*\s*[:=]\s*0(?![\w.])/gi, ''));
}

/** Without the colour codes of a terminal. */
export function plainLines(text: string, source: string): string[] {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) enforceLimit(source, 'lines', ++count);
  // eslint-disable-next-line no-control-regex -- those codes start with an escape
  const lines = text.replace(/\x1b\[[\d;]*m/g, '').split('\n');
  for (const line of lines) enforceLimit(source, 'characters in a line', line.length);
  return lines;
}

/** The lines of a table, in which rules, code fences and TeX's scaffolding have become empty. */
export function tableLines(text: string, source: string): string[] {
  const tex = text.includes('&') && text.includes('\\\\');
  return plainLines(text.replace(/[│┃║]/g, '|'), source).map((raw) => {
    const line = tex ? raw.replace(TEX_MARKUP, '').replace(/\\\\(?:\[\w*\])?\s*(?:%.*)?$/, '') : raw;
    return RULE_OR_FENCE.test(line) && !ROW_OF_DASHES.test(line) ? '' : line;
  });
}

/** `open` says that the line ends inside quotes, so that its last cell goes on in the next line. */
export function splitQuoted(line: string, separator: string): { cells: string[]; open: boolean } {
  const cells: string[] = [];
  let cell = '';
  let open = false;
  // A quote opens a cell only at its start.
  let begun = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (open) {
      if (character !== '"') cell += character;
      else if (line[at + 1] === '"') cell += line[at++];
      else open = false;
    } else if (character === separator || (separator === ' ' && character === '\t')) {
      if (begun || separator !== ' ') cells.push(cell.trim());
      cell = '';
      begun = false;
    } else if (character === '"' && !begun) open = begun = true;
    else {
      cell += character;
      begun ||= character !== ' ';
    }
  }
  if (begun || separator !== ' ') cells.push(cell.trim());
  return { cells, open };
}

export function splitCells(line: string, separator: string): string[] {
  if (line.includes('"') && separator !== '|' && separator !== '&') return splitQuoted(line, separator).cells;
  if (separator === ' ') return line.trim().split(/\s+/);
  if (separator !== '|') return line.split(separator).map((cell) => cell.trim());
  // Markdown frames a row with bars, and escapes those inside a cell.
  const framed = line.trim();
  const inner = framed.startsWith('|') ? framed.slice(1).replace(/(?<!\\)\|$/, '') : framed;
  return inner.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'));
}

/** The line that `splitCells` parts into these cells. */
export function writeCells(cells: string[], separator: string): string {
  if (separator === '|' || separator === '&') return cells.join(` ${separator} `);
  return cells
    .map((cell) => (/^$|^[#%!]|[\s,;"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
    .join(separator);
}

/** The number of cells, without the empty ones at the end. */
export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function isNumber(cell: string): boolean {
  return parseEitherWay(cell) !== undefined;
}

/** Whether a number stands by itself in the text, whatever parts its words. The 2 of "L2" does not. */
export function hasNumber(text: string): boolean {
  return text.split(/[\s,;|&=:"]+/).some(isNumber);
}

/** It has a number, and no text. */
export function isNumericRow(cells: string[]): boolean {
  return cells.some(isNumber) && cells.every((cell) => PLACEHOLDER.test(cell) || isNumber(cell));
}

/** Which cells are numbers: "tnn" is a label and two of them. */
export const shapeOf = (cells: string[]): string =>
  cells
    .slice(0, filledWidth(cells))
    .map((cell) => (isNumber(cell) ? 'n' : 't'))
    .join('');

/** The most frequent value and how often it occurs. The larger value wins a tie. */
export function commonest(values: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

/** The first lines that are not empty, by index: as many as are quick to examine. */
export function sampleOf(lines: string[]): number[] {
  const sample: number[] = [];
  for (let index = 0, size = 0; index < lines.length && sample.length < SAMPLE_LINES; index++) {
    if (size > 200_000 && sample.length >= 4) break;
    if (lines[index] !== '') sample.push(index);
    size += lines[index].length;
  }
  return sample;
}

/** How well a separator parts the lines. An earlier entry outweighs all later ones. */
function separatorScore(sample: string[], separator: string): number[] {
  const rows = sample
    .filter((line) => separator === ' ' || line.includes(separator))
    .map((line) => splitCells(line, separator))
    .filter((cells) => cells.length > 1);
  const numericRows = commonest(rows.filter(isNumericRow).map((cells) => cells.length)).count;
  // A title splits at its blanks under any separator, so those count only between numbers.
  const withNumber = rows.filter((cells) => cells.some(isNumber));
  const inMostLines = separator !== ' ' && rows.length > 0.75 * sample.length && withNumber.length > 0;
  const width = commonest(withNumber.map((cells) => cells.length)).value;
  const cells = withNumber.filter((row) => row.length === width).flat();
  const texts = cells.filter((cell) => !isNumber(cell));
  const numbers = cells.length - texts.length;
  const unparted = texts.filter((cell) => /\d[,;|\s]|[,;|\s]\d/.test(cell)).length;
  // In a tie, blanks lose to a separator that occurs, and beat one that does not.
  const partedRows = separator === ' ' ? 0.5 : rows.length;
  return [numericRows, Number(inMostLines), Math.max(numbers - unparted, 0), partedRows];
}

/** The separator that gives the most rows of numbers alone; then the most numbers left whole; then the most rows. */
export function findSeparator(lines: string[]): string {
  const sample = sampleOf(lines)
    .map((index) => lines[index])
    .filter((line) => !isComment(line))
    .join('\n')
    .replace(/"[^"]*"/g, (quoted) => (quoted.includes('\n') ? 'text' : quoted))
    .split('\n');
  const scored = SEPARATORS.map((separator) => ({ separator, score: separatorScore(sample, separator) }));
  const firstDifference = (a: number[], b: number[]): number => a.map((value, k) => value - b[k]).find(Boolean) ?? 0;
  return scored.sort((a, b) => firstDifference(b.score, a.score))[0].separator;
}
