// Cells that are no numbers, and so would match themselves, although they may stand for NaN.
import type { Column } from '../core/dataset.js';
import { isRateName } from '../core/column-names.js';

/** A complex number or a tuple with a NaN in it: "(nan+nanj)", "(NaN,0.0)". */
const holdsNan = (text: string): boolean => /nan/i.test(text) && /^(?:nan|inf|im|[\deij\s.,;*()[\]+-])+$/i.test(text);

/** The words that may stand beside "rate" in an observed order. A "flow rate" or an "aspect ratio" is a result. */
const OF_AN_ORDER =
  /rates?|orders?|eoc|ooa|slope|ratio|ordnung|ordre|taux|observed|conv(?:ergence)?|err(?:or)?|norm|inf|max|of/gi;
const isOrderName = (name: string): boolean => isRateName(name) && !/\p{L}{2}/u.test(name.replace(OF_AN_ORDER, ' '));

/** The first such row, or −1. A null is one unless it stands in an observed order or among text. */
export function hiddenNanRow({ name, texts = [], nulls }: Column): number {
  const gapIsNan = nulls === true && !isOrderName(name) && !texts.some(Boolean);
  return texts.findIndex((text) => (text ? text.length <= 200 && holdsNan(text) : gapIsNan && text === ''));
}
