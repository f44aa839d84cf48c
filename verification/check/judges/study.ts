// What `order` and `gci` share: finding the step and the judged column among the runs.
import { z } from 'zod';
import { type Column, onlyTable } from '../../core/dataset.js';
import { name, option } from '../../core/options.js';
import type { Outcome } from '../../core/results.js';
import type { Interpretation } from '../../judge/interpretations.js';
import { type ColumnChoice, studyOf, studyOfColumns, type Subject } from '../../judge/study.js';
import { gather, type Run } from '../rows.js';
import type { Refuse } from '../run-schema.js';

export const studyOptions = z.strictObject({
  of: option(name, 'The column that is judged, by name or number. The default is found by its name.', {
    value: 'column',
    alias: 'y',
  }),
  against: option(name, 'The column of step sizes or counts, likewise.', { value: 'column', alias: 'x' }),
  againstIs: option(z.enum(['size', 'count']), 'Settles how that column is read.', { alias: 'xIs' }),
  dimension: option(z.number().positive(), 'A count N stands for the step N^(-1/dimension).', { value: 'd' }),
});

export function refuseOneColumn({ of, against }: ColumnChoice, refuse: Refuse): void {
  if (of !== undefined && of === against) refuse([], `"${of}" cannot be both the step and the judged column`);
}

/** Of two columns that have a row for each level. */
export function interpretColumns(
  x: Column,
  y: Column,
  runs: Run[],
  choice: ColumnChoice,
  subject: Subject,
): Interpretation {
  const study = studyOfColumns(x, y, choice, subject);
  // A sweep runs from coarse to fine, so a whole "mesh size" that rises in it counts cells.
  const rises = x.values.every((value, k) => Number.isInteger(value) && (k === 0 || value > x.values[k - 1]));
  if (!(runs.length > 1 && subject === 'error' && study.guessed === 'size' && rises)) return { study, choice, subject };
  const counted = studyOfColumns(x, y, { ...choice, againstIs: 'count' }, subject);
  return { study: { ...counted, guessed: 'count' }, choice, subject };
}

/** A column may also be chosen by its number. */
const isName = (key?: string): key is string => key !== undefined && !/^\d+$/.test(key);

export function interpret(runs: Run[], choice: ColumnChoice, subject: Subject): Interpretation {
  const { of, against } = choice;
  const [{ values, varied, parameters }] = runs;
  const isSweep = runs.length > 1 || [of, against].some((key) => key && Object.hasOwn(parameters, key));
  if (isSweep && isName(of) && isName(against)) {
    const [y, x] = gather(runs, [of, against]).columns;
    return interpretColumns(x, y, runs, choice, subject);
  }
  const names = [...new Set([...values.columns.map((column) => column.name), ...varied])];
  const data =
    runs.length > 1
      ? { kind: 'table' as const, source: values.source, columns: gather(runs, names).columns }
      : onlyTable(values);
  return { study: studyOf(data, choice, subject), choice, subject, data };
}

/** Says how the step was read, unless that is plain. */
export function withStepNamed(outcome: Outcome, { study }: Interpretation): Outcome {
  const plain = study.label === study.x && !study.guessed;
  return plain ? outcome : { ...outcome, summary: `${outcome.summary} ${study.reading}` };
}
