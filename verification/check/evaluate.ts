// The one road from results to an outcome. Suites, commands, the library and the matchers all come through here.
import { errorMap } from '../../reports/maps/error-map.js';
import type { Illustration } from '../../reports/maps/illustration.js';
import { type Dataset, hasMesh, onlyTable } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { failOnNaN, failureOutcome } from '../core/failure.js';
import type { Outcome } from '../core/results.js';
import { finiteOutcome } from '../fields/error-table.js';
import { combine } from '../judge/combine.js';
import { fieldOf } from './field.js';
import { JUDGES } from './judges/index.js';
import type { Finding, Judge, Judgement, Setting } from './judges/judge.js';
import { lastRow, type Run, type RunLabel, sourceOf } from './rows.js';
import type { CheckSpec } from './schema.js';

export interface Evaluation extends Required<Finding> {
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

function evaluate(runs: Run[], judgements: Judgement[]): Evaluation {
  let error: unknown;
  const findings = judgements.map(({ judge }): Finding => {
    try {
      return judge(runs);
    } catch (thrown) {
      error ??= thrown;
      return { outcome: failureOutcome(thrown) };
    }
  });
  const measured = runs.flatMap((run) => run.measured ?? []);
  const outcomes = findings.length > 0 ? findings.map(({ outcome }) => outcome) : [finiteOutcome(measured)];
  const outcome: Outcome = failOnNaN(combine(outcomes, { warnings: runs.flatMap(warningsOf) }));
  const shown = findings.find((finding) => finding.illustrate && finding.outcome.verdict === outcome.verdict);
  const illustrate = (): Illustration => shown?.illustrate?.() ?? (measured.length > 0 ? errorMap(measured) : {});
  const facts = (): object => Object.assign({}, ...findings.map((finding) => finding.facts?.()));
  return { runs, outcome, facts, illustrate, error };
}

/** Refuses every mistake in the check that can be seen without running it. */
export function evaluatorOf(spec: CheckSpec, setting: Omit<Setting, 'check'>): Evaluator {
  const measureField = fieldOf(spec, setting.refuse);
  const judgements = judgementsOf(spec, setting);
  const needsRows = judgements.some(({ stored }) => !stored);
  return {
    judgements,
    runOf(result, label) {
      if (measureField) return { ...label, mesh: result, ...measureField(result, label.parameters) };
      if (needsRows) onlyTable(result);
      if (!hasMesh(result)) return { ...label, values: spec.rows === 'last' ? lastRow(result) : result };
      if (needsRows)
        throw new InputError(`${result.source}: is a mesh, but a table is needed; "field" gives its errors`);
      return { ...label, mesh: result, values: { kind: 'table', source: result.source, columns: [] } };
    },
    evaluate: (runs, chosen = judgements) => evaluate(runs, chosen),
  };
}
