// The `bound` key: an inequality holds on every row, with its own constants or with an unknown one.
import { z } from 'zod';
import { admitsLess, linksOf, saysLess } from '../../core/chains.js';
import { HARMLESS, name, option, withTraits } from '../../core/options.js';
import type { Measure, Outcome } from '../../core/results.js';
import { combine } from '../../judge/combine.js';
import { within } from '../../judge/measure.js';
import { axesOf } from '../parameters.js';
import type { Run } from '../rows.js';
import { assumption, type Refuse, type RunSpec } from '../run-schema.js';
import { type Inequality, isMet, lagOf, parseInequalities } from '../statement/inequality.js';
import { hypothesesOf, type Hypothesis, parsedAt, premisesOf } from '../statement/premises.js';
import { fillIn, refuseUnknownNames } from '../template.js';
import { evidenceOf } from './bound-evidence.js';
import { measureOf, type Row, rowsOf, sidesText, tightestOf } from './bound-sides.js';
import { constantIn, constantOutcome, limitsOf } from './constant.js';
import type { Judge } from './judge.js';
import { refuseCutShort } from '../../fields/field.js';

const inequality = withTraits(name.describe('An inequality between formulas, which must hold on every row.'), {
  weaker: (before, after) => saysLess(linksOf(before), linksOf(after)),
});

const options = z.union([
  inequality,
  z.strictObject({
    holds: inequality,
    name: option(
      name,
      'The name of its measure. The default is its text. With a {parameter}, each value has its own.',
      HARMLESS,
    ),
    ratio: option(z.boolean(), 'Its measure is the left side over the right, against 1.', HARMLESS),
    along: option(name, 'A list of the grid or sweep along which its first, last, prev and sum reach.'),
    assume: option(assumption, 'Hypotheses of this bound alone.', { weaker: admitsLess }),
    hint: option(name, 'What a failure usually means.', HARMLESS),
    tight: option(z.boolean(), 'It is sharp, so a small margin is no warning.', HARMLESS),
    noisy: option(z.boolean(), 'Its value is round-off, whose moves between versions mean nothing.', {
      weaker: 'larger',
    }),
  }),
]);

/** The row with the least margin. A blow-up is no counterexample, but the rows before it may be. */
function decidingRow(bound: Inequality, rows: Row[], seeksCounterexample = false): Row {
  const broken = rows.filter((row) => !measureOf(bound, row).holds);
  const finite = seeksCounterexample ? broken.filter(({ left, right }) => Number.isFinite(left - right)) : [];
  return tightestOf(bound, [finite, broken, rows].find((some) => some.length > 0) ?? rows);
}

function plainOutcome(bound: Inequality, rows: Row[], axes: string[][], seeksCounterexample = false): Outcome {
  const broken = rows.filter((row) => !measureOf(bound, row).holds);
  const tightest = decidingRow(bound, rows, seeksCounterexample);
  const { sequence, index } = tightest;
  const found = { measures: [measureOf(bound, tightest)], ...evidenceOf(bound, rows, tightest, axes) };
  const place = sequence.placeOf(index);
  if (broken.length === 0) {
    const extent = rows.length > 1 ? ` on all ${rows.length} rows. It is tightest${place}, where` : ':';
    return { ...found, verdict: 'pass', summary: `${bound.text} holds${extent} ${sidesText(tightest)}.` };
  }
  const share = rows.length > 1 ? ` on ${broken.length} of ${rows.length} rows` : '';
  const cells = sequence.cellsOf(bound.sides, index);
  // Of a law, the values that are named are those of the sides.
  const sides = sequence.columns.size > 0 ? ` There ${sidesText(tightest)}.` : '';
  const summary = `${bound.text} fails${share}: ${cells}${place}.${sides}`;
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

/** A limit that is not positive would turn the inequality, so then the measure stays as it is. */
const asRatio = (measure: Measure): Measure =>
  measure.limit > 0 && measure.relation !== 'within'
    ? { ...measure, value: measure.value / measure.limit, limit: 1 }
    : measure;

/** The check as if this list were its sweep, and the others its grid. */
function reachingAlong(list: string, check: RunSpec, refuse: Refuse): RunSpec {
  const others = axesOf(check).filter((lists) => !Object.hasOwn(lists, list));
  if (others.length === axesOf(check).length) refuse(['along'], `"${list}" is no list of the grid or sweep`);
  if (premisesOf(check).hypotheses.some(({ sides }) => sides.some((side) => side.isAlongRows)))
    refuse(['along'], 'would change the meaning of a hypothesis of the check; use two checks');
  return { ...check, along: 'sweep', grid: Object.assign({}, ...others) };
}

/** On how many rows each named hypothesis holds by itself. */
function tally(hypotheses: Hypothesis[], check: RunSpec, runs: Run[]): Outcome['hypotheses'] {
  const named = hypotheses.filter(({ name, text }) => !name.includes(text));
  return named.map((hypothesis) => {
    const rows = rowsOf(hypothesis, [], check, runs, 1);
    const met = rows.filter(({ left, right }) => isMet(hypothesis, left, right)).length;
    return { name: hypothesis.name, holds: met > 0, evidence: `${hypothesis.text} on ${met} of ${rows.length} rows.` };
  });
}

export const bound: Judge<z.infer<typeof options>> = {
  options,
  prepare(given, { check, refuse }) {
    const {
      holds,
      name: label,
      assume,
      hint,
      ratio,
      along,
      ...marks
    } = typeof given === 'string' ? { holds: given } : given;
    const { lags, hypotheses: common } = premisesOf(check);
    const hypotheses = [...common, ...hypothesesOf(assume, lags, refuse)];
    const links = parsedAt([], refuse, () => parseInequalities(holds, lags));
    const constants = links.map((link) => constantIn(link, [check.exists ?? []].flat(), refuse));
    const limits = constants.some(Boolean) ? limitsOf(check, refuse) : [];
    const axes = axesOf(check)
      .toSorted((a, b) => Object.values(b)[0].length - Object.values(a)[0].length)
      .map(Object.keys);

    const reach = along ? reachingAlong(along, check, refuse) : check;
    if (label) refuseUnknownNames(label, limits.length > 0 ? [] : axes.flat(), (cause) => refuse(['name'], cause));
    const labelOf = ({ sequence, index }: Row): string => fillIn(label ?? '', sequence.runOf(index).parameters);

    /** One for each name that the rows give. A chain of two links is one interval. */
    function namedMeasures(rows: Row[][]): Measure[] {
      const isInterval = links.length === 2 && links[0].rising === links[1].rising && rows[0].length === rows[1].length;
      return [...new Set(rows.flat().map(labelOf))].flatMap((name) => {
        const own = rows.map((some) => some.filter((row) => labelOf(row) === name));
        if (isInterval) return asInterval(name, links, own);
        return links.flatMap((link, k) =>
          own[k].length > 0
            ? { ...measureOf(link, decidingRow(link, own[k], check.refute)), ...(k === 0 && { name }) }
            : [],
        );
      });
    }

    function outcomeOf(runs: Run[]): Outcome {
      const rows = links.map((link) => rowsOf(link, hypotheses, reach, runs, 1));
      const outcomes = links.map((link, k): Outcome => {
        const constant = constants[k];
        if (rows[k].length === 0 && lagOf(link) > 0 && rowsOf(link, [], reach, runs, 1).length === 0) {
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
        return constantOutcome(link, constant, limits, axes, (value) => rowsOf(link, hypotheses, reach, runs, value));
      });
      const whole = combine(outcomes, { warnings: rows.flatMap(([row]) => row?.sequence.warnings ?? []) });
      const measures =
        label && limits.length === 0
          ? namedMeasures(rows)
          : whole.measures.map((measure, k) => ({ ...measure, ...(label && k === 0 && { name: label }) }));
      return {
        ...whole,
        measures: measures.map((measure) => ({ ...(ratio ? asRatio(measure) : measure), ...marks })),
        hypotheses: tally(hypotheses.slice(common.length), reach, runs),
        // Round-off makes no curve.
        ...(marks.noisy && whole.verdict === 'pass' && { tables: [], plots: [] }),
        ...(hint && whole.verdict === 'fail' && { hint }),
      };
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
      judge(runs) {
        for (const { field } of runs.flatMap(({ fields }) => fields?.measured ?? [])) refuseCutShort(field);
        return { outcome: outcomeOf(runs) };
      },
    };
  },
};
