// Both sides of an inequality, on the rows that are judged.
import { brief } from '../../core/format-number.js';
import type { Measure } from '../../core/results.js';
import { atLeast, atMost } from '../../judge/measure.js';
import { refuseMixedUnits, type Run } from '../rows.js';
import type { RunSpec } from '../run-schema.js';
import { type Inequality, lagOf } from '../statement/inequality.js';
import type { Hypothesis } from '../statement/premises.js';
import { sequenceOf } from '../statement/field-sequence.js';
import { runsAlong, type Sequence } from '../statement/sequence.js';

export interface Row {
  sequence: Sequence;
  index: number;
  left: number;
  right: number;
}

/** `constant` is the value of an unknown constant. */
export function rowsOf(
  inequality: Inequality,
  hypotheses: Hypothesis[],
  check: RunSpec,
  runs: Run[],
  constant?: number,
): Row[] {
  const formulas = [inequality, ...hypotheses].flatMap(({ sides }) => sides);
  const sequences = runsAlong(check, runs).map((group) => sequenceOf(check, group, formulas));
  for (const name of sequences[0]?.columns.keys() ?? []) refuseMixedUnits(runs, name);
  return sequences.flatMap((sequence) => {
    const [left, right] = sequence.sides(inequality, constant);
    const met = sequence.meeting(hypotheses);
    const judged = [...met.keys()].filter((index) => met[index] && index >= lagOf(inequality));
    return judged.map((index) => ({ sequence, index, left: left[index], right: right[index] }));
  });
}

export function measureOf({ text, rising, strict }: Inequality, { left, right }: Row): Measure {
  const measure = (rising ? atMost : atLeast)(text, left, right);
  return strict && left === right ? { ...measure, holds: false } : measure;
}

/** The row with the least margin. Against a limit of 0 all margins are ±1, so then the gap itself decides. */
export function tightestOf(inequality: Inequality, all: Row[]): Row {
  // A first row with equal sides, as in e <= first(e), would hide all the others.
  const isTrivial = ({ sequence, index, left, right }: Row): boolean =>
    index === 0 && sequence.count > 1 && left === right && !inequality.strict;
  const rows = all.every(isTrivial) ? all : all.filter((row) => !isTrivial(row));
  let [tightest, least, leastGap] = [rows[0], Infinity, Infinity];
  for (const row of rows) {
    const { margin } = measureOf(inequality, row);
    const rank = Number.isNaN(margin) ? -Infinity : margin;
    const gap = inequality.rising ? row.right - row.left : row.left - row.right;
    if (rank < least || (rank === least && gap < leastGap)) [tightest, least, leastGap] = [row, rank, gap];
  }
  return tightest;
}

/** Such as "the left side is 0.2 and the right 0.1", in enough digits to tell them apart. */
export function sidesText({ left, right }: Row): string {
  const digits = [4, 7, 10, 17].find((count) => brief(left, count) !== brief(right, count)) ?? 4;
  return `the left side is ${brief(left, digits)} and the right ${brief(right, digits)}`;
}
