import { compileBatch, FormulaError, parseFormula, type Expr } from '../../../solver/formula/index.js';
import { InputError } from '../../core/errors.js';
import { atLeast, atMost } from '../../judge/measure.js';
import { brief } from '../../core/format-number.js';
import type { Measure, Outcome } from '../../core/results.js';
import { name } from '../../core/options.js';
import type { Judge } from './judge.js';
import { gather, placeOf, type Run } from '../rows.js';

interface Inequality {
  text: string;
  /** The columns that it reads, and what the formulas call them. */
  names: string[];
  variables: string[];
  sides: [Expr, Expr];
  rising: boolean;
  strict: boolean;
}

/** A number is matched too, so that the "e" of 1e-3 is not taken for a name. A name may be a key path. */
const NUMBER_OR_NAME = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|([\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)*)(\s*\()?/gu;

function parseSide(text: string, names: Set<string>): Expr {
  const formula = text.replace(NUMBER_OR_NAME, (token, name?: string, call?: string) => {
    if (!name || call || name === 'pi' || name === 'π') return token;
    names.add(name);
    return variableFor(name);
  });
  try {
    return parseFormula(formula, [...names].map(variableFor));
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(error.message) : error;
  }
}

/** A formula's names have no dots. This letter looks like one, and so keeps messages readable. */
const variableFor = (name: string): string => name.replaceAll('.', 'ᐧ');

/** `a <= b`, also with <, > and >=. A chain such as `0 <= a <= 1` gives one inequality for each link. */
function parseBound(bound: string): Inequality[] {
  const pieces = bound.split(/(<=|>=|[<>≤≥])/).map((piece) => piece.trim());
  if (pieces.length < 3) throw new InputError('must be an inequality with <=, <, >= or >, such as "final <= initial"');
  return Array.from({ length: (pieces.length - 1) / 2 }, (_, link) => {
    const [left, relation, right] = pieces.slice(2 * link);
    const names = new Set<string>();
    const sides: [Expr, Expr] = [parseSide(left, names), parseSide(right, names)];
    const text = `${left} ${relation} ${right}`;
    if (names.size === 0) throw new InputError(`"${text}" names no value, so it tests nothing`);
    const [rising, strict] = [/[<≤]/.test(relation), /^[<>]$/.test(relation)];
    return { text, names: [...names], variables: [...names].map(variableFor), sides, rising, strict };
  });
}

/** Its one measure is of the row with the least margin. */
function boundOutcome({ text, names, variables, sides, rising, strict }: Inequality, runs: Run[]): Outcome {
  const { columns, runOf } = gather(runs, names);
  const [left, right] = compileBatch(
    sides,
    Object.fromEntries(variables.map((name, k) => [name, columns[k].values])),
  )();
  const count = columns[0].values.length;
  const measureAt = (row: number): Measure => {
    // Algebra can lose a NaN, as in 0*x or x^0.
    const value =
      columns.some(({ values }) => !Number.isFinite(values[row])) && Number.isFinite(left[row] + right[row])
        ? NaN
        : left[row];
    const measure = (rising ? atMost : atLeast)(text, value, right[row]);
    return strict && value === right[row] ? { ...measure, holds: false } : measure;
  };
  const slack = ({ margin }: Measure): number => (Number.isNaN(margin) ? -Infinity : margin);
  let [worst, worstRow, broken] = [measureAt(0), 0, 0];
  for (let row = 0; row < count; row++) {
    const measure = measureAt(row);
    broken += Number(!measure.holds);
    if (slack(measure) < slack(worst)) [worst, worstRow] = [measure, row];
  }
  const rows = count === 1 ? '' : broken > 0 ? ` on ${broken} of ${count} rows` : ` on all ${count} rows`;
  if (broken === 0) return { verdict: 'pass', summary: `${text} holds${rows}.`, measures: [worst] };
  const cells = columns.map(({ name, values, texts }) => {
    const cell = texts?.[worstRow];
    return `${name} is ${cell === undefined ? brief(values[worstRow], 9) : cell ? `"${cell}"` : 'empty'}`;
  });
  const place = count === runs.length ? placeOf(runOf(worstRow)) : ` in row ${worstRow + 1}${placeOf(runOf(worstRow))}`;
  return { verdict: 'fail', summary: `${text} fails${rows}: ${cells.join(' and ')}${place}.`, measures: [worst] };
}

export const bound: Judge<string> = {
  options: name.describe('An inequality between formulas, which must hold on every row.'),
  prepare(text, { refuse }) {
    try {
      return parseBound(text).map((inequality) => ({
        claim: `${inequality.text} on every row.`,
        judge: (runs) => ({ outcome: boundOutcome(inequality, runs) }),
      }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse([], error.message);
    }
  },
};
