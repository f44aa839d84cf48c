// What the name of a column says of its part in a refinement study.

/** The words of a name, in lower case, without units and TeX: "$\Delta t$ [s]" has "delta" and "t". */
function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=\S)\s*\[.*\]$|(?<=\S)\s+\(.*\)$/, '')
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[δ∆]/g, 'delta ')
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

const hasWord = (name: string, pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word));

const SIZE =
  /^(?:h(?:max|min|[xyz])?|d[txyzr]|delta[txyz]?|tau|τ|(?:time)?step(?:size)?|spacing|width|diam(?:eter)?|schrittweite|zeitschritt|gitterweite)$/;
const COUNT =
  /^(?:n[xyzte]?|(?:n|num)?(?:(?:time)?steps|cells?|elements?|elems?|els?|dofs?|points|pts|nodes|vertices|unknowns|intervals|triangles|divisions)|count|square|cube|zellen|elemente|schritte)$/;

/** "element size" and "h_cell" measure one cell, though "cell" alone counts them. */
export function measuresOneCell(name: string): boolean {
  const rest = wordsOf(name).filter((word) => !/^(?:cell|element|elem|el|triangle)$/.test(word));
  return (
    rest.length < wordsOf(name).length &&
    rest.some((word) => SIZE.test(word) || /^(?:size|length)$/.test(word)) &&
    !rest.some((word) => COUNT.test(word) || /^(?:num|number|per)$/.test(word))
  );
}

/** A column of observed orders or error ratios. */
export function isRateName(name: string): boolean {
  return hasWord(name, /^(?:rates?|orders?|eoc|ooa|slope|ratio|ordnung|ordre|taux)\d*$/);
}

/** A column of errors, by its name: 2 if it says so, 1 if it names a norm, otherwise 0. */
export function errorLikeness(name: string): number {
  if (isRateName(name)) return 0;
  if (hasWord(name, /err|fehler/)) return 2;
  return Number(/\|/.test(name) || hasWord(name, /^(?:e|e?[lh](?:[12]|inf(?:ty)?)|norm|rmse?)$/));
}

export type StepKind = 'size' | 'count';

/** What the name alone says. A level is the number of a row, and tells nothing about the step. */
export function kindOfName(name: string): StepKind | 'level' | undefined {
  if (errorLikeness(name) === 2 || isRateName(name)) return undefined;
  if (/^\W*1\s*\//.test(name)) return 'count';
  if (measuresOneCell(name)) return 'size';
  if (hasWord(name, COUNT)) return 'count';
  if (hasWord(name, SIZE) || /^(?:mesh ?size|size)$/.test(wordsOf(name).join(' '))) return 'size';
  return hasWord(name, /^(?:levels?|lvl|cycle|refinements?|index|run|stufe)$/) ? 'level' : undefined;
}
