import { apparentOrder } from './gci.js';
import { storable } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import type { Cell, LinePlot, Measure, Outcome, Table } from '../core/results.js';
import { atLeast, atMost, conclude, within } from './measure.js';
import { brief } from '../core/format-number.js';
import { ORDER_HINTS, wrongOrderHint } from './order-hints.js';

export const DEFAULT_FLOOR = 1e-13;

export interface OrderStudy {
  /** Step sizes, in any order. */
  steps: ArrayLike<number>;
  errors: ArrayLike<number>;
  expect: number;
  /** In orders. The default is a tenth of `expect`. */
  tolerance?: number;
  /** Errors under it are round-off, and are left out. The default is 1e-13. */
  floor?: number;
  /** An order above the expected one passes too. */
  atLeast?: boolean;
  /** `errors` holds values, whose differences from level to level are judged. */
  differences?: boolean;
  stepLabel?: string;
  errorLabel?: string;
}

export interface Level {
  step: number;
  error: number;
  /** Between the next coarser level and this one. NaN where there is none. */
  order: number;
  /** The error is positive, finite and not under the floor. */
  usable: boolean;
  /** Of a difference: its sign is not that of the one before. */
  turns?: boolean;
}

function slope(coarse: Pick<Level, 'step' | 'error'>, fine: Pick<Level, 'step' | 'error'>): number {
  const order = (Math.log(coarse.error) - Math.log(fine.error)) / Math.log(coarse.step / fine.step);
  return Number.isFinite(order) ? order : NaN;
}

/** The round-off in a difference grows with the values. */
function floorOf({ floor, differences, errors }: OrderStudy): number {
  const finite = differences ? Array.from(errors, Math.abs).filter(Number.isFinite) : [];
  const least = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 1);
  return floor ?? DEFAULT_FLOOR * Math.max(1, least);
}

type Sample = Pick<Level, 'step' | 'error'>;

/** Each level but the coarsest, with its change from the one before and the order of the three that end there. */
function differenceLevels(samples: Sample[]): Omit<Level, 'usable'>[] {
  const changes = samples.slice(1).map(({ error }, k) => error - samples[k].error);
  return changes.map((change, k) => {
    const [coarse, middle, fine] = [k - 1, k, k + 1].map((index) => samples[index]?.step);
    const ratio = Math.abs(changes[k - 1] / change);
    const order = ratio > 0 && Number.isFinite(ratio) ? apparentOrder(ratio, middle / fine, coarse / middle) : NaN;
    return { step: fine, error: Math.abs(change), order, turns: change * changes[k - 1] < 0 };
  });
}

/** The levels from coarse to fine, and the order across the three finest usable ones. */
export function observeOrder(study: OrderStudy): { levels: Level[]; order: number } {
  const floor = floorOf(study);
  const samples = Array.from(study.steps, (step, k) => ({ step, error: study.errors[k] })).sort(
    (a, b) => b.step - a.step,
  );
  const ordered = study.differences
    ? differenceLevels(samples)
    : samples.map((level, k) => ({ ...level, order: k === 0 ? NaN : slope(samples[k - 1], level) }));
  const levels = ordered.map((level) => ({
    ...level,
    usable: Number.isFinite(level.error) && level.error > 0 && level.error >= floor,
  }));
  const finest = levels.filter((level) => level.usable).slice(-3);
  if (finest.length < 2) return { levels, order: NaN };
  const last = finest[finest.length - 1];
  return { levels, order: study.differences ? (finest[1].order + last.order) / 2 : slope(finest[0], last) };
}

type Settled = Required<OrderStudy>;

function withDefaults(study: OrderStudy): Settled {
  const { steps, errors, expect, tolerance = Math.abs(expect) / 10, differences = false } = study;
  const floor = floorOf(study);
  if (!Number.isFinite(expect)) throw new InputError(`The expected order must be a number, but is ${expect}.`);
  for (const [name, value] of Object.entries({ tolerance, floor }))
    if (!(Number.isFinite(value) && value >= 0))
      throw new InputError(`The ${name} must be 0 or more, but is ${value}.`);
  if (steps.length !== errors.length)
    throw new InputError(`There are ${steps.length} steps, but ${errors.length} errors.`);
  const { atLeast = false, stepLabel = 'h', errorLabel = 'error' } = study;
  return { steps, errors, expect, tolerance, floor, atLeast, differences, stepLabel, errorLabel };
}

function orderMeasure(study: Settled, pair: string, order: number): Measure {
  const name = `order of ${study.errorLabel} on the ${pair} pair`;
  if (study.atLeast) return atLeast(name, order, study.expect - study.tolerance);
  return within(name, order, study.expect, study.tolerance);
}

function rateTable(study: Settled, levels: Level[], judged: Level[]): Table {
  const note = (level: Level): Cell => {
    if (!Number.isFinite(level.error) || level.error < 0) return 'not a valid error';
    if (!level.usable) return 'under the floor';
    if (Number.isNaN(level.order)) return null;
    const { holds } = orderMeasure(study, '', level.order);
    if (judged.includes(level)) return holds ? 'judged: holds' : 'judged: fails';
    return holds ? null : 'strays';
  };
  return {
    title: `${study.errorLabel} against ${study.stepLabel}`,
    columns: [study.stepLabel, study.errorLabel, 'order', 'note'],
    rows: levels.map((level) => [
      storable(level.step),
      storable(level.error),
      Number.isNaN(level.order) ? null : Number(level.order.toFixed(3)),
      note(level),
    ]),
  };
}

function ratePlots({ stepLabel, errorLabel, expect }: Settled, levels: Level[]): LinePlot[] {
  const drawn = levels.filter(({ step, error }) => step > 0 && error > 0 && Number.isFinite(step + error));
  if (drawn.length < 2) return [];
  const anchor = drawn.findLast((level) => level.usable) ?? drawn[drawn.length - 1];
  // The guide runs a little under the data, which would otherwise hide it.
  const guide = (step: number): [number, number] => [step, 0.6 * anchor.error * (step / anchor.step) ** expect];
  return [
    {
      kind: 'lines',
      title: `${errorLabel} against ${stepLabel}`,
      x: { label: stepLabel, scale: 'log' },
      y: { label: errorLabel, scale: 'log' },
      series: [
        { label: errorLabel, points: drawn.map(({ step, error }) => [step, error]) },
        { label: `order ${brief(expect)}`, style: 'guide', points: [guide(drawn[0].step), guide(anchor.step)] },
      ],
    },
  ];
}

/** The outcome of levels from which no order may be read. */
function objection({ stepLabel, errorLabel, floor, differences }: Settled, levels: Level[]): Outcome | undefined {
  const at = (level: Level): string => `${errorLabel} is ${brief(level.error)} at ${stepLabel} = ${brief(level.step)}`;
  const fail = (name: string, faulty: Level[], summary: string, hint: string): Outcome => ({
    verdict: 'fail',
    summary,
    measures: [atMost(name, faulty.length, 0)],
    hint,
  });
  const stepless = levels.filter(({ step }) => !(Number.isFinite(step) && step > 0));
  if (stepless.length > 0) {
    const summary = `${stepLabel} is ${stepless[0].step} on one level, but a step must be positive.`;
    return fail(`levels of ${errorLabel} without a valid step`, stepless, summary, ORDER_HINTS.step);
  }
  const invalid = levels.filter(({ error }) => !(Number.isFinite(error) && error >= 0));
  if (invalid.length > 0) {
    const hint = Number.isFinite(invalid[0].error) ? ORDER_HINTS.negative : ORDER_HINTS.notFinite;
    return fail(`invalid values of ${errorLabel}`, invalid, `${at(invalid[0])}, which is no valid error.`, hint);
  }
  const climbing = levels.filter((level, index) => index > 0 && level.usable && !levels[index - 1].usable);
  if (climbing.length > 0) {
    const summary = `${at(climbing[0])}, although a coarser level was under the floor of ${brief(floor)}.`;
    return fail(`climbs of ${errorLabel} out of the floor`, climbing, summary, ORDER_HINTS.climbs);
  }
  const undecided = (summary: string, hint: string): Outcome => ({
    verdict: 'inconclusive',
    summary,
    measures: [],
    hint,
  });
  const repeated = levels.find((level, index) => index > 0 && level.step === levels[index - 1].step);
  if (repeated) return undecided(`Two levels have ${stepLabel} = ${brief(repeated.step)}.`, ORDER_HINTS.repeated);
  const usable = levels.filter((level) => level.usable).length;
  if (usable >= 3) {
    const turn = levels.slice(usable - 2, usable).find((level) => level.turns);
    return turn && undecided(`${errorLabel} turns its sign at ${stepLabel} = ${brief(turn.step)}.`, ORDER_HINTS.turns);
  }
  const needed = `An order needs three ${differences ? 'differences (four levels)' : 'levels'}`;
  if (usable === levels.length) return undecided(`${needed}, and ${errorLabel} has ${usable}.`, ORDER_HINTS.few);
  return undecided(`${needed} above the floor of ${brief(floor)}, and ${errorLabel} has ${usable}.`, ORDER_HINTS.floor);
}

/** Judges the two finest pairs of levels above the floor, each against the expected order. */
export function orderOutcome(given: OrderStudy): Outcome {
  const study = withDefaults(given);
  const { levels, order } = observeOrder(study);
  const plots = ratePlots(study, levels);
  const objected = objection(study, levels);
  if (objected) return { ...objected, tables: [rateTable(study, levels, [])], plots };

  const usable = levels.filter((level) => level.usable);
  const [second, finest] = usable.slice(-2);
  const strays = usable.slice(1, -2).filter((level) => !orderMeasure(study, '', level.order).holds).length;
  const leftOut = levels.length - usable.length;
  const remarks = [
    `${study.errorLabel} converges at order ${brief(order, 3)} in ${study.stepLabel}, ` +
      `where ${study.atLeast ? 'at least ' : ''}${brief(study.expect)} is expected`,
    strays > 0 && (strays === 1 ? '1 coarser pair strays' : `${strays} coarser pairs stray`),
    leftOut > 0 && `${leftOut} ${leftOut === 1 ? 'level is' : 'levels are'} under the floor of ${brief(study.floor)}`,
  ];
  return conclude({
    summary: `${remarks.filter(Boolean).join('; ')}.`,
    measures: [orderMeasure(study, 'finest', finest.order), orderMeasure(study, 'second finest', second.order)],
    tables: [rateTable(study, levels, [second, finest])],
    plots,
    values: { [`order of ${study.errorLabel}`]: order, [`finest ${study.errorLabel}`]: finest.error },
    hint: wrongOrderHint(study, second.order, finest.order, finest.error),
  });
}
