import { outcomeToText } from '../../reports/outcome-text.js';
import type { Outcome } from '../../verification/core/results.js';
import { diagnose, type DiagnosisOptions } from '../../verification/diagnosis/diagnose.js';
import { levelOf, problemIn } from '../../verification/diagnosis/problem.js';
import { factorTable } from '../../verification/diagnosis/wording.js';
import { errorVtu, withErrorMap } from '../../reports/maps/error-map.js';
import { errorTable, rungOf } from '../../verification/fields/error-table.js';
import { writeEvidence } from '../check/evidence.js';
import { finish, readInput } from '../shared/judging.js';

export type DiagnoseFlags = DiagnosisOptions & { pde: string; define: string[]; out?: string; json?: boolean };

export async function diagnoseFiles(paths: string[], flags: DiagnoseFlags): Promise<void> {
  const results = paths.map((path) => readInput(path));
  const problem = problemIn(results[0], flags.pde, flags.define);
  const levels = results
    .map((data) => levelOf(data, problem, flags))
    .sort((a, b) => b.measured[0].errors.h - a.measured[0].errors.h);
  const { ladder, unknown, ...diagnosis } = diagnose(levels, problem, flags);
  const { cause, summary, terms, factors = [], uncertainties = [] } = diagnosis;
  const shown = levels.map(({ measured }) => measured[unknown]);
  const finest = shown[shown.length - 1];
  const rungs = shown.map(rungOf);
  const verdict = cause === 'none' ? 'pass' : 'fail';
  const tables = [errorTable(rungs), ...(terms ? [factorTable({ terms, factors, uncertainties })] : [])];
  const found: Outcome = { verdict, summary, measures: [], tables, plots: ladder?.plots };
  const outcome = flags.out !== undefined || (cause !== 'none' && !flags.json) ? withErrorMap(found, shown) : found;
  if (flags.out !== undefined) await writeEvidence(outcome, flags.out, paths, { 'error.vtu': errorVtu(finest) });
  const notes = [...new Set([...rungs.flatMap((rung) => rung.notes), ...diagnosis.notes])];
  const warnings = rungs.flatMap((rung) => rung.warnings);
  const remarks = [
    ...notes,
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(ladder && cause !== 'none' ? [ladder.summary] : []),
  ];
  const record = { verdict, ...diagnosis, field: finest.field.name, ...finest.errors, notes, warnings } as const;
  finish(record, () => outcomeToText(outcome, remarks), flags.json);
}
