// A bound with an unknown constant: the least one that serves, and whether it settles along each list.
import { dependsOn, differentiate, evaluate } from '../../../solver/formula/index.js';
import { brief } from '../../core/format-number.js';
import type { LinePlot, Measure, Outcome, Table } from '../../core/results.js';
import { atMost } from '../../judge/measure.js';
import { GEOMETRIC, LEAST_VALUES, powerOf, type Trend, trendOf } from '../../judge/settling.js';
import { axesOf } from '../parameters.js';
import { placeOf } from '../rows.js';
import type { Refuse, RunSpec } from '../run-schema.js';
import { variableFor } from '../statement/formula.js';
import type { Inequality } from '../statement/inequality.js';
import { numberOf } from '../statement/premises.js';
import { evidenceOf, linePlot } from './bound-evidence.js';
import type { Row } from './bound-sides.js';

export interface Constant {
  name: string;
  /** 0 for the left side, and 1 for the right. */
  side: number;
  /** It multiplies the smaller side, as in coercivity. Then it must stay away from 0, and its reciprocal is followed. */
  isLower: boolean;
}

/** A list of numbers that runs toward its limit. */
export interface Limit {
  name: string;
  values: number[];
}

/** The unknown constant of an inequality, if it has one. */
export function constantIn(
  { text, sides, rising }: Inequality,
  unknown: string[],
  refuse: Refuse,
): Constant | undefined {
  const [name, other] = unknown.filter((each) => sides.some(({ names }) => names.includes(each)));
  if (name === undefined) return undefined;
  if (other) refuse([], `"${text}" has two unknown constants, ${name} and ${other}; it may have one`);
  const side = sides.findIndex(({ names }) => names.includes(name));
  const { expr, calls } = sides[side];
  const own = variableFor(name);
  // The side is C times a factor if it is linear in C, and vanishes with C whatever the rest is.
  const probe = (k: number): number =>
    evaluate(expr, Object.fromEntries(expr.names.map((each, j) => [each, each === own ? 0 : k / (j + 1.7)])));
  const isFactor =
    dependsOn(expr, own) &&
    !dependsOn(differentiate(expr, own), own) &&
    [0.3, 1, 7].every((k) => !probe(k)) &&
    !calls.some(({ args }) => args.some((arg) => dependsOn(arg, own))) &&
    !sides[1 - side].names.includes(name);
  if (!isFactor)
    refuse(
      [],
      `${name} multiplies neither side of "${text}"; write one side as ${name}*(…), and move all other terms to the other`,
    );
  return { name, side, isLower: (side === 0) === rising };
}

export function limitsOf(check: RunSpec, refuse: Refuse): Limit[] {
  const limits = axesOf(check).flatMap((lists) => {
    const numeric = Object.entries(lists)
      .map(([name, list]) => ({ name, values: list.map(numberOf) }))
      .filter(({ values }) => values.length >= LEAST_VALUES && values.every(Number.isFinite));
    const ordered = numeric.find(({ values }) =>
      values.slice(1).every((value, k) => (value - values[k]) * (values[1] - values[0]) > 0),
    );
    if (numeric[0] && !ordered)
      refuse([], `the list of ${numeric[0].name} runs toward no limit; put it in order, with its limit last`);
    return ordered ?? [];
  });
  return limits.length > 0
    ? limits
    : refuse(
        [],
        'an unknown constant needs a list of four or more numbers under grid or sweep, which runs toward its limit',
      );
}

/**
 * A factor that is never positive, as in `u >= -C*h`, turns the statement round: it is `-u <= C*h`.
 * Taken as it stands, it would hold with C = 0 or ∞, whatever the other side does.
 */
function upright(rows: Row[], constant: Constant, rising: boolean): { rows: Row[]; rising: boolean; isLower: boolean } {
  const factors = rows.map((row) => (constant.side === 0 ? row.left : row.right));
  if (factors.some((factor) => factor > 0) || !factors.some((factor) => factor < 0))
    return { rows, rising, isLower: constant.isLower };
  const negated = rows.map((row) => ({ ...row, left: -row.left, right: -row.right }));
  return { rows: negated, rising: !rising, isLower: !constant.isLower };
}

/** The least K with small ≤ K·large. It is infinite if none serves, and 0 if any does. */
function neededBy({ left, right }: Row, rising: boolean): number {
  const [small, large] = rising ? [left, right] : [right, left];
  if (!Number.isFinite(small) || !Number.isFinite(large)) return NaN;
  return large > 0 ? Math.max(small / large, 0) : small > 0 ? Infinity : 0;
}

interface Course extends Limit, Trend {
  /** The least constant at each value alone, and up to it. */
  alone: number[];
  soFar: number[];
  isHidden: boolean;
}

function courseOf({ name, values: all }: Limit, rows: Row[], needed: number[]): Course {
  const byValue = new Map<number, number>();
  rows.forEach(({ sequence, index }, k) => {
    const value = numberOf(sequence.runOf(index).parameters[name]);
    byValue.set(value, Math.max(byValue.get(value) ?? 0, needed[k]));
  });
  const values = all.filter((value) => byValue.has(value));
  const alone = values.map((value) => byValue.get(value) as number);
  let most = 0;
  const soFar = alone.map((constant) => (most = Math.max(most, constant)));
  const course = { name, values, alone, soFar, isHidden: false };
  if (values.length < LEAST_VALUES) return { ...course, state: 'open', ratio: 1 };
  const [trend, own] = [soFar, alone].map((constants) => trendOf(values, constants));
  // A large value on a coarse level can hide growth on the fine ones.
  const isHidden = trend.state === 'settles' && own.state !== 'settles';
  return { ...course, ...(isHidden ? { state: 'open', ratio: own.ratio } : trend), isHidden };
}

interface Slice {
  course: Course;
  place: string;
  /** It is told from the others by names alone. */
  isNamed: boolean;
}

/** The large constant of one scheme can hide the growth of another's. These are the choices whose own constant grows. */
function growingSlices(limits: Limit[], lists: string[], rows: Row[], needed: number[]): Slice[] {
  const runs = rows.map(({ sequence, index }) => sequence.runOf(index));
  const named = lists.filter((list) => runs.some(({ parameters }) => Number.isNaN(numberOf(parameters[list]))));
  return [named, lists].flatMap((varied) => {
    const groups = new Map<string, number[]>();
    for (const [k, { parameters }] of varied.length > 0 ? runs.entries() : []) {
      const place = placeOf({ parameters, varied });
      if (!groups.get(place)?.push(k)) groups.set(place, [k]);
    }
    return [...groups].flatMap(([place, own]) => {
      const [ownRows, ownNeeded] = [own.map((k) => rows[k]), own.map((k) => needed[k])];
      const courses = limits.map((limit) => courseOf(limit, ownRows, ownNeeded));
      const course = courses.find(({ state }) => state === 'grows');
      return course ? { course, place, isNamed: varied === named } : [];
    });
  });
}

/** A list such as n = 64 … 8 or dt = 0.001 … 0.008 heads for 1, while the constant grows toward its other end. */
function seemsReversed({ values, alone }: Course): boolean {
  const [start, end] = [values[0], values[values.length - 1]].map(Math.log);
  return end / start >= 0 && end / start < 1 && trendOf(values.toReversed(), alone.toReversed()).state === 'grows';
}

/** Under this, the ratio of the increments is that of a logarithm, and not of a power. */
const LOGARITHMIC = 1.1;

function wordsFor(
  { name: unknown, isLower }: Pick<Constant, 'name' | 'isLower'>,
  course: Course,
  shown: (needed: number) => number,
): Pick<Outcome, 'summary' | 'hint'> {
  const { name, values, alone, soFar, state, ratio, isHidden } = course;
  const [best, moves] = isLower ? ['greatest', 'falls'] : ['least', 'grows'];
  const span = (constants: number[]): string =>
    `from ${brief(shown(constants[0]), 3)} to ${brief(shown(constants[constants.length - 1]), 3)}`;
  if (state === 'grows') {
    const power = powerOf(values, soFar) * (isLower ? -1 : 1);
    const rate =
      ratio < LOGARITHMIC
        ? `${isLower ? 'the reciprocal of ' : ''}a logarithm of ${name}`
        : `${name}^${power.toFixed(Math.abs(power) < 0.95 ? 2 : 1)}`;
    return {
      summary: `No ${unknown} serves: the ${best} one ${moves} like ${rate}, ${span(soFar)}.`,
      hint: `The statement lacks a factor in ${name}, or a hypothesis. If the last values are only round-off, leave them out with assume.`,
    };
  }
  const why =
    values.length < LEAST_VALUES
      ? `only ${values.length} values of ${name} meet the hypotheses`
      : isHidden
        ? `the ${best} one at each ${name} alone still ${moves} at the end, ${span(alone.slice(-2))}`
        : `the ${best} one has not settled along ${name}, where it goes ${span(soFar.slice(-3))} at the end`;
  return {
    summary: `It is open whether one ${unknown} serves: ${why}.`,
    hint: `Extend the list of ${name} toward its limit.`,
  };
}

/** `rowsWith` gives the rows for a value of the constant. */
export function constantOutcome(
  inequality: Inequality,
  constant: Constant,
  limits: Limit[],
  axes: string[][],
  rowsWith: (value: number) => Row[],
): Outcome {
  const { name } = constant;
  const { rows, rising, isLower } = upright(rowsWith(1), constant, inequality.rising);
  const shown = (needed: number): number => (isLower ? 1 / needed : needed);
  const needed = rows.map((row) => neededBy(row, rising));
  const most = needed.reduce((a, b) => Math.max(a, b));
  const setter = needed.findIndex((each) => Object.is(each, most));
  // Where the larger side is negative, a larger constant makes things worse.
  const blocked = rows.findIndex(({ left, right }) =>
    rising ? right < 0 && left > most * right : left < 0 && right > most * left,
  );
  const value = shown(most);
  const measure: Measure = {
    name: `${name} in ${inequality.text}`,
    value,
    relation: isLower ? '>=' : '<=',
    limit: shown(Infinity),
    margin: 1,
    holds: true,
  };
  if (!Number.isFinite(most) || blocked >= 0) {
    const row = rows[Number.isFinite(most) ? blocked : setter];
    const summary = `No ${name} serves ${inequality.text}${row.sequence.placeOf(row.index)}, where ${row.sequence.cellsOf(inequality.sides, row.index)}.`;
    const isIdle = (constant.side === 0 ? row.left : row.right) === 0 && !Number.isNaN(most);
    const hint = `The factor of ${name} is 0 there. If the other side is only round-off, leave that row out with assume.`;
    return {
      verdict: 'fail',
      summary,
      ...(isIdle && { hint }),
      measures: [atMost(`rows of ${inequality.text} that no ${name} serves`, Number.isNaN(most) ? NaN : 1, 0)],
    };
  }
  const courses = limits.map((limit) => courseOf(limit, rows, needed));
  const [alone, soFar] = [`${name} at that value`, `${name} up to that value`];
  const titleOf = (course: Course): string => `${name} along ${course.name}, in ${inequality.text}`;
  const tables = courses.map((course): Table => ({
    title: titleOf(course),
    columns: [course.name, alone, soFar],
    rows: course.values.map((at, k) => [
      at,
      ...[course.alone[k], course.soFar[k]].map(shown).map((each) => (Number.isFinite(each) ? each : null)),
    ]),
  }));
  const plots = courses.flatMap((course): LinePlot[] =>
    linePlot(titleOf(course), course.name, name, [
      { label: alone, points: course.values.map((at, k) => [at, shown(course.alone[k])]) },
      { label: soFar, style: 'guide', points: course.values.map((at, k) => [at, shown(course.soFar[k])]) },
    ]),
  );
  const fitted = Number.isFinite(value) ? rowsWith(value) : rows;
  const evidence = evidenceOf(inequality, fitted, fitted[setter], axes);
  const settling = courses.map((course) =>
    atMost(`ratio of the increments of ${name} along ${course.name}`, course.ratio, GEOMETRIC, { noisy: true }),
  );
  const found = {
    measures: [measure, ...settling],
    tables: [...tables, ...evidence.tables],
    plots: [...plots, ...evidence.plots],
  };
  const { sequence, index } = rows[setter];
  const tightest = `It is tightest${sequence.placeOf(index)}.`;
  const fastest = (course: Course): number =>
    course.state === 'grows' ? Math.abs(powerOf(course.values, course.soFar)) + 2 : Number(course.state === 'open');
  const [worst] = courses.toSorted((a, b) => fastest(b) - fastest(a));
  if (worst.state !== 'settles') {
    const { summary, hint } = wordsFor({ name, isLower }, worst, shown);
    return {
      ...found,
      verdict: worst.state === 'grows' ? 'fail' : 'inconclusive',
      summary: `${summary} ${tightest}`,
      hint,
    };
  }
  const choices = axes.filter((lists) => !limits.some((limit) => lists.includes(limit.name))).flat();
  const [hidden] = growingSlices(limits, choices, rows, needed);
  const growth = hidden && `the constant${hidden.place} alone does not settle along ${hidden.course.name}`;
  if (hidden?.isNamed)
    return {
      ...found,
      verdict: 'inconclusive',
      summary: `It is open whether one ${name} serves: ${growth}. ${tightest}`,
      hint: `Check that choice by itself, or extend the list of ${hidden.course.name} toward its limit.`,
    };
  const warnings = courses
    .filter(seemsReversed)
    .map(
      ({ name: list, values }) =>
        `The limit of ${list} is taken to lie past ${values[values.length - 1]}. If it lies past ${values[0]}, reverse the list: toward that end no ${name} serves.`,
    );
  // Along a short list of numbers, each value may only reach the common constant later than the one before.
  if (hidden) warnings.push(`One ${name} serves on this range, but ${growth}.`);
  const ranges = courses
    .map(({ name: list, values }) => `${list} from ${values[0]} to ${values[values.length - 1]}`)
    .join(' and ');
  const summary = `${inequality.text} holds with ${name} = ${brief(value)}, which settles along ${ranges}. ${tightest} That is evidence on the range tried, and no proof.`;
  return { ...found, verdict: 'pass', summary, warnings };
}
