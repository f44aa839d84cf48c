import { outcomeToText } from '../../reports/outcome-text.js';
import { InputError } from '../../verification/core/errors.js';
import type { Outcome } from '../../verification/core/results.js';
import { measureDataset, type MeasureOptions } from '../../verification/fields/errors.js';
import { coarseToFine, errorVtu, withErrorMap } from '../../reports/maps/error-map.js';
import { parseExact } from '../../verification/fields/exact.js';
import {
  type ErrorName,
  errorTable,
  judgeLadder,
  type LadderOptions,
  loneOutcome,
  rungOf,
} from '../../verification/fields/error-table.js';
import { writeEvidence } from './evidence.js';
import { finish, readInput } from '../shared/judging.js';

export type FieldFlags = MeasureOptions &
  Partial<LadderOptions> & { name: string; exact: string; of?: ErrorName; out?: string; json?: boolean };

export async function field(paths: string[], flags: FieldFlags): Promise<void> {
  const { name, expect } = flags;
  const exact = parseExact(name, flags.exact);
  if (expect === undefined && (flags.tolerance !== undefined || flags.atLeast || flags.of))
    throw new InputError('--tolerance, --at-least and --of go with --expect.');
  const all = coarseToFine(paths.map((path) => measureDataset(readInput(path), name, exact, flags)));
  const finest = all[all.length - 1];
  const rungs = all.map(rungOf);
  const judged = expect === undefined ? undefined : judgeLadder(rungs, { ...flags, expect }, flags.of);
  const found: Outcome = judged?.outcome ?? loneOutcome(rungs, name);
  const plain = { ...found, tables: [errorTable(rungs), ...(found.tables ?? [])] };
  const outcome = flags.out !== undefined || found.verdict !== 'pass' ? withErrorMap(plain, all) : plain;
  if (flags.out !== undefined) await writeEvidence(outcome, flags.out, paths, { 'error.vtu': errorVtu(finest) });
  const notes = [...new Set(rungs.flatMap((rung) => rung.notes))];
  const warnings = rungs.flatMap((rung) => rung.warnings);
  const { verdict, summary, hint } = outcome;
  const levels = rungs.map(({ source, errors }) => ({ file: source, ...errors }));
  const record = {
    ...finest.errors,
    at: finest.field.on,
    time: finest.field.time,
    ...((judged || verdict !== 'pass') && { verdict }),
    order: judged?.order,
    summary,
    hint,
    notes,
    warnings,
    levels,
  };
  const remarks = [...notes, ...warnings.map((warning) => `Warning: ${warning}`)];
  finish(record, () => outcomeToText(outcome, remarks, 'verdict' in record), flags.json);
}
