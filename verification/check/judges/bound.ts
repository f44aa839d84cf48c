// The `bound` key: an inequality holds on every row, with its own constants or with an unknown one.
import { z } from 'zod';
import { name, option } from '../../core/options.js';
import type { Measure, Outcome } from '../../core/results.js';
import { combine } from '../../judge/combine.js';
import { within } from '../../judge/measure.js';
import { axesOf } from '../parameters.js';
import type { Run } from '../rows.js';
import { assumption } from '../run-schema.js';
import { type Inequality, lagOf, parseInequalities } from '../statement/inequality.js';
import { hypothesesOf, parsedAt, premisesOf } from '../statement/premises.js';
import { evidenceOf } from './bound-evidence.js';
import { measureOf, type Row, rowsOf, sidesText, tightestOf } from './bound-sides.js';
import { constantIn, constantOutcome, limitsOf } from './constant.js';
import type { Judge } from './judge.js';

const inequality = name.describe('An inequality between formulas, which must hold on every row.');

const options = z.union([
  inequality,
  z.strictObject({
    holds: inequality,
    name: option(name, 'The name of its measure. The default is its text.'),
    assume: option(assumption, 'Hypotheses of this bound alone.'),
    hint: option(name, 'What a failure usually means.'),
    tight: option(z.boolean(), 'It is sharp, so a small margin is no warning.'),
    noisy: option(z.boolean(), 'Its value is round-off, whose moves between versions mean nothing.'),
  }),
]);

/** Its one measure is of the row with the least margin. A blow-up is no counterexample, but the rows before it may be. */
function plainOutcome(bound: Inequality, rows: Row[], axes: string[][], seeksCounterexample = false): Outcome {
  const broken = rows.filter((row) => !measureOf(bound, row).holds);
  const finite = seeksCounterexample ? broken.filter(({ left, right }) => Number.isFinite(left - right)) : [];
  const tightest = tightestOf(bound, [finite, broken, rows].find((some) => some.length > 0) ?? rows);
  const { sequence, index } = tightest;
  const found = { measures: [measureOf(bound, tightest)], ...evidenceOf(bound, rows, tightest, axes) };
  const place = sequence.placeOf(index);
  if (broken.length === 0) {
    const extent = rows.length > 1 ? ` on all ${rows.length} rows. It is tightest${place}, where` : ':';
    return { ...found, verdict: 'pass', summary: `${bound.text} holds${extent} ${sidesText(tightest)}.` };
  }
  const share = rows.length > 1 ? ` on ${broken.length} of ${rows.length} rows` : '';
  const summary = `${bound.text} fails${share}: ${sequence.cellsOf(bound.sides, index)}${place}. There ${sidesText(tightest)}.`;
  return { ...found, verdict: 'fail', summary };
}

/** The two links of `low <= x <= high` as one measure of x, from the tighter. */
function asInterval(label: string, links: Inequality[], rows: Row[][]): Measure {
  const measures = rows[0].map(({ left: one, right: value }, k) => {
    const other = rows[1][k].right;
    const measure = within(label, value, (one + other) / 2, Math.abs(other - one) / 2);
    return { ...measure, holds: links.every((link, j) => measureOf(link, rows[j][k]).holds) };
  });
  return measures.reduce((a, b) => (a.holds !== b.holds ? (a.holds ? b : a) : b.margin < a.margin ? b : a));
}

export const bound: Judge<z.infer<typeof options>> = {
  options,
  prepare(given, { check, refuse }) {
    const { holds, name: label, assume, hint, ...marks } = typeof given === 'string' ? { holds: given } : given;
    const { lags, hypotheses: common } = premisesOf(check);
    const hypotheses = [...common, ...hypothesesOf(assume, lags, refuse)];
    const links = parsedAt([], refuse, () => parseInequalities(holds, lags));
    const constants = links.map((link) => constantIn(link, [check.exists ?? []].flat(), refuse));
    const limits = constants.some(Boolean) ? limitsOf(check, refuse) : [];
    const axes = axesOf(check)
      .toSorted((a, b) => Object.values(b)[0].length - Object.values(a)[0].length)
      .map(Object.keys);

    function outcomeOf(runs: Run[]): Outcome {
      const rows = links.map((link) => rowsOf(link, hypotheses, check, runs, 1));
      const outcomes = links.map((link, k): Outcome => {
        const constant = constants[k];
        if (rows[k].length === 0 && lagOf(link) > 0 && rowsOf(link, [], check, runs, 1).length === 0) {
          const advice = 'It needs more rows in a run, or "along: sweep" to reach from run to run.';
          return {
            verdict: 'inconclusive',
            summary: `${link.text} has no row with one before it.`,
            measures: [],
            hint: advice,
          };
        }
        if (rows[k].length === 0)
          return { verdict: 'not-applicable', summary: `No row meets the hypotheses of ${link.text}.`, measures: [] };
        if (!constant) return plainOutcome(link, rows[k], axes, check.refute);
        return constantOutcome(link, constant, limits, axes, (value) => rowsOf(link, hypotheses, check, runs, value));
      });
      const whole = combine(outcomes, { warnings: rows.flatMap(([row]) => row?.sequence.warnings ?? []) });
      const isInterval =
        label &&
        links.length === 2 &&
        links[0].rising === links[1].rising &&
        limits.length === 0 &&
        rows[0].length === rows[1].length &&
        rows[0].length > 0;
      const measures = isInterval ? [asInterval(label, links, rows)] : whole.measures;
      const named = measures.map((measure, k) => ({ ...measure, ...marks, ...(label && k === 0 && { name: label }) }));
      return { ...whole, measures: named, ...(hint && whole.verdict === 'fail' && { hint }) };
    }

    const own = assume
      ? `, where ${hypotheses
          .slice(common.length)
          .map(({ text }) => text)
          .join(' and ')}`
      : '';
    return {
      claim: `${holds} on every row${own}.`,
      constants: constants.flatMap((constant) => constant ?? []),
      readsHypotheses: true,
      judge: (runs) => ({ outcome: outcomeOf(runs) }),
    };
  },
};
