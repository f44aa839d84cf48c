// Judges the order of a field on a ladder of meshes.
import { brief } from '../core/format-number.js';
import { storable } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Outcome, Table } from '../core/results.js';
import { observeOrder, orderOutcome, type OrderStudy } from '../judge/order.js';
import type { Measured } from './errors.js';

export type LadderOptions = Pick<OrderStudy, 'expect' | 'tolerance' | 'atLeast' | 'floor'>;
export type ErrorName = 'errorL2' | 'errorH1' | 'errorNodal' | 'errorMax';

/** What a judge needs of each level. The fields themselves may be too large to keep. */
export interface Rung extends Pick<Measured, 'errors' | 'floor'> {
  source: string;
  on: 'points' | 'cells';
  degree: number;
  notes: string[];
  warnings: string[];
}

export function rungOf({ errors, floor, field }: Measured): Rung {
  const { source, on, degree } = field;
  const notes = field.notes.map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`);
  return {
    errors,
    floor,
    source,
    on,
    degree,
    notes,
    warnings: field.warnings.map((warning) => `${source} ${warning}.`),
  };
}

export const placeText = (point: readonly number[]): string =>
  `(${point.map((x) => brief(Math.abs(x) < 1e-14 * Math.hypot(...point) ? 0 : x, 4)).join(', ')})`;

export function errorTable(rungs: Rung[]): Table {
  const names = (['h', 'errorL2', 'errorH1', 'errorNodal', 'errorMax'] as const).filter((name) =>
    rungs.some(({ errors, degree }) => errors[name] !== undefined && (name !== 'errorL2' || degree > 0)),
  );
  const rows = rungs.map(({ source, errors }) => [
    source,
    ...names.map((name) => storable(errors[name] ?? null)),
    placeText(errors.worstAt),
  ]);
  return { title: 'Errors', columns: ['file', ...names, 'worstAt'], rows };
}

/** Without an expected order, only values that are no numbers can be judged. */
export function loneOutcome(rungs: Rung[], name: string): Outcome {
  const broken = rungs.find(({ errors }) => !Number.isFinite(errors.errorMax));
  if (!broken)
    return {
      verdict: 'pass',
      summary: 'No order is judged. For that, give three or more files and --expect.',
      measures: [],
    };
  const summary = `The error of "${name}" in ${broken.source} is ${broken.errors.errorMax} at ${placeText(broken.errors.worstAt)}.`;
  return { verdict: 'fail', summary, measures: [], hint: 'The run blew up, or the formula has no value there.' };
}

/** The order at which the file's cells interpolate a smooth field, and which no solver can beat in this norm. */
export function capOf({ on, degree }: Rung, name: string): number {
  if (name !== 'errorL2' && name !== 'errorH1') return Infinity;
  return (on === 'cells' ? 1 : degree + 1) - Number(name === 'errorH1');
}

/** Blames the cells, and not the solver, for an order that has reached their cap. */
export function withCapNamed(
  outcome: Outcome,
  rung: Rung,
  name: string,
  order: number,
  expect: number,
  advice: string,
): Outcome {
  const cap = capOf(rung, name);
  if (outcome.verdict !== 'fail' || expect <= cap || !(order > cap - 0.3)) return outcome;
  const cells =
    rung.on === 'cells'
      ? 'Cell data is constant on each cell, which caps'
      : `The file's cells are of degree ${rung.degree}, which caps`;
  return {
    ...outcome,
    hint: `${cells} the order of ${name} at ${cap}, whatever the solver does. Judge errorNodal ${advice}.`,
  };
}

/** Interpolation error can hide a bug, so the stored values must converge as fast, or be exact to round-off. */
export function nodalOutcome(
  rungs: Rung[],
  steps: ArrayLike<number>,
  options: LadderOptions,
  stepLabel = 'h',
): Outcome | undefined {
  const floor = Math.max(options.floor ?? 0, ...rungs.map((rung) => rung.floor));
  const errors = rungs.map((rung) => rung.errors.errorNodal);
  const study = { ...options, steps, errors, floor, atLeast: true, errorLabel: 'errorNodal', stepLabel };
  return (observeOrder(study).levels.at(-1)?.error ?? NaN) < floor ? undefined : orderOutcome(study);
}

export function defaultError({ on, errors }: Rung): ErrorName {
  return on === 'cells' || errors.errorH1 === undefined ? 'errorNodal' : 'errorL2';
}

/** Cell data and bare points are judged on errorNodal, and point data on errorL2 and errorNodal. */
export function judgeLadder(
  rungs: Rung[],
  options: LadderOptions,
  name = defaultError(rungs[0]),
  nodalTolerance = options.tolerance,
): { outcome: Outcome; order: number } {
  const odd = rungs.find((rung) => defaultError(rung) !== defaultError(rungs[0]) || rung.on !== rungs[0].on);
  if (odd)
    throw new InputError(
      `${odd.source}: does not store its field as ${rungs[0].source} does, so their errors cannot be compared`,
    );
  if (rungs[0].errors[name] === undefined || (name === 'errorL2' && !(rungs[0].degree > 0)))
    throw new InputError(`${rungs[0].source}: has no ${name}; judge errorNodal`);
  const steps = rungs.map(({ errors }) => errors.h);
  const study = { ...options, steps, errors: rungs.map(({ errors }) => errors[name] ?? NaN), errorLabel: name };
  const { order } = observeOrder(study);
  const outcome = withCapNamed(orderOutcome(study), rungs[0], name, order, options.expect, 'with --of errorNodal');
  const nodal =
    name === 'errorL2' && outcome.verdict === 'pass'
      ? nodalOutcome(rungs, steps, { ...options, tolerance: nodalTolerance })
      : undefined;
  if (!nodal) return { outcome, order };
  const evidence = {
    measures: [...outcome.measures, ...nodal.measures],
    tables: [...(outcome.tables ?? []), ...(nodal.tables ?? [])],
    plots: [...(outcome.plots ?? []), ...(nodal.plots ?? [])],
    values: { ...outcome.values, ...nodal.values },
  };
  if (nodal.verdict === 'pass') return { outcome: { ...outcome, ...evidence }, order };
  const summary = `errorL2 converges at order ${brief(order, 3)}, but the stored values do not: ${nodal.summary}`;
  const hint = `Interpolation error hides this in errorL2. ${nodal.hint ?? ''} If the values are exact up to their printed digits, declare a floor.`;
  return { outcome: { ...nodal, ...evidence, summary, hint }, order };
}
