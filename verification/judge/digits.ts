// Tells a wrong solver from one that printed too few digits.
import type { Column } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import type { Ruling } from './interpretations.js';
import type { Study } from './study.js';

const FINEST_LEVELS = 4;
const MOST_LEVELS = 100;
const SHIFTS = [0, -0.49, 0.49, -0.25, 0.25];

/** Writers such as %g drop final zeros, so "0.5" beside "0.123" is as fine as its neighbours allow. */
function printedDigits({ values, lastDigit }: Column): Float64Array | undefined {
  const digits = lastDigit?.subarray(0, values.length);
  if (!digits) return undefined;
  const decade = (row: number): number => 10 ** Math.floor(Math.log10(Math.abs(values[row])));
  const absolute = Math.min(...digits);
  const relative = Math.min(...digits.map((digit, row) => (values[row] ? digit / decade(row) : Infinity)));
  return digits.map((digit, row) => Math.min(digit, Math.max(absolute, relative * decade(row) || 0)));
}

/** The study with its finest values moved within their last printed digit, in every combination. */
function* roundings(study: Study, finest: number[], lastDigit: Float64Array): Generator<Study> {
  if (finest.length === 0) return yield study;
  const [row, ...rest] = finest;
  for (const shift of SHIFTS) {
    const values = study.values.map((value, k) => (k === row ? value + shift * lastDigit[row] : value));
    yield* roundings({ ...study, values }, rest, lastDigit);
  }
}

/**
 * Judges the study, and names the printed digits where other values that print alike get the other verdict. A pass is
 * withheld only if `strict`: an order that hits its mark is no accident of rounding, but mere convergence may be.
 */
export function judgeDigits<T extends Ruling>(study: Study, judge: (study: Study) => T, strict = false): T & Ruling {
  const result = judge(study);
  const lastDigit = study.steps.length > MOST_LEVELS ? undefined : printedDigits(study.columns.y);
  const passed = result.verdict === 'pass';
  if (!lastDigit || (passed && !strict)) return result;
  const finest = [...study.steps.keys()].sort((a, b) => study.steps[a] - study.steps[b]).slice(0, FINEST_LEVELS);
  // A bare 0 is exact, where 0.000000 is not.
  const rounded = finest.filter((row) => lastDigit[row] > 0 && (study.values[row] !== 0 || lastDigit[row] < 0.1));
  for (const other of roundings(study, rounded, lastDigit)) {
    if (judge(other).verdict !== (passed ? 'fail' : 'pass')) continue;
    return {
      ...result,
      verdict: 'inconclusive',
      summary: `${study.y} has too few digits to judge: it is printed to ${brief(lastDigit[rounded[0]])}, and its rounding decides the verdict.`,
      hint: 'Print more digits, as with %.10e.',
    };
  }
  return result;
}
