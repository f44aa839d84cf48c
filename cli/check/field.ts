// `field` and `diagnose`. They take the same options; `diagnose` needs the equation, and leads with the cause.
import type { Command } from 'commander';
import { z } from 'zod';
import { coarseToFine } from '../../reports/maps/error-map.js';
import type { Evaluation } from '../../verification/check/evaluate.js';
import { errorNamed } from '../../verification/check/judges/field-order.js';
import { orderOptions } from '../../verification/check/judges/order-study.js';
import { fieldOptions } from '../../verification/check/run-schema.js';
import { InputError } from '../../verification/core/errors.js';
import { flagOf, option, pick } from '../../verification/core/options.js';
import type { Outcome } from '../../verification/core/results.js';
import { DEFAULT_ORDER, type Diagnosis } from '../../verification/diagnosis/diagnose.js';
import { factorTables } from '../../verification/diagnosis/factor-table.js';
import { errorTable } from '../../verification/fields/error-table.js';
import { ERROR_NAMES } from '../../verification/fields/errors.js';
import { writeEvidence } from './evidence.js';
import { withFlags } from './flags.js';
import { checkFiles, finish, type OutputFlags, withOutput } from './judging.js';

type Flags = OutputFlags & { expect?: number; of?: string };

/** Files are judged against their mesh size. */
const ladderOptions = orderOptions
  .omit({ against: true, againstIs: true, dimension: true, exponential: true, differences: true })
  .extend({
    of: option(
      z.string(),
      `The error whose order is judged: ${ERROR_NAMES.join(', ')}. In a system, as in p.errorL2.`,
      { value: 'error' },
    ),
  });

function declare(command: Command, schema: z.ZodObject): Command {
  command.argument('<files...>', 'one result, or a ladder of them').hook('preAction', () => {
    const { of } = command.opts<Flags>();
    if (of !== undefined && !errorNamed(of)) throw new InputError(`--of: the choices are ${ERROR_NAMES.join(', ')}.`);
  });
  return withOutput(
    withFlags(command, schema, ladderOptions),
    'the tables, their plots, a map of the error, and the error as VTU',
  );
}

interface Presentation {
  outcome: Outcome;
  facts: object;
  /** The unknown that is shown, in place of the first. */
  unknown?: number;
  notes?: string[];
  remarks?: string[];
  judged?: boolean;
}

async function present(
  { runs, illustrate }: Evaluation,
  found: Presentation,
  paths: string[],
  flags: Flags,
): Promise<void> {
  const levels = coarseToFine(
    runs.flatMap(({ fields, measured }) => fields?.measured[found.unknown ?? -1] ?? measured ?? []),
  );
  const { field, errors } = levels[levels.length - 1];
  const { verdict, tables = [], plots = [] } = found.outcome;
  const map = flags.out !== undefined || (verdict !== 'pass' && !flags.json) ? illustrate() : {};
  const unknowns = (runs[0].fields?.measured ?? []).map((_, k) =>
    coarseToFine(runs.flatMap(({ fields }) => fields?.measured[k] ?? [])),
  );
  const errorTables =
    unknowns.length > 1
      ? unknowns.map((own) => ({ ...errorTable(own), title: `Errors of ${own[0].field.name}` }))
      : [errorTable(levels)];
  const outcome = { ...found.outcome, tables: [...errorTables, ...tables, ...(map.tables ?? [])] };
  if (flags.out !== undefined)
    await writeEvidence({ ...outcome, plots: [...plots, ...(map.plots ?? [])], files: map.files }, flags.out, paths);
  const read = levels.flatMap((level) => level.field.notes).map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`);
  const notes = [...new Set([...read, ...(found.notes ?? [])])];
  const rows = levels.map((level) => ({ file: level.field.source, ...level.errors }));
  const byName = Object.fromEntries(
    unknowns.flatMap((own) => own.slice(-1)).map((last) => [last.field.name, last.errors]),
  );
  const facts = {
    ...(runs[0].fields?.problem && byName),
    ...found.facts,
    field: field.name,
    ...errors,
    at: field.on,
    time: field.time,
    notes,
    levels: rows,
  };
  finish(outcome, facts, flags, [...notes, ...(found.remarks ?? [])], found.judged || verdict !== 'pass');
}

export function field(command: Command): void {
  declare(command, fieldOptions).action((paths: string[], flags: Flags) => {
    const order = pick(ladderOptions, flags);
    const judged = flags.expect !== undefined;
    const idle = Object.keys(order).find((key) => key !== 'floor');
    if (!judged && idle) throw new InputError(`${flagOf(idle)} goes with --expect.`);
    const evaluation = checkFiles({ field: pick(fieldOptions, flags), ...(judged && { order }) }, paths);
    const { outcome, facts } = evaluation;
    return present(evaluation, { outcome, facts: flags.json ? facts() : {}, judged }, paths, flags);
  });
}

export function diagnose(command: Command): void {
  declare(command, fieldOptions.omit({ exact: true, differences: true, reference: true })).action(
    (paths: string[], flags: Flags & { pde?: string[] }) => {
      if (!flags.pde) throw new InputError("Give the equation with --pde, such as '-div(k*grad(u)) + 3*u'.");
      const { expect } = flags;
      const isLadder = paths.length > 2;
      if (flags.of && !isLadder) throw new InputError('--of names the error of an order, which needs three files.');
      // A gradient converges one order slower.
      const usual = DEFAULT_ORDER - Number(flags.of?.endsWith('errorH1') === true);
      const judge = isLadder
        ? { order: { ...pick(ladderOptions, flags), expect: expect ?? usual } }
        : { diagnose: { expect } };
      const evaluation = checkFiles({ field: pick(fieldOptions, flags), ...judge }, paths);
      const { diagnosis, order } = evaluation.facts() as { diagnosis: Diagnosis; order?: number };
      const { unknown, summary, notes } = diagnosis;
      const assumed =
        expect === undefined ? [`The expected order is taken to be ${usual}; --expect gives another.`] : [];
      const outcome = { ...evaluation.outcome, summary, hint: undefined, tables: factorTables(diagnosis) };
      const remarks = isLadder && outcome.verdict !== 'pass' ? [evaluation.outcome.summary] : [];
      const facts = { ...diagnosis, unknown: undefined, order };
      return present(
        evaluation,
        { outcome, facts, unknown, notes: [...notes, ...assumed], remarks, judged: true },
        paths,
        flags,
      );
    },
  );
}
