// What a study of a field's errors needs of its levels, and what they tell if it fails.
import { requireComparable } from '../../fields/comparable.js';
import type { Measured } from '../../fields/errors.js';
import { plainCause } from '../../fields/plain-cause.js';
import { optionsOf } from '../field.js';
import { type Run, sourceOf } from '../rows.js';
import type { FieldSpec } from '../run-schema.js';
import type { Finding } from './judge.js';

function withSize(run: Run, h: number): Run {
  const { fields, values } = run;
  const measured = (fields?.measured ?? []).map((each): Measured => ({
    ...each,
    samples: { ...each.samples, h },
    errors: { ...each.errors, h },
  }));
  const columns = values.columns.map((each) => (each.name === 'h' ? { ...each, values: Float64Array.of(h) } : each));
  return {
    ...run,
    values: { ...values, columns },
    fields: fields && { ...fields, measured },
    measured: measured.find((_, k) => fields?.measured[k] === run.measured),
  };
}

/** Judges a study of the error `of`, if its levels can be compared. Runs without a field are judged as they are. */
export function onComparableLevels(runs: Run[], of: string | undefined, judge: (runs: Run[]) => Finding): Finding {
  const all = runs.flatMap(({ fields }) => fields?.measured ?? []);
  const variables = all[0]?.versus ? undefined : all.flatMap(({ exact }) => exact.flatMap(({ names }) => names));
  const { finer } = runs[runs.length - 1];
  const [refinement] = (runs[0].fields?.measured ?? []).map(({ field }, unknown) => {
    const rungs = runs.flatMap((run) => {
      const measured = run.fields?.measured[unknown];
      const own = measured?.versus?.own ?? measured;
      return own ? { field: own.field, samples: own.samples, label: sourceOf(run) } : [];
    });
    // Under `differences` the finest level has no run of its own.
    const finest = all[all.length - 1].versus?.other;
    if (finer && finest) rungs.push({ field: finest.field, samples: finest.samples, label: sourceOf(finer) });
    const isIntegral = of === undefined ? field.on === 'points' : !/error(?:Nodal|Max)$/.test(of);
    return requireComparable(rungs, { variables, isIntegral });
  });
  if (!refinement) return judge(runs);
  const resized = runs.map((run, k) => ({
    ...withSize(run, refinement.sizes[k]),
    finer: run.finer && withSize(run.finer, refinement.sizes[k + 1]),
  }));
  const { outcome, ...finding } = judge(resized);
  return { ...finding, runs: resized, outcome: { ...outcome, summary: `${outcome.summary} ${refinement.note}` } };
}

/** The hint of a failed order begins with a plain cause, if the levels show one. */
export function withPlainCause(finding: Finding, runs: Run[], field: FieldSpec, expect: number): Finding {
  const { outcome } = finding;
  if (outcome.verdict === 'pass') return finding;
  const levels = runs
    .flatMap(({ fields, measured, parameters }) =>
      fields && measured ? { data: fields.data, measured, options: optionsOf(field, parameters) } : [],
    )
    .sort((a, b) => b.measured.errors.h - a.measured.errors.h);
  const steps = levels.map(({ measured }) => measured.errors.h);
  const cause = plainCause({ levels, steps, expect });
  if (!cause || outcome.hint?.includes(cause)) return finding;
  return { ...finding, outcome: { ...outcome, hint: `${cause} ${outcome.hint ?? ''}`.trim() } };
}
