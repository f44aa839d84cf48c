// Gives each component of a vector or a complex value a column of its own.
import { COMPOUND, type Compound, componentNames, parseCompound } from '../files/vector.js';
import { headerCells, isUnitsLine } from './header-line.js';
import { commonest, findSeparator, isComment, isNumber, splitCells, writeCells } from './lines.js';

const AS_CELL = new RegExp(String.raw`(?<![^\s,;|&])("?)(?:${COMPOUND})\1(?![^\s,;|&])`, 'g');
const NAMED = /^\s*(\p{L}[^=:,;"]*?)\s*[=:]\s*(.+?)\s*$/u;
const MAY_HOLD_ONE = /[([]\s*[+−-]?[\d.nNiI]|[\dnf.]\*?(?:im|[ijI])\b/;
/** Stands for a compound value while its line is split. It is a number, so that it counts as one. */
const MARK = '7.7e+777';

/** "force = (1 2)" becomes "force[0] = 1, force[1] = 2". */
function spreadNamed(line: string): string | undefined {
  const [, name, text] = NAMED.exec(line) ?? [];
  const value = name ? parseCompound(text) : undefined;
  return (
    value &&
    componentNames(name, value)
      .map((each, k) => `${each} = ${value.parts[k]}`)
      .join(', ')
  );
}

/** The line above the rows that names each value once now names each component. */
function spreadHeader(lines: string[], firstRow: number, kinds: (Compound | undefined)[], separator: string): void {
  for (let index = firstRow - 1, tried = 0; index >= 0 && tried < 2; index--) {
    if (lines[index] === '') continue;
    tried++;
    const names = headerCells(lines[index].replace(/^\s*[#%/!]+/, ''), separator, kinds.length);
    if (names.length !== kinds.length || names.some(isNumber)) continue;
    if (tried === 1 && isUnitsLine({ index, text: lines[index], cells: names, comment: false })) {
      lines[index] = writeCells(
        names.flatMap((unit, k) => kinds[k]?.parts.map(() => unit) ?? unit),
        separator,
      );
      continue;
    }
    const unnamed = names.every((name, k) => name === `column ${k + 1}`);
    const spread = names.flatMap((name, k) => (kinds[k] ? componentNames(name, kinds[k]) : [name]));
    lines[index] = writeCells(unnamed ? spread.map((_, k) => `column ${k + 1}`) : spread, separator);
    return;
  }
}

/** Rewrites `lines`. Vectors of unequal length in one column stay text. */
export function spreadComponents(lines: string[]): void {
  const found = new Map<number, Compound[]>();
  const marked = lines.map((line, index) => {
    if (!MAY_HOLD_ONE.test(line) || isComment(line)) return line;
    const named = spreadNamed(line);
    if (named) return (lines[index] = named);
    const values: Compound[] = [];
    const rest = line.replace(AS_CELL, (text) => {
      const value = parseCompound(text.replaceAll('"', ''));
      if (value) values.push(value);
      return value ? MARK : text;
    });
    if (values.length > 0) found.set(index, values);
    return rest;
  });
  if (found.size === 0) return;

  const separator = findSeparator(marked);
  const split = marked.map((line) => (isComment(line) ? [] : splitCells(line, separator)));
  const width = commonest(split.filter((cells) => cells.some(isNumber)).map((cells) => cells.length)).value;
  const rows = split.flatMap((cells, index) => {
    if (cells.length !== width || !cells.some(isNumber)) return [];
    const values = found.get(index) ?? [];
    let next = 0;
    return [
      { index, cells: cells.map((cell) => (cell === MARK ? values[next++] : cell)), whole: next === values.length },
    ];
  });
  const kinds = Array.from({ length: width }, (_, k) =>
    rows.map(({ cells }) => cells[k]).find((cell) => typeof cell !== 'string'),
  );
  const partsOf = (cell: string | Compound, kind?: Compound): string[] => {
    if (typeof cell !== 'string') return cell.parts;
    if (kind?.complex && isNumber(cell)) return [cell, '0'];
    return kind && !isNumber(cell) ? kind.parts.map(() => cell) : [cell];
  };
  const fits = ({ cells, whole }: (typeof rows)[number]): boolean =>
    whole && cells.every((cell, k) => partsOf(cell, kinds[k]).length === (kinds[k]?.parts.length ?? 1));
  if (!kinds.some(Boolean) || !rows.every(fits)) return;
  for (const { index, cells } of rows)
    lines[index] = writeCells(
      cells.flatMap((cell, k) => partsOf(cell, kinds[k])),
      separator,
    );
  spreadHeader(lines, rows[0].index, kinds, separator);
}
