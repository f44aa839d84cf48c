// The one road from results to an outcome. Suites, commands, the library and the matchers all come through here.
import { errorMap } from '../../reports/maps/error-map.js';
import type { Illustration } from '../../reports/maps/illustration.js';
import { type Dataset, hasMesh, onlyTable } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { failOnNaN, failureOutcome } from '../core/failure.js';
import { finiteOutcome } from '../fields/error-table.js';
import { combine } from '../judge/combine.js';
import { fieldOf, hasNoFormula } from './field.js';
import { versusOf, withDifferences } from './field-versus.js';
import { atPoint, pointsOf } from './grid-points.js';
import { JUDGES } from './judges/index.js';
import type { Finding, Judge, Judgement, Setting } from './judges/judge.js';
import { countOfRuns } from './parameters.js';
import { lastRow, type Run, type RunLabel, sourceOf } from './rows.js';
import type { CheckSpec } from './schema.js';
import { meetingHypotheses, withColumns } from './statement/rows.js';

export interface Evaluation extends Required<Finding> {
  /** Those that meet the hypotheses, with the columns that `let` defines. */
  runs: Run[];
  /** What kept a judgement from being made. That judgement has failed, without hiding the others. */
  error?: unknown;
}

export interface Evaluator {
  judgements: Judgement[];
  /** The rows that a result gives. */
  runOf(result: Dataset, label: RunLabel): Run;
  /** By default it makes all the judgements. */
  evaluate(runs: Run[], judgements?: Judgement[]): Evaluation;
}

function judgementsOf(check: CheckSpec, setting: Omit<Setting, 'check'>): Judgement[] {
  return (Object.entries(JUDGES) as [keyof typeof JUDGES, Judge<unknown>][]).flatMap(([key, judge]) =>
    [check[key] ?? []].flat().flatMap((spec, index) => {
      const place = Array.isArray(check[key]) ? [key, index] : [key];
      const refuse: Setting['refuse'] = (keys, cause) => setting.refuse([...place, ...keys], cause);
      return judge.prepare(spec, { ...setting, check, refuse });
    }),
  );
}

function warningsOf(run: Run): string[] {
  const warnings = run.fields?.measured.flatMap(({ field }) => field.warnings) ?? (run.mesh ?? run.values).warnings;
  return (warnings ?? []).map((text) => `${sourceOf(run)} ${text}.`);
}

function evaluate(spec: CheckSpec, given: Run[], judgements: Judgement[]): Evaluation {
  const all = withColumns(spec, withDifferences(spec, given));
  const { runs, sentence, hypotheses } = meetingHypotheses(spec, all, countOfRuns(spec));
  let error: unknown;
  function attempt({ judge }: Judgement, chosen: Run[]): Finding {
    try {
      return judge(chosen);
    } catch (thrown) {
      error ??= thrown;
      return { outcome: failureOutcome(thrown) };
    }
  }
  const findings = (runs.length > 0 ? judgements : []).flatMap((judgement) => {
    const { study, readsHypotheses } = judgement;
    if (!study) return attempt(judgement, readsHypotheses ? all : runs);
    return [...pointsOf(spec, runs, study.against)].map(([place, own], _, { length }) => {
      const finding = attempt(judgement, own);
      return { ...finding, outcome: atPoint(finding.outcome, place, length) };
    });
  });
  const measured = runs.flatMap((run) => run.measured ?? []);
  const outcomes = judgements.length > 0 ? findings.map(({ outcome }) => outcome) : [finiteOutcome(measured)];
  // A measure that leaves its own judgement open is no counterexample when another judgement fails.
  const isRefutable = spec.refute && outcomes.some(({ verdict }) => verdict === 'fail');
  const counted = outcomes.map((each) => (isRefutable && each.verdict !== 'fail' ? { ...each, measures: [] } : each));
  const merged = combine(counted, { warnings: runs.flatMap(warningsOf) });
  // A bound that was judged on no row must not hide behind those that hold. One random case need not meet them all.
  const idle = outcomes.find(({ verdict, hypotheses }) => verdict === 'not-applicable' && hypotheses);
  const found =
    idle && merged.verdict === 'pass' && !spec.forall
      ? { ...merged, verdict: idle.verdict, summary: idle.summary }
      : merged;
  // What could not be judged must not hide behind a counterexample.
  const whole = error && spec.refute ? { ...failureOutcome(error), warnings: found.warnings } : found;
  const isCounted = sentence && (!spec.forall || runs.length === 0);
  const outcome = failOnNaN(
    isCounted
      ? {
          ...whole,
          hypotheses: [...(hypotheses ?? []), ...(whole.hypotheses ?? [])],
          summary: `${whole.summary} ${sentence}`.trim(),
        }
      : whole,
  );
  const shown = findings.find((finding) => finding.illustrate && finding.outcome.verdict === outcome.verdict);
  const illustrate = (): Illustration => shown?.illustrate?.() ?? (measured.length > 0 ? errorMap(measured) : {});
  const facts = (): object => Object.assign({}, ...findings.map((finding) => finding.facts?.()));
  const resized = new Map(findings.flatMap((finding) => finding.runs ?? []).map((run) => [run.mesh, run]));
  return { runs: runs.map((run) => resized.get(run.mesh) ?? run), outcome, facts, illustrate, error };
}

/** Each constant must be sought, and from one side, since one bound's least value may be past another's greatest. */
function refuseIdleConstants({ exists = [] }: CheckSpec, judgements: Judgement[], refuse: Setting['refuse']): void {
  const sought = judgements.flatMap(({ constants = [] }) => constants);
  for (const name of [exists].flat()) {
    const sides = new Set(sought.filter((constant) => constant.name === name).map(({ isLower }) => isLower));
    if (sides.size === 0) refuse(['exists'], `${name} multiplies neither side of any bound`);
    if (sides.size > 1)
      refuse(
        ['exists'],
        `${name} multiplies the smaller side of one bound and the larger of another; use two constants`,
      );
  }
}

/** Refuses every mistake in the check that can be seen without running it. */
export function evaluatorOf(spec: CheckSpec, setting: Omit<Setting, 'check'>): Evaluator {
  const byFormula = fieldOf(spec, setting.refuse);
  const measureField = hasNoFormula(spec.field) ? versusOf(spec, setting.folder, setting.refuse) : byFormula;
  const judgements = judgementsOf(spec, setting);
  refuseIdleConstants(spec, judgements, setting.refuse);
  const needsRows = judgements.some(({ stored }) => !stored);
  return {
    judgements,
    runOf(result, label) {
      if (measureField) return { ...label, mesh: result, ...measureField(result, label.parameters) };
      if (needsRows) onlyTable(result);
      if (!hasMesh(result) && !spec.field)
        return { ...label, values: spec.rows === 'last' ? lastRow(result) : result, allRows: result };
      if (judgements.some(({ study }) => study) && !spec.let)
        throw new InputError(`${result.source}: is a mesh, but a table is needed; "field" gives its errors`);
      return { ...label, mesh: result, values: { kind: 'table', source: result.source, columns: [] } };
    },
    evaluate: (runs, chosen = judgements) => evaluate(spec, runs, chosen),
  };
}
