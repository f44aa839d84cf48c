// Cells that are no numbers, and so would match themselves, although they may stand for NaN.
import type { Column } from '../core/dataset.js';
import { isRateName } from '../core/column-names.js';

/** A complex number or a tuple with a NaN in it: "(nan+nanj)", "(NaN,0.0)". */
const holdsNan = (text: string): boolean => /nan/i.test(text) && /^(?:nan|inf|im|[\deij\s.,;*()[\]+-])+$/i.test(text);

/** The first such row, or −1. A null is one unless it stands in a rate or among text. */
export function hiddenNanRow({ name, texts = [], nulls }: Column): number {
  const gapIsNan = nulls === true && !isRateName(name) && !texts.some(Boolean);
  return texts.findIndex((text) => (text ? text.length <= 200 && holdsNan(text) : gapIsNan && text === ''));
}
