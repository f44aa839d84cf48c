// Numbers as programs print them and as people type them.

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** The error cells of spreadsheets in English, German, French and Spanish. */
export const SPREADSHEET_ERROR =
  /#(?:[¡¿]?(?:div\/0|null?o?|num|value|ref|spill|calc|name|zahl|wert|bezug|nombre|valeur|nom|valor)[!?]|(?:n\/[ad]|nv)\b)/i
    .source;
/** Among them Fortran's overflowed field, and what Windows C libraries and spreadsheets print. */
const NOT_A_NUMBER = new RegExp(
  String.raw`^(?:[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)[\de+]*)|\*{2,}|#{3,}|${SPREADSHEET_ERROR})$`,
  'i',
);
const INFINITE = /^[+-]?(?:inf(?:inity)?|∞|\\infty|1\.#inf[\de+]*)$/i;

/** Removes the typography of papers, Markdown and TeX. */
function plainSpelling(text: string): string {
  return text
    .replace(/^(?:np|numpy)\.(?:float|u?int)\d+\((.*)\)$/, '$1')
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, '^$&')
    .replace(/(?<=\d)(?:[\u00a0\u2009\u202f'’]|\\,)(?=\d{3}(?!\d))/g, '')
    .normalize('NFKC')
    .replace(/[−–‐‑]/g, '-')
    .replace(/^(\*\*|\*|__|`)([^*].*)\1$/, '$2')
    .replace(/\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}/, '$1/$2')
    .replace(/\\(?:num|textbf|mathbf|mathrm|text|bf)\b|\\[,;!()]|[${}]/g, '')
    .replace(/\s*(?:\\times|\\cdot|[×x·⋅*])\s*10\s*(?:\^|\*\*)\s*\(?([+-]?\d+)\)?/, 'e$1')
    .trim();
}

/** The value of a cell with a decimal point, or undefined if it is no number. */
export function parseNumber(text: string): number | undefined {
  if (PLAIN.test(text)) return Number(text);
  if (text.length > 64) return undefined;
  // Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
  const fortran = /^([+-]?(?:\d+\.?\d*|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i.exec(text);
  if (fortran) return Number(`${fortran[1] ?? fortran[3]}e${fortran[2] ?? fortran[4]}`);
  if (NOT_A_NUMBER.test(text)) return NaN;
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (!/\p{N}|nan|inf|∞/iu.test(text)) return undefined;

  const plain = plainSpelling(text);
  if (plain !== text) return parseNumber(plain);
  const [, left, operator, right] = /^([+-]?[\d.]+)\s*([/^])\s*\(?([+-]?[\d.]+)\)?$/.exec(text) ?? [];
  if (operator && PLAIN.test(left) && PLAIN.test(right)) {
    const [a, b] = [Number(left), Number(right)];
    return operator === '/' ? a / b : Math.sign(a) * Math.abs(a) ** b;
  }
  // Older papers write 1.5(-3) for 1.5e-3.
  const bracketed = /^([+-]?\d\.\d+)\(([+-]\d+)\)$/.exec(text);
  return bracketed ? Number(`${bracketed[1]}e${bracketed[2]}`) : undefined;
}

const GROUPED = { ',': /^[+−-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/, '.': /^[+−-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/ };

export type DecimalMark = keyof typeof GROUPED;

/** The value of a cell in which `mark` is the decimal mark, and the other of point and comma groups thousands. */
export function parseWithMark(text: string, mark: DecimalMark): number | undefined {
  const group = mark === '.' ? ',' : '.';
  if (!text.includes(group)) return parseNumber(mark === '.' ? text : text.replace(/(?<!\\),/, '.'));
  if (GROUPED[group].test(text)) return parseNumber(text.replaceAll(group, '').replace(',', '.'));
  return mark === '.' && text.includes('\\,') ? parseNumber(text) : undefined;
}

/** The value of a cell by whichever mark makes it a number, the point first. */
export function parseEitherWay(text: string): number | undefined {
  return parseWithMark(text, '.') ?? (/[.,]/.test(text) ? parseWithMark(text, ',') : undefined);
}

/** Such as 1,234 or 1.234: a number by either mark, but not the same one. */
export function isAmbiguous(text: string): boolean {
  return text.length <= 8 && /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

/** A pattern for a number within other text. */
export const NUMBER_IN_TEXT = String.raw`[+−-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+−-]?\d+)?|[nN]a[nN]|NAN|[iI]nf(?:inity)?|INF)`;

/** A 64-bit integer that a double would round. */
export function longInteger(text: string): bigint | undefined {
  if (text.length < 16 || !/^[+-]?\d{16,20}$/.test(text) || Number.isSafeInteger(Number(text))) return undefined;
  const value = BigInt(text);
  return value >= -(2n ** 63n) && value < 2n ** 64n ? value : undefined;
}

/** What a 1 in the last printed place is worth, or 0 for a spelling that does not show it. */
export function lastDigitOf(text: string): number {
  const parts = /^[+-]?(?=[.,]?\d)\d*(?:[.,](\d*))?(?:[edq]?([+-]\d+)|[edq](\d+))?$/i.exec(plainSpelling(text));
  return parts ? Number(`1e${Number(parts[2] ?? parts[3] ?? 0) - (parts[1] ?? '').length}`) : 0;
}
