// The judgements of a check that need no stored data, and how several judgements make one outcome.
import { storable } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { brief } from '../../core/format-number.js';
import { LEAST_ORDER } from '../../judge/gci.js';
import { atLeast, atMost, conclude } from '../../judge/measure.js';
import { type Expectation, judgeGciReading, judgeOrderReading, subjectOf } from '../../judge/order-table.js';
import type { Reading } from '../../judge/interpretations.js';
import { studyOfColumns, type Subject } from '../../judge/study.js';
import { withDistinctNames } from '../../core/names.js';
import type { Outcome } from '../../core/results.js';
import { firstVerdict } from '../../core/results.js';
import { failureOutcome } from '../../core/failure.js';
import { boundOutcome, parseBound } from './bound.js';
import { ofField } from './field-order.js';
import { gather, type Run } from '../rows.js';
import type { CheckSpec, GciSpec, OrderSpec, Refuse } from '../schema.js';

export interface Judge {
  claim: string;
  judge(runs: Run[]): Outcome;
}

function readingOf(runs: Run[], spec: GciSpec | OrderSpec, subject: Subject): Reading {
  const [y, x] = gather(runs, [spec.of, spec.against]).columns;
  const choice = { dimension: spec.dimension, xIs: spec.againstIs };
  const study = studyOfColumns(x, y, choice, subject);
  // A sweep runs from coarse to fine, so a whole "mesh size" that rises counts cells. Errors show it if it does not.
  const rises = x.values.every((value, k) => Number.isInteger(value) && (k === 0 || value > x.values[k - 1]));
  if (subject === 'error' && study.guessed === 'size' && rises)
    return {
      study: { ...studyOfColumns(x, y, { ...choice, xIs: 'count' }, subject), guessed: 'count' },
      choice,
      subject,
      place: 'suite',
    };
  return { study, choice, subject, place: 'suite' };
}

function withReading(outcome: Outcome, { study }: Reading): Outcome {
  const plain = study.label === study.x && !study.guessed;
  return plain ? outcome : { ...outcome, summary: `${outcome.summary} ${study.reading}` };
}

function expectationOf(spec: OrderSpec, refuse: Refuse): Expectation {
  if (!spec.exponential) return spec.expect ?? refuse(['order'], 'needs "expect", or "exponential: true"');
  const keys = ['expect', 'tolerance', 'atLeast', 'differences', 'dimension', 'againstIs'] as const;
  const unused = keys.find((key) => spec[key] !== undefined && spec[key] !== false);
  return unused ? refuse(['order'], `"exponential" takes no "${unused}"`) : 'exponential';
}

function orderJudge(spec: OrderSpec, field: CheckSpec['field'], refuse: Refuse): Judge {
  const expect = expectationOf(spec, refuse);
  const rate = expect === 'exponential' ? 'geometrically' : `at order ${expect}${spec.atLeast ? ' or more' : ''}`;
  return {
    claim: `${spec.of} converges in ${spec.against} ${rate}.`,
    judge(runs) {
      const reading = readingOf(runs, spec, subjectOf(expect, spec));
      const { outcome, order } = judgeOrderReading(reading, expect, spec);
      const isOfField = field && expect !== 'exponential' && !spec.differences;
      return withReading(
        isOfField ? ofField(outcome, order, runs, reading.study, field, { ...spec, expect }) : outcome,
        reading,
      );
    },
  };
}

function gciOutcome(reading: Reading, limit?: number): Outcome {
  const { steps, values, label, y } = reading.study;
  const { verdict, summary, hint, order, extrapolated, gci, warnings } = judgeGciReading(reading);
  const rows = steps.map((step, k) => [storable(step), storable(values[k])]);
  const tables = [{ title: `${y} against ${label}`, columns: [label, y], rows }];
  if (verdict !== 'pass') return { verdict, summary: `${y}: ${summary}`, measures: [], tables, ...(hint && { hint }) };
  const index = Number.isNaN(gci) ? [] : [`The fine-grid GCI is ${brief(100 * gci, 3)}%.`];
  return conclude({
    summary: [`${y}: ${summary}`, ...index, ...warnings].join(' '),
    measures: [
      atLeast(`apparent order of ${y}`, order, LEAST_ORDER),
      ...(limit === undefined ? [] : [atMost(`GCI of ${y}`, gci, limit)]),
    ],
    tables,
    values: { [`extrapolated ${y}`]: extrapolated },
    hint: ['The values converge, but the finest level is not fine enough.', ...warnings].join(' '),
  });
}

function gciJudge(spec: GciSpec): Judge {
  const bound = spec.atMost === undefined ? '' : `, with a GCI of at most ${spec.atMost}`;
  return {
    claim: `${spec.of} converges in ${spec.against}${bound}.`,
    judge(runs) {
      const reading = readingOf(runs, spec, 'value');
      return withReading(gciOutcome(reading, spec.atMost), reading);
    },
  };
}

export function judgesOf({ order = [], gci = [], bound = [], field }: CheckSpec, refuse: Refuse): Judge[] {
  const studies = { order: [order].flat(), gci: [gci].flat() };
  for (const [key, specs] of Object.entries(studies))
    if (specs.some(({ of, against }) => of === against)) refuse([key], '"of" and "against" name the same column');
  const bounds = [bound].flat().flatMap((text, index) => {
    try {
      return parseBound(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse(Array.isArray(bound) ? ['bound', index] : ['bound'], error.message);
    }
  });
  return [
    ...studies.order.map((spec) => orderJudge(spec, field, refuse)),
    ...studies.gci.map(gciJudge),
    ...bounds.map((inequality) => ({
      claim: `${inequality.text} on every row.`,
      judge: (runs: Run[]) => boundOutcome(inequality, runs),
    })),
  ];
}

/** A judgement that cannot be made, for want of a column say, fails without hiding the others. */
export function attempt(judge: () => Outcome): Outcome {
  try {
    return judge();
  } catch (error) {
    return failureOutcome(error);
  }
}

/** The worst verdict, in the words of the judgements that reached it, with the evidence of all. */
export function combine(outcomes: Outcome[], extra: Pick<Outcome, 'tables' | 'values'> = {}): Outcome {
  const verdict = firstVerdict(outcomes.map((outcome) => outcome.verdict));
  const deciding = outcomes.filter((outcome) => outcome.verdict === verdict);
  const { hint } = deciding.find((outcome) => outcome.hint) ?? {};
  const { details } = deciding.find((outcome) => outcome.details) ?? {};
  const evidence = [...deciding, ...outcomes.filter((outcome) => !deciding.includes(outcome)), extra];
  return {
    verdict,
    summary: [...new Set(deciding.map(({ summary }) => summary))].join(' '),
    measures: withDistinctNames(outcomes.flatMap(({ measures }) => measures)),
    tables: evidence.flatMap(({ tables = [] }) => tables),
    plots: outcomes.flatMap(({ plots = [] }) => plots),
    values: Object.assign({}, ...evidence.map(({ values }) => values)),
    ...(hint && { hint }),
    ...(details && { details }),
  };
}
