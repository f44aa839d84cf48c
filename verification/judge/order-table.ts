import type { Dataset } from '../core/dataset.js';
import type { Outcome } from '../core/results.js';
import { type Level, observeOrder, orderOutcome, type OrderStudy } from './order.js';
import { type ColumnChoice, type Study, studyOf } from './study.js';

export type OrderOptions = ColumnChoice & Pick<OrderStudy, 'tolerance' | 'floor' | 'atLeast'>;

export interface JudgedTable {
  outcome: Outcome;
  study: Study;
  levels: Level[];
  /** Across the two finest pairs. */
  order: number;
}

/** Finds the columns of a convergence table, and judges its order. */
export function judgeOrderTable(data: Dataset, expect: number, options: OrderOptions): JudgedTable {
  const study = studyOf(data, options, 'error');
  const { tolerance, floor, atLeast } = options;
  const labels = { stepLabel: study.label, errorLabel: study.y };
  const given = { steps: study.steps, errors: study.values, expect, tolerance, floor, atLeast, ...labels };
  return { outcome: orderOutcome(given), study, ...observeOrder(given) };
}
