// The one driver of an order: a study under its plausible interpretations and its printed digits.
import { z } from 'zod';
import { nonNegative, option, type OptionsOf } from '../../core/options.js';
import type { Outcome } from '../../core/results.js';
import { judgeDigits } from '../../judge/digits.js';
import { exponentialOutcome } from '../../judge/exponential.js';
import { type Interpretation, judgeInterpretations } from '../../judge/interpretations.js';
import { DEFAULT_FLOOR, type Level, observeOrder, orderOutcome, type OrderStudy } from '../../judge/order.js';
import type { Study } from '../../judge/study.js';
import { studyOptions, withStepNamed } from './study.js';

export const orderOptions = studyOptions.extend({
  expect: option(z.number(), 'The expected order.', { value: 'p', weaker: 'smaller' }),
  tolerance: option(nonNegative, 'In orders. The default is a tenth of the expected order.', {
    value: 't',
    weaker: 'larger',
    otherwise: ({ expect = 0 }) => Math.abs(expect) / 10,
  }),
  atLeast: option(z.boolean(), 'A higher order passes too.', { weaker: 'larger' }),
  floor: option(nonNegative, 'Errors under it are round-off, and left out. The default is 1e-13.', {
    value: 'f',
    weaker: 'larger',
    otherwise: DEFAULT_FLOOR,
  }),
  differences: option(z.boolean(), 'Judges the differences from level to level, where no exact value is known.'),
  exponential: option(z.boolean(), 'The errors fall geometrically in a degree. It takes no expected order.'),
});

export type OrderSpec = OptionsOf<typeof orderOptions>;

/** As the library takes them, with the aliases. */
export type OrderOptions = Omit<OrderSpec, 'expect' | 'exponential'> & {
  x?: string;
  y?: string;
  xIs?: OrderSpec['againstIs'];
};

export interface JudgedStudy {
  outcome: Outcome;
  study: Study;
  levels: Level[];
  /** Across the two finest pairs. */
  order: number;
}

/** An error printed as 0.000000 looks like round-off, and is not. */
function withZerosNamed(outcome: Outcome, { y, values, columns }: Study): Outcome {
  const digit = (row: number): number => columns.y.lastDigit?.[row] ?? 0;
  const hidden = values.some((value, row) => value === 0 && digit(row) > 1e-13 && digit(row) < 0.1);
  if (outcome.verdict === 'pass' || !hidden || values.every((value) => value === 0)) return outcome;
  return { ...outcome, hint: `${y} is printed with too few digits to tell it from 0. Print more, as with %.10e.` };
}

export function judgeStudy(interpretation: Interpretation, spec: OrderSpec): JudgedStudy {
  const { expect = NaN, floor, differences, exponential } = spec;
  const { study } = interpretation;
  const given = ({ steps, values, label, y }: Study): OrderStudy => {
    const labels = { stepLabel: label, errorLabel: differences ? `the change in ${y}` : y };
    return { ...spec, steps, errors: values, expect, ...labels };
  };
  const outcome = judgeInterpretations(interpretation, (read) =>
    exponential
      ? exponentialOutcome({ degrees: read.steps, errors: read.values, floor, degreeLabel: read.x, errorLabel: read.y })
      : judgeDigits(read, (rounded) => orderOutcome(given(rounded))),
  );
  const observed = exponential ? { levels: [], order: NaN } : observeOrder(given(study));
  return { outcome: withStepNamed(withZerosNamed(outcome, study), interpretation), study, ...observed };
}
