// Adds to an order what only a field can show.
import { InputError } from '../../core/errors.js';
import type { Outcome } from '../../core/results.js';
import { diagnose } from '../../diagnosis/diagnose.js';
import { levelOf, problemIn } from '../../diagnosis/problem.js';
import { factorTable } from '../../diagnosis/wording.js';
import { type LadderOptions, nodalOutcome, rungOf, withCapNamed } from '../../fields/error-table.js';
import type { Study } from '../../judge/study.js';
import { equationOf, optionsOf } from '../field.js';
import type { Run } from '../rows.js';
import type { CheckSpec } from '../schema.js';

type FieldSpec = NonNullable<CheckSpec['field']>;

function diagnosed(
  outcome: Outcome,
  order: number,
  runs: Run[],
  study: Study,
  field: FieldSpec,
  expect: number,
): Outcome {
  const ranked = runs
    .map((run, k) => ({ run, step: study.steps[k] }))
    .sort((a, b) => b.step - a.step)
    .slice(-3);
  const { parameters, mesh, measured } = ranked[ranked.length - 1].run;
  const equation = equationOf(field, parameters);
  // Runs of different equations are no ladder of one.
  if (!mesh || ranked.some(({ run }) => equationOf(field, run.parameters).join() !== equation.join())) return outcome;
  const problem = problemIn(mesh, ...equation);
  const options = optionsOf(field, parameters);
  const levels = ranked.map(({ run }) => levelOf(run.mesh ?? mesh, problem, optionsOf(field, run.parameters)));
  // The gradient of the error falls one order slower than the error.
  const gain = Number(study.y === 'errorH1');
  const failed = {
    steps: ranked.map(({ step }) => step),
    order: order + gain,
    unknown: problem.unknowns.findIndex(({ name }) => name === measured?.field.name),
  };
  const {
    cause,
    summary,
    terms,
    factors = [],
    uncertainties = [],
    notes,
  } = diagnose(levels, problem, { ...options, expect: expect + gain }, failed);
  const isTimeStudy = levels.every((level) => level.measured[0].errors.h === levels[0].measured[0].errors.h);
  // In a study of the time step, the error of the mesh stays too, and would pass for a mistake.
  const caveat =
    isTimeStudy && cause !== 'scheme'
      ? ['The mesh is the same on every level, so a small deviation may be its own error.', outcome.hint]
      : [];
  return {
    ...outcome,
    hint: [`Diagnosis (${cause}): ${summary}`, ...notes, ...caveat].join(' '),
    tables: [...(outcome.tables ?? []), ...(terms ? [factorTable({ terms, factors, uncertainties })] : [])],
  };
}

/** The cap that its cells set, a lower order of its stored values, and with an equation the cause of a low order. */
export function ofField(
  outcome: Outcome,
  order: number,
  runs: Run[],
  study: Study,
  field: FieldSpec,
  options: LadderOptions,
): Outcome {
  const rungs = runs.flatMap(({ measured }) => (measured ? rungOf(measured) : []));
  if (outcome.verdict === 'pass') {
    const nodal = study.y === 'errorL2' ? nodalOutcome(rungs, study.steps, options, study.label) : undefined;
    if (nodal?.verdict !== 'fail') return outcome;
    return {
      ...outcome,
      summary: `${outcome.summary} Warning: ${nodal.summary} Interpolation error may hide a bug in errorL2; judge errorNodal too.`,
    };
  }
  const capped = withCapNamed(outcome, rungs[0], study.y, order, options.expect, 'instead');
  if (capped !== outcome || outcome.verdict !== 'fail' || !field.pde || order > options.expect) return capped;
  try {
    return diagnosed(outcome, order, runs, study, field, options.expect);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...outcome, hint: `${outcome.hint ?? ''} There is no diagnosis: ${error.message}` };
  }
}
