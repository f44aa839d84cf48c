import { toC } from './languages/c.js';
import { toFortran } from './languages/fortran.js';
import { toFreefem } from './languages/freefem.js';
import { toLatex } from './languages/latex.js';
import { toPython } from './languages/python.js';
import { toUfl } from './languages/ufl.js';
import type { Manufactured } from './manufactured.js';

export { fromPde } from './pde.js';

const LANGUAGES = { c: toC, fortran: toFortran, python: toPython, ufl: toUfl, freefem: toFreefem, latex: toLatex };
export type Lang = keyof typeof LANGUAGES;

export const emit = (manufactured: Manufactured, lang: Lang): string => `${LANGUAGES[lang](manufactured).join('\n')}\n`;
