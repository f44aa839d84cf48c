// What particular programs print around their numbers, rewritten as a plain table. Every line keeps its place.
import { InputError } from '../../core/errors.js';
import { findSeparator, isComment, splitCells, writeCells } from './lines.js';

/** It returns the lines at which it knows that a table starts. */
type Dialect = (lines: string[], source: string) => number[] | undefined;

const STARTS_AS_NUMBER = /^\s*[+-]?\.?\d/;
const ONLY_NUMBERS = /^[\s\d.eEdD+*-]+$/;
const quotedIn = (text: string): string[] => Array.from(text.matchAll(/"([^"]*)"/g), (match) => match[1]);
const head = (lines: string[]): string[] => lines.slice(0, 2000);

/** Writes a header that is parted like the rows under it. */
function putHeader(lines: string[], index: number, names: string[]): void {
  const rows = lines.slice(index + 1, index + 50).filter((line) => STARTS_AS_NUMBER.test(line));
  lines[index] = writeCells(names, findSeparator(rows));
}

/** Each run of lines that `isRecord` accepts opens a table with these names. The records become comments. */
function headEachZone(lines: string[], names: string[], isRecord: (line: string) => boolean): number[] {
  const starts: number[] = [];
  let opened: number | undefined;
  let spare: number | undefined;
  for (const [index, line] of lines.entries()) {
    if (line === '' || isComment(line)) continue;
    if (isRecord(line)) {
      opened ??= index;
      // A zone's time is a result, so its record is the last choice for the header's place.
      if (spare === undefined || !/SOLUTIONTIME/i.test(line)) spare = index;
      lines[index] = `# ${line}`;
    } else if (opened !== undefined && spare !== undefined) {
      putHeader(lines, spare, names);
      starts.push(opened);
      opened = spare = undefined;
    }
  }
  return starts;
}

const tecplot: Dialect = (lines, source) => {
  const at = head(lines).findIndex((line) => /^\s*VARIABLES\s*=\s*["\p{L}]/iu.test(line));
  if (at < 0 || !(/VARIABLES|"/.test(lines[at]) || head(lines).some((line) => /^\s*ZONE\b/i.test(line)))) return;
  let list = lines[at].replace(/^[^=]*=/, '');
  for (let next = at + 1; /^\s*,?\s*"/.test(lines[next] ?? ''); next++) list += ` ${lines[next]}`;
  const names = Array.from(list.matchAll(/"([^"]*)"|'([^']*)'|[^\s,]+/g), (match) => match[1] ?? match[2] ?? match[0]);
  const isRecord = (line: string): boolean =>
    /^\s*(?:(?:ZONE|TEXT|\w*AUXDATA)\b|,?\s*"|(?:TITLE|FILETYPE|VARIABLES|[TIJKNEF]|DT|ET|NODES|ELEMENTS|ZONETYPE|DATAPACKING|STRANDID|SOLUTIONTIME|VARLOCATION)\s*=)/i.test(
      line,
    );
  const packed = lines.findIndex((line) => isRecord(line) && /=\s*(?:BLOCK|FE[A-Z]+)\b/i.test(line));
  if (packed >= 0)
    throw new InputError(
      `${source}:${packed + 1}: is a Tecplot zone in blocks or of finite elements. Only ordered zones with POINT packing are read.`,
    );
  return headEachZone(lines, names, isRecord);
};

/** A report file has ("Time Step" "drag") under two lines of titles. An XY plot has (labels "x" "u"), and curves. */
const fluent: Dialect = (lines) => {
  const at = head(lines).findIndex((line) => /^\((?:labels\s+)?(?:"[^"]*"\s*)+\)\s*$/.test(line));
  if (at < 0) return;
  return headEachZone(lines, quotedIn(lines[at]), (line) => /^\s*(?:\(+["a-z]|"|\)\s*$)/.test(line));
};

/** ASPECT names one column in each comment: "# 1: Time step number". */
const numberedComments: Dialect = (lines) => {
  const names: string[] = [];
  const places: number[] = [];
  const firstRow = lines.findIndex((line) => line !== '' && !isComment(line));
  for (let index = 0; index < firstRow; index++) {
    const [, number, name] = /^\s*#\s*(?:col(?:umn)?\s*)?(\d+)\s*[:=]\s*(\S.*)$/i.exec(lines[index]) ?? [];
    if (Number(number) !== names.length + 1) continue;
    names.push(name.trim());
    places.push(index);
  }
  if (names.length < 2 || !STARTS_AS_NUMBER.test(lines[firstRow])) return;
  if (splitCells(lines[firstRow], findSeparator(lines)).length !== names.length) return;
  for (const index of places) lines[index] = '';
  // An empty last cell would look like a row cut short.
  for (let index = firstRow; index < lines.length; index++)
    lines[index] = lines[index].replace(/(?<=\s)""(?=\s|$)/g, '-');
  putHeader(lines, places[places.length - 1], names);
};

/** Gerris and Basilisk number their columns as gnuplot does: "# 1:x 2:y 3:U". */
const numberedHeader: Dialect = (lines) => {
  const firstRow = lines.findIndex((line) => line !== '' && !isComment(line));
  const at = lines.slice(0, Math.max(firstRow, 0)).findLastIndex((line) => /^\s*#\s*1:\s?\S.*\s2:/.test(line));
  if (at < 0) return;
  const [, ...parts] = lines[at].split(/(?:^\s*#\s*|,?\s+)(\d+):\s?/);
  const names = parts.filter((_, k) => k % 2 === 1).map((name) => name.trim());
  if (names.some((_, k) => Number(parts[2 * k]) !== k + 1)) return;
  const separator = findSeparator(lines);
  if (splitCells(lines[firstRow], separator).length !== names.length) return;
  // Where each name is one word, what follows the last is a remark. As a comment on a row, it is listed.
  const [last, ...remark] = names[names.length - 1].split(/\s+/);
  const hasRemark =
    separator === ' ' && STARTS_AS_NUMBER.test(remark.at(-1) ?? '') && !/\s/.test(names.slice(0, -1).join(''));
  lines[at] = writeCells(hasRemark ? names.with(-1, last) : names, separator);
  if (hasRemark) lines[firstRow] += ` # ${remark.join(' ')}`;
};

/** A DataFrame has its size above the names, their types below, and row numbers before a bar. */
const julia: Dialect = (lines, source) => {
  let inFrame = false;
  for (const [index, line] of lines.entries()) {
    if (line.includes('×') && /^\s*\d+×\d+ (?:\w*DataFrame|Matrix\{.*\}:)\s*$/.test(line)) lines[index] = '';
    else if (
      /^[\s|]*Row\s*\|/.test(line) &&
      /^[\s|]*\|\s*(?:Int|UInt|Float|String|Any|Bool|Symbol|Complex)/.test(lines[index + 1] ?? '')
    ) {
      inFrame = true;
      lines[index] = line.replace(/^[\s|]*Row\s*\|/, '');
      lines[index + 1] = '';
    } else if (inFrame && /[⋮⋯]|(?:rows?|columns?) omitted/.test(line))
      throw new InputError(`${source}:${index + 1}: Julia left out a part of this table. Write it with CSV.write.`);
    else if (inFrame) lines[index] = line.replace(/^[\s|]*\d+\s*\|/, '');
  }
};

/** MATLAB prints "name =", then maybe a factor such as "1.0e-05 *" for all the numbers under it. */
const matlab: Dialect = (lines, source) => {
  const starts: number[] = [];
  let exponent = '';
  for (const [index, line] of lines.entries()) {
    const scale = line.length < 40 ? /^\s*1(?:\.0*)?(e[+-]?\d+)\s*[*×]\s*$/i.exec(line) : null;
    if (scale) [exponent, lines[index]] = [scale[1], ''];
    else if (line.startsWith('>> ')) lines[index] = '';
    else if (/^\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*$/.test(line) && starts.length > 0)
      throw new InputError(`${source}:${index + 1}: MATLAB has wrapped this matrix. Write it with writematrix.`);
    else if (/^\w+ =\s*$/.test(line) && lines[index + 1] === '') {
      starts.push(index);
      [exponent, lines[index]] = ['', ''];
    } else if (exponent && /^(?:[\s\d.+i-]|NaN|Inf)*$/.test(line))
      lines[index] = line.replace(/[\d.]+/g, `$&${exponent}`);
    else exponent = '';
  }
  return starts;
};

/** A number that fills its Fortran field touches the one before. A minus sign shows where, and nothing else does. */
const touchingNumbers: Dialect = (lines, source) => {
  const joint = /(?<=\.\d+(?:[eEdD][+-]?\d+)?)(?=-\d*\.\d)/g;
  const touches = (line: string): boolean => /\d-\d*\.\d/.test(line) && ONLY_NUMBERS.test(line);
  const fused = lines.findIndex((line) => /\.\d{4,}\.\d\d|[eEdD][+-]\d{3,}\.\d/.test(line) && ONLY_NUMBERS.test(line));
  if (fused >= 0)
    throw new InputError(
      `${source}:${fused + 1}: has numbers that touch, with no blank between them. Print wider fields.`,
    );
  const first = lines.findIndex(touches);
  if (first < 0) return;
  // Under a header with a name for each, "0.1-0.2" is a range.
  const above =
    lines
      .slice(0, first)
      .findLast((line) => line !== '')
      ?.replace(/^\s*#/, '') ?? '';
  if (
    /\p{L}/u.test(above) &&
    !ONLY_NUMBERS.test(above) &&
    splitCells(above, ' ').length === splitCells(lines[first], ' ').length
  )
    return;
  for (const [index, line] of lines.entries()) if (touches(line)) lines[index] = line.replace(joint, ' ');
};

/** `golden update` says where its tables part, which tables of one row would not show. */
const goldenTables: Dialect = (lines) => {
  if (!lines[0].startsWith('# nudgecheck golden data')) return;
  return lines.flatMap((line, index) =>
    index === 0 || (line === 'Next table' && lines[index - 1] === '') ? [index] : [],
  );
};

const DIALECTS = [goldenTables, touchingNumbers, tecplot, fluent, numberedComments, numberedHeader, julia, matlab];

/** Rewrites `lines`, and returns those at which a table is known to start. */
export function rewriteDialects(lines: string[], source: string): number[] {
  return DIALECTS.flatMap((dialect) => dialect(lines, source) ?? []);
}
