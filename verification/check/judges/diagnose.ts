// The cause of a wrong field: added to an order that fails, or sought on too few meshes for an order.
import { z } from 'zod';
import { errorMap } from '../../../reports/maps/error-map.js';
import { InputError } from '../../core/errors.js';
import { option, type OptionsOf } from '../../core/options.js';
import type { Outcome } from '../../core/results.js';
import { type Diagnosis, diagnose as causeOf, type KnownOrder } from '../../diagnosis/diagnose.js';
import { factorTables } from '../../diagnosis/factor-table.js';
import { equationOf, optionsOf } from '../field.js';
import type { FieldSpec } from '../run-schema.js';
import type { Run } from '../rows.js';
import type { Finding, Judge } from './judge.js';
import type { JudgedStudy } from './order-study.js';

function diagnosisOf(runs: Run[], field: FieldSpec, expect?: number, known?: KnownOrder): Diagnosis {
  const steps = known?.steps ?? runs.map(({ measured }) => measured?.errors.h ?? NaN);
  const ranked = [...runs.keys()].sort((a, b) => steps[b] - steps[a]);
  const { parameters, fields } = runs[ranked[ranked.length - 1]];
  const equation = equationOf(field, parameters).join();
  if (!fields?.problem || runs.some((run) => equationOf(field, run.parameters).join() !== equation))
    throw new InputError('The runs solve different equations.');
  const levels = ranked.flatMap((k) => runs[k].fields ?? []);
  const options = { ...optionsOf(field, parameters), expect };
  return causeOf(levels, fields.problem, options, known && { ...known, steps: ranked.map((k) => steps[k]) });
}

/** The unknown that is wrong is the one to show. */
const mapOf =
  (runs: Run[], unknown: number, { region, earlier }: Partial<Diagnosis> = {}): Finding['illustrate'] =>
  () =>
    errorMap(
      (earlier?.() ?? runs.flatMap(({ fields }) => fields ?? [])).map(({ measured }) => measured[unknown]),
      region,
    );

export interface JudgedUnknown extends JudgedStudy {
  unknown: number;
  isCapped?: boolean;
  /** The order is that of the stored values before the last time, and `time` shows it. */
  isEarlier?: boolean;
  time?: number;
}

export function diagnosedOrder(
  runs: Run[],
  field: FieldSpec,
  { expect }: { expect: number },
  { outcome, order, study, unknown, isCapped, isEarlier, time }: JudgedUnknown,
): Finding {
  // The gradient of the error falls one order slower than the error.
  const gain = Number(study.y.endsWith('errorH1'));
  const known = { steps: study.steps, order: isEarlier ? order : order + gain, unknown, outcome, time };
  let found: Diagnosis | undefined;
  const diagnosis = (): Diagnosis => (found ??= diagnosisOf(runs, field, expect + gain, known));
  const finding = { outcome, facts: () => ({ diagnosis: diagnosis(), order }), illustrate: mapOf(runs, unknown) };
  const isLow = outcome.measures.some(({ holds, value, target = Infinity }) => !holds && !(value > target));
  if (outcome.verdict !== 'fail' || isCapped || !isLow) return finding;
  try {
    const { cause, summary, notes } = diagnosis();
    // In a study of the time step, the error of the mesh stays too, and would pass for a mistake.
    const isTimeStudy = runs.every(({ measured }) => measured?.errors.h === runs[0].measured?.errors.h);
    const caveat = ['The mesh is the same on every level, so a small deviation may be its own error.', outcome.hint];
    const hint = [`Diagnosis (${cause}): ${summary}`, ...notes, ...(isTimeStudy && cause !== 'time' ? caveat : [])];
    const tables = [...(outcome.tables ?? []), ...factorTables(diagnosis())];
    return {
      ...finding,
      outcome: { ...outcome, hint: hint.join(' '), tables },
      illustrate: mapOf(runs, unknown, diagnosis()),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      ...finding,
      outcome: { ...outcome, hint: `${outcome.hint ?? ''} There is no diagnosis: ${error.message}` },
    };
  }
}

const options = z.strictObject({
  expect: option(z.number(), 'The order of the scheme. The default is 2.', { weaker: 'smaller', otherwise: 2 }),
});

export const diagnose: Judge<OptionsOf<typeof options>> = {
  options: options.describe('On one or two meshes: nothing stands out from the error that the mesh allows.'),
  prepare({ expect }, { check: { field }, refuse }) {
    if (!field?.pde) return refuse([], 'needs a field with its equation, "pde"');
    return {
      claim: 'The field solves its equation, as far as the mesh can show.',
      study: {},
      judge(runs) {
        if (runs.length > 2) throw new InputError('Three meshes can show an order, so judge that with "order".');
        const diagnosis = diagnosisOf(runs, field, expect);
        const { cause, summary, unknown } = diagnosis;
        const verdict = cause === 'none' ? 'pass' : 'fail';
        const outcome: Outcome = { verdict, summary, measures: [], tables: factorTables(diagnosis) };
        return { outcome, facts: () => ({ diagnosis }), illustrate: mapOf(runs, unknown, diagnosis) };
      },
    };
  },
};
