// The judgements of a check that need no stored data, and how several judgements make one outcome.
import { InputError } from '../core/errors.js';
import { orderOutcome } from '../judge/order.js';
import { readStepColumn } from '../judge/steps.js';
import { withDistinctNames } from '../core/names.js';
import type { Outcome } from '../core/results.js';
import { firstVerdict } from '../core/results.js';
import { failureOutcome } from '../core/failure.js';
import { boundOutcome, parseBound } from './bound.js';
import { gather, type Run } from './rows.js';
import type { CheckSpec, OrderSpec, Refuse } from './schema.js';

export interface Judge {
  claim: string;
  judge(runs: Run[]): Outcome;
}

function orderJudge({ of, against, dimension, ...study }: OrderSpec): Judge {
  return {
    claim: `${of} converges in ${against} at order ${study.expect}${study.atLeast ? ' or more' : ''}.`,
    judge(runs) {
      const [errors, sizes] = gather(runs, [of, against]).columns;
      const { steps, label, reading } = readStepColumn(sizes, dimension);
      const outcome = orderOutcome({ ...study, steps, errors: errors.values, stepLabel: label, errorLabel: of });
      return label === against ? outcome : { ...outcome, summary: `${outcome.summary} ${reading}` };
    },
  };
}

export function judgesOf({ order = [], bound = [] }: CheckSpec, refuse: Refuse): Judge[] {
  const orders = [order].flat();
  if (orders.some(({ of, against }) => of === against)) refuse(['order'], '"of" and "against" name the same column');
  const bounds = [bound].flat().flatMap((text, index) => {
    try {
      return parseBound(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse(Array.isArray(bound) ? ['bound', index] : ['bound'], error.message);
    }
  });
  return [
    ...orders.map(orderJudge),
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
