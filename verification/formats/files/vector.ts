// Values of several numbers: vectors and tensors in brackets, and complex numbers.
import { NUMBER_IN_TEXT as NUMBER } from './number.js';

const LIST = String.raw`[([]\s*${NUMBER}(?:(?:\s*[,;]\s*|\s+)${NUMBER})+\s*[)\]]`;
const NESTED = String.raw`[([]\s*${LIST}(?:[\s,;]*${LIST})*\s*[)\]]`;
/** MATLAB and Julia put blanks on both sides of the sign. NumPy may write "+-". */
const COMPLEX = String.raw`(${NUMBER})(\+-|[+-]| [+-] +)(?![+-])(${NUMBER})\*?(?:im|[ijI])|(${NUMBER})j`;
const WHOLE_COMPLEX = new RegExp(String.raw`^\(?\s*(?:${COMPLEX})\s*\)?$`);
const WHOLE_VECTOR = new RegExp(`^(?:${NESTED}|${LIST})$`);

/** A pattern for either kind. */
export const COMPOUND = String.raw`${NESTED}|${LIST}|\( ?(?:${COMPLEX})\)|${COMPLEX}`;

export interface Compound {
  parts: string[];
  complex: boolean;
}

export function parseCompound(text: string): Compound | undefined {
  if (WHOLE_VECTOR.test(text)) return { parts: text.split(/[\s,;()[\]]+/).filter(Boolean), complex: false };
  const match = WHOLE_COMPLEX.exec(text);
  if (!match) return undefined;
  const [, real = '0', sign = '', imaginary = match[4]] = match;
  return { parts: [real, (sign.includes('-') ? '-' : '') + imaginary], complex: true };
}

/** "u[0]", "u[1]", …, as in JSON, or "z.re" and "z.im". */
export function componentNames(name: string, { parts, complex }: Compound): string[] {
  return complex ? [`${name}.re`, `${name}.im`] : parts.map((_, k) => `${name}[${k}]`);
}
