// The top-level terms of an equation, and what a chosen solution hides of them.
import { evaluate, type Expr } from '../../solver/formula/index.js';
import { dot, norm } from '../core/sums.js';

export interface Term {
  /** As it was written, with its sign. */
  text: string;
  /** What it adds to each scalar equation. */
  rows: Expr[];
}

/** Cuts before each of these marks that stands between two operands, outside all brackets. */
export function cutAt(text: string, marks: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const character of text) {
    const sofar = pieces[pieces.length - 1];
    const afterOperand = /[^\s+*/^,−-]\s*$/.test(sofar) && !/(?<![\p{L}\d_.])(?:\d+\.?\d*|\.\d+)[eEdD]$/u.test(sofar);
    if (depth === 0 && marks.includes(character) && afterOperand) pieces.push('');
    depth += Number('(['.includes(character)) - Number(')]'.includes(character));
    if (depth < 0) return [text];
    pieces[pieces.length - 1] += character;
  }
  return pieces;
}

/** Whether + and − are the weakest operators outside its brackets, which they are not in `c ? a + b : d`. */
const isSum = (text: string): boolean => cutAt(text.replace(/\belse\b/g, '?'), '?<>=!&|≤≥≠').length === 1;

/** It has a right side: a lone =, or == outside all brackets and conditions. */
export const hasRightSide = (text: string): boolean =>
  /(?<![<>=!])=(?!=)/.test(text) || (cutAt(text.replace(/[<>!]=/g, '<'), '=').length > 1 && !/\?|\belse\b/.test(text));

/** The terms of each equation of a list, or else of the one equation. */
export function termTexts(pde: string): string[][] {
  const [, inside = ''] = /^\s*[[(](.*)[\])]\s*$/s.exec(pde) ?? [];
  const entries = cutAt(inside, ',');
  const equations =
    entries.length > 1 && cutAt(pde, '+-−*/').length === 1 ? entries.map((entry) => entry.replace(/^,/, '')) : [pde];
  return equations.map((equation) =>
    (isSum(equation) ? cutAt(equation, '+-−') : [equation]).map((term) =>
      term
        .trim()
        .replace(/^\+\s*/, '')
        .replace(/^[-−]\s+/, '-'),
    ),
  );
}

/** Has no symmetry, and is an eigenfunction of no usual operator. */
export function richerSolution(axes: string): string {
  const parts = { x: 'exp(0.7*x)', y: 'sin(2*y + 0.3)', z: 'cos(1.3*z)', t: 'cos(3*t)' };
  const used = [...axes] as (keyof typeof parts)[];
  return `${used.map((axis) => parts[axis]).join('*')} + ${used.map((axis) => (axis === 'x' ? 'x^3' : axis)).join('*')}`;
}

/** `columns` hold each term's values at some points. A bug goes unseen in a term that vanishes, or passes for one in another. */
export function blindSpots(texts: string[], columns: number[][], axes: string): string[] {
  const sizes = columns.map(norm);
  const live = [...texts.keys()].filter((k) => sizes[k] > 1e-10 * Math.max(...sizes));
  const found = [
    ...texts.flatMap((text, k) =>
      live.includes(k) ? [] : `The term ${text} vanishes for this solution, so a wrong factor in it would go unseen.`,
    ),
    ...live.flatMap((i) =>
      live
        .filter((j) => j > i && Math.abs(dot(columns[i], columns[j])) > (1 - 1e-10) * sizes[i] * sizes[j])
        .map(
          (j) =>
            `The terms ${texts[i]} and ${texts[j]} are proportional for this solution, so they cannot be told apart.`,
        ),
    ),
  ];
  return found.length > 0 ? [...found, `A better solution would be like ${richerSolution(axes)}.`] : [];
}

/** Points of no symmetry in the unit box, at which any other variable, such as a parameter, is between 0 and 1 too. */
export function sampled(rows: Expr[], names: string[], fixed: Record<string, number> = {}): number[] {
  return Array.from({ length: 12 }, (_, point) => {
    const values = names.map((name, k) => [name, 0.1 + 0.8 * (((point + 1) * Math.sqrt(2 + 3.7 * k)) % 1)]);
    return rows.map((row) => evaluate(row, { ...Object.fromEntries(values), ...fixed }));
  }).flat();
}
