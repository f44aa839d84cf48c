// The parts inside a term as its author wrote them: named coefficients, the summands in brackets, and a transpose.
import { constant, differentiate, type Expr, substitute } from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import { readDefinitions } from '../mms/definitions.js';
import { OPERATORS } from '../mms/pde-language.js';
import { cutAt, termTexts } from '../mms/terms.js';
import { type Problem, sidesOf } from './problem.js';

/** A parameter that marks one part. The derivative by it is what that part adds to the equation. */
const MARK = 'factorOfThePart';
/** Each part costs one reading of the equation. */
const MOST_PARTS = 40;

type Marked = [subject: string, text: string];

/** The text with each of its summands marked, or each of its entries if it is a list. */
function markedPieces(text: string, isList: boolean): Marked[] {
  const pieces = isList ? cutAt(text, ',').map((entry) => entry.replace(/^,/, '')) : termTexts(text)[0];
  if (pieces.length < 2 || (!isList && cutAt(text, ',').length > 1)) return [];
  return pieces.map((piece, k) => [
    isList ? `entry ${k + 1}` : piece,
    pieces.map((each, place) => `${place === k ? `${MARK}*` : ''}(${each})`).join(isList ? ', ' : ' + '),
  ]);
}

/** The argument of a function such as sin is no part of a term. */
function markedInBrackets(text: string): Marked[] {
  return [...text.matchAll(/(\w*)\s*([([])/g)].flatMap(({ 0: opening, 1: name, 2: bracket, index }) => {
    if (name && (bracket === '[' || !OPERATORS.includes(name))) return [];
    const start = index + opening.length;
    let end = start;
    for (let depth = 1; end < text.length; end++)
      if ((depth += Number('(['.includes(text[end])) - Number(')]'.includes(text[end]))) === 0) break;
    const inside = text.slice(start, end);
    const parts = markedPieces(inside, bracket === '[').map(([subject, marked]): Marked => [
      subject,
      text.slice(0, start) + marked + text.slice(end),
    ]);
    if (name !== 'sym') return parts;
    const replaced = (by: string): string => `${text.slice(0, index)}(${by})${text.slice(end + 1)}`;
    return parts.concat([
      [`the transpose in sym(${inside})`, replaced(`0.5*(${inside}) + 0.5*${MARK}*transpose(${inside})`)],
      [`the symmetrising of ${inside}`, replaced(`${MARK}*sym(${inside}) + (1 - ${MARK})*(${inside})`)],
    ]);
  });
}

export interface InnerPart {
  subject: string;
  /** The first term that it is in. */
  term: number;
  rows: Expr[];
  /** It is a whole definition. */
  isNamed: boolean;
}

export function innerPartsOf({ pde, definitions, unknowns, terms, termsWith }: Problem): InnerPart[] {
  const defined = [...readDefinitions(definitions)];
  const inDefinitions = defined.flatMap(([name, text], k) => {
    if (unknowns.some((unknown) => unknown.name === name)) return [];
    // A summand of a mere coefficient would pass for an extra term, as the 1 in k = 1 + x² does for a viscosity.
    const isFlux = unknowns.some((unknown) => new RegExp(`\\b${unknown.name}\\d?\\b`).test(text));
    const inner = isFlux
      ? [...markedPieces(text, false), ...markedInBrackets(text)]
      : markedInBrackets(text).filter(([subject]) => subject.startsWith('entry '));
    const marked = inner.map(([subject, own]): Marked => [`${subject} in ${name}`, own]);
    return [[name, `${MARK}*(${text})`], ...marked].map(([subject, own], place) => ({
      subject,
      isNamed: place === 0,
      texts: [pde, definitions.with(k, `${name}=${own}`)],
    }));
  });
  const equations = pde.flatMap(termTexts);
  const inTerms = equations.flatMap((own, equation) =>
    own.flatMap((text, term) =>
      markedInBrackets(text).map(([subject, marked]) => ({
        subject: `${subject} in the term ${text}`,
        isNamed: false,
        texts: [
          equations.with(equation, own.with(term, marked)).map((each) => each.map((one) => `(${one})`).join(' + ')),
          definitions,
        ],
      })),
    ),
  );
  const ranked = [...inTerms, ...inDefinitions].sort((a, b) => Number(b.isNamed) - Number(a.isNamed));
  return ranked.slice(0, MOST_PARTS).flatMap(({ subject, isNamed, texts: [ownPde, ownDefinitions] }) => {
    try {
      const marked = termsWith(ownPde, ownDefinitions, [MARK]);
      const term = marked.findIndex(({ rows }) => rows.some(({ names }) => names.includes(MARK)));
      if (term < 0 || marked.length !== terms.length) return [];
      const rows = sidesOf(marked).map((side) => substitute(differentiate(side, MARK), { [MARK]: constant(1) }));
      return { subject, term, rows, isNamed };
    } catch (error) {
      // A condition, for one, takes no factor.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
