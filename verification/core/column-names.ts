// What the name of a column says of its part in a refinement study.

/** The words of a name, in lower case, without units and TeX: "$\Delta t$ [s]" has "delta" and "t". */
function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=\S)\s*\[.*\]$|(?<=\S)\s+\(.*\)$/, '')
    .normalize('NFKC')
    .replace(/DoF/g, 'Dof')
    .replace(/∞/g, 'inf')
    .replace(/(?<!\p{L})([LH])[-^_{(\\ ]+(?=[12](?!\d)|inf|div|curl)/gu, '$1')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[δ∆]/g, 'delta ')
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

const hasWord = (name: string, pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word));

const SIZE =
  /^(?:h(?:max|min|[xyz])?|d[txyzr]|delta[txyz]?|tau|τ|(?:time)?step(?:size)?|spacing|width|lc|diam(?:eter)?|schrittweite|zeitschritt|gitterweite)$/;
const COUNT =
  /^(?:n[xyzte]?|(?:n|num|m|k)?(?:(?:time)?steps|cells?|elements?|elems?|els?|dofs?|points|pts|nodes|vertices|unknowns|intervals|triangles|divisions)|count|square|cube|zellen|elemente|schritte)$/;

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

/** An estimate of the error, or a bound on it, may converge when the solution does not. */
export function isEstimatorName(name: string): boolean {
  const words = name.replace(/[[\]()]/g, ' ');
  return hasWord(
    words,
    /estim|indicator|schätz|^(?:est|esterr(?:or)?|errest|eta|η|bound|effectivity|predicted|posteriori|kelly|zz)$/,
  );
}

const NORM = /^(?:(?:e|[a-z]_?)?l(?:[12]|inf(?:ty)?)|e?h(?:[12]|inf(?:ty)?|div|curl)|(?:semi)?norm|rmse?)$/;
/** Bars, or a difference such as u − u_h. */
const NORM_SIGN =
  /[|‖∥]|\\[lr]?[vV]ert|(?<!\p{L})(\p{L}+)(?:_\w+)?\s*[-−]\s*\1_?\{?h|(?<!\p{L})(\p{L})_?h\s*[-−]\s*\2/u;

/** A column of errors, by its name: 2 if it says so, 1 if it names a norm, otherwise 0. */
export function errorLikeness(name: string): number {
  if (isRateName(name) || isEstimatorName(name)) return 0;
  if (hasWord(name, /err|fehler/)) return 2;
  // The e of "h_e" and "N_e" is an element.
  const isE = hasWord(name, /^e$/) && !/^[hn]$/.test(wordsOf(name)[0]);
  return Number(isE || NORM_SIGN.test(name) || hasWord(name, NORM));
}

/** "Cells (millions)" and "Mesh size [elements]" say in their unit that they count. */
export function hasCountUnit(name: string): boolean {
  const unit = /[[(]([^[(]*)[\])]\s*$/.exec(name)?.[1] ?? '';
  return (
    /million|thousand|\bmio\b|10\^|10[³⁶]|\b1e\+?\d|\b1000\b/i.test(name) ||
    hasWord(unit, /^(?:cells|elements|nodes|points|dofs)$/) ||
    (countsWholeMesh(name) && /^[Mk]$/.test(unit))
  );
}

/** A count that may be of the whole mesh, and not of one axis. */
export function countsWholeMesh(name: string): boolean {
  const total =
    /^(?:n|num|m|k)?(?:cells|elements|elems|dofs?|points|nodes|vertices|unknowns|triangles|zellen|elemente)$/;
  return hasWord(name, total) && !hasWord(name, /^(?:per|[xyz])$/);
}

/** A step in time, or a count of them. */
export function isOfTime(name: string): boolean {
  return hasWord(name, /^(?:[dn]?t|deltat|tau|τ|time(?:step)?|(?:n|num)?(?:time)?steps|zeitschritt|schritte)$/);
}

/** A polynomial degree, or a number of modes. */
export function isDegreeName(name: string): boolean {
  return errorLikeness(name) === 0 && hasWord(name, /^(?:[pkn]|deg|degree|grad|modes|order)$/);
}

export type StepKind = 'size' | 'count';

/** What the name alone says. A level is the number of a row, and tells nothing about the step. */
export function kindOfName(name: string): StepKind | 'level' | undefined {
  if (errorLikeness(name) > 0 || isRateName(name) || isEstimatorName(name)) return undefined;
  // The h of "u_h" and "J(u_h)" marks a discrete quantity.
  if (/(?<!\p{L})(?:(?![nNδΔ])\p{L}|[Ee]nergy|[Dd]iff)_\{?h(?!\p{L})/u.test(name)) return undefined;
  if (/^\W*1\s*\//.test(name)) return 'count';
  if (measuresOneCell(name)) return 'size';
  if (/size|mesh|grid/i.test(name) && hasCountUnit(name)) return 'count';
  if (hasWord(name, COUNT)) return 'count';
  if (
    hasWord(name, SIZE) ||
    /^(?:(?:mesh|base|edge) ?size|size|(?:edge|characteristic) length)$/.test(wordsOf(name).join(' '))
  )
    return 'size';
  return hasWord(name, /^(?:levels?|lvl|cycle|refinements?|index|run|stufe)$/) ? 'level' : undefined;
}
