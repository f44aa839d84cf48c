// The library. Whatever is exported here must keep working, so it stays small.
import { outcomeToText } from './reports/outcome-text.js';
import { checkGiven, checkMatch, checkOrder } from './verification/check/direct.js';
import type { OrderOptions } from './verification/check/judges/order-study.js';
import type { Tolerances } from './verification/compare/options.js';
import { datasetRows, onlyTable, type ReadOptions, type Row } from './verification/core/dataset.js';
import { pick } from './verification/core/options.js';
import type { Outcome } from './verification/core/results.js';
import type { FieldErrors, Measured } from './verification/fields/errors.js';
import { type MeasureOptions, measureOptions } from './verification/fields/options.js';
import { datasetOf } from './verification/formats/read.js';

export { SolveError } from './solver/errors.js';
export type { Measurements } from './verification/core/check.js';
export { InputError } from './verification/core/errors.js';
export { loadCase, parseCase, withSettings } from './verification/nudging/case/load.js';
export type { Case } from './verification/nudging/case/case.js';
export { type GridConvergence, gridConvergence } from './verification/judge/gci.js';
export type { Measure, Table, Verdict } from './verification/core/results.js';
export { solveCase } from './verification/nudging/case/solve.js';
export type { FieldErrors, MeasureOptions, OrderOptions, Outcome, ReadOptions, Row, Tolerances };

/** The path of a file in any format that is read, or values in memory: a list of rows, an object of columns, or one row. */
export type Data = string | object;

/** Judges the two finest pairs of a convergence table against the expected order, or its geometric fall in a degree. */
export function judgeOrder(
  table: Data,
  expected: number | 'exponential',
  options: OrderOptions & ReadOptions = {},
): Outcome {
  return checkOrder(table, expected, options).outcome;
}

/** Columns are matched by name, rows by order, and the points and cells of a mesh by position. */
export function judgeMatch(actual: Data, golden: Data, tolerances?: Tolerances & ReadOptions): Outcome {
  return checkMatch(actual, golden, tolerances).outcome;
}

/** The errors of a field in a file against a formula in x, y, z, t and the parameters, or one for each component. */
export function measureField(
  path: string,
  field: string,
  exact: string | readonly string[],
  parameters?: Readonly<Record<string, number>>,
  options?: MeasureOptions,
): FieldErrors {
  const keys = { set: parameters, field: { ...pick(measureOptions, options ?? {}), name: field, exact } };
  const { runs } = checkGiven(keys, { results: [() => datasetOf(path, path)] });
  return (runs[0].measured as Measured).errors;
}

/** The rows of a table or JSON file. */
export function readRows(path: string, options?: ReadOptions): Row[] {
  return datasetRows(onlyTable(datasetOf(path, path, options)));
}

/** The table, the verdict and the hint, as the commands print them. */
export function formatOutcome(outcome: Outcome): string {
  return outcomeToText(outcome);
}
