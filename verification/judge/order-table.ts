// The studies of the commands, the suites and the library, each under its plausible readings and its printed digits.
import { type Dataset, onlyTable } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Outcome } from '../core/results.js';
import { judgeDigits } from './digits.js';
import { exponentialOutcome } from './exponential.js';
import { type GridConvergence, gridConvergence } from './gci.js';
import { type Level, observeOrder, orderOutcome, type OrderStudy } from './order.js';
import { type Judgement, judgeReadings, type Place, type Reading } from './interpretations.js';
import { type ColumnChoice, type Study, studyOf, type Subject } from './study.js';

export type OrderOptions = ColumnChoice & Pick<OrderStudy, 'tolerance' | 'floor' | 'atLeast' | 'differences'>;

/** An order, or a geometric fall in a degree. */
export type Expectation = number | 'exponential';

export interface JudgedTable {
  outcome: Outcome;
  study: Study;
  levels: Level[];
  /** Across the two finest pairs. */
  order: number;
}

export function subjectOf(expect: Expectation, { differences }: OrderOptions): Subject {
  if (expect === 'exponential') return 'spectrum';
  return differences ? 'value' : 'error';
}

/** Finds the columns of a table. */
export function readingOf(table: Dataset, choice: ColumnChoice, subject: Subject, place: Place): Reading {
  const data = onlyTable(table);
  return { study: studyOf(data, choice, subject), choice, subject, place, data };
}

export function judgeOrderReading(reading: Reading, expect: Expectation, options: OrderOptions): JudgedTable {
  const { tolerance, floor, atLeast, differences } = options;
  const { study } = reading;
  if (expect === 'exponential') {
    const unused = (['tolerance', 'atLeast', 'differences', 'dimension', 'xIs'] as const).find((key) => options[key]);
    if (unused) throw new InputError(`An exponential study takes no "${unused}".`);
    const outcome = judgeReadings(reading, ({ steps, values, x, y }) =>
      exponentialOutcome({ degrees: steps, errors: values, floor, degreeLabel: x, errorLabel: y }),
    );
    return { outcome: withZerosNamed(outcome, study), study, levels: [], order: NaN };
  }
  const given = ({ steps, values, label, y }: Study): OrderStudy => {
    const labels = { stepLabel: label, errorLabel: differences ? `the change in ${y}` : y };
    return { steps, errors: values, expect, tolerance, floor, atLeast, differences, ...labels };
  };
  const outcome = judgeReadings(reading, (read) => judgeDigits(read, (rounded) => orderOutcome(given(rounded))));
  return { outcome: withZerosNamed(outcome, study), study, ...observeOrder(given(study)) };
}

/** An error printed as 0.000000 looks like round-off, and is not. */
function withZerosNamed(outcome: Outcome, { y, values, columns }: Study): Outcome {
  const digit = (row: number): number => columns.y.lastDigit?.[row] ?? 0;
  const hidden = values.some((value, row) => value === 0 && digit(row) > 1e-13 && digit(row) < 0.1);
  if (outcome.verdict === 'pass' || !hidden || values.every((value) => value === 0)) return outcome;
  return { ...outcome, hint: `${y} is printed with too few digits to tell it from 0. Print more, as with %.10e.` };
}

/** Finds the columns of a convergence table, and judges its order. */
export function judgeOrderTable(
  data: Dataset,
  expect: Expectation,
  options: OrderOptions,
  place: Place = 'library',
): JudgedTable {
  return judgeOrderReading(readingOf(data, options, subjectOf(expect, options), place), expect, options);
}

export function judgeGciReading(reading: Reading): GridConvergence & Judgement {
  return judgeReadings(reading, (read) =>
    judgeDigits(read, ({ steps, values }) => gridConvergence(steps, values), true),
  );
}
