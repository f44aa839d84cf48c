import { outcomeToText } from '../../reports/outcome-text.js';
import { InputError } from '../../verification/core/errors.js';
import type { Outcome } from '../../verification/core/results.js';
import { type Measured, measureDataset, type MeasureOptions } from '../../verification/fields/errors.js';
import { parseExact } from '../../verification/fields/exact.js';
import {
  type ErrorName,
  errorTable,
  judgeLadder,
  type LadderOptions,
  loneOutcome,
  type Rung,
  rungOf,
} from '../../verification/fields/ladder.js';
import { finish, readInput } from '../shared/judging.js';

export type FieldFlags = MeasureOptions &
  Partial<LadderOptions> & { name: string; exact: string; of?: ErrorName; out?: string; json?: boolean };

export async function field(paths: string[], flags: FieldFlags): Promise<void> {
  const { name, expect } = flags;
  const exact = parseExact(name, flags.exact);
  if (expect === undefined && (flags.tolerance !== undefined || flags.atLeast || flags.of))
    throw new InputError('--tolerance, --at-least and --of go with --expect.');
  const rungs: Rung[] = [];
  let finest: Measured | undefined;
  for (const path of paths) {
    const measured = measureDataset(readInput(path), name, exact, flags);
    rungs.push(rungOf(measured));
    if (!finest || !(measured.errors.h > finest.errors.h)) finest = measured;
  }
  const judged = expect === undefined ? undefined : judgeLadder(rungs, { ...flags, expect }, flags.of);
  const found: Outcome = judged?.outcome ?? loneOutcome(rungs, name);
  const outcome = { ...found, tables: [errorTable(rungs), ...(found.tables ?? [])] };
  const notes = [...new Set(rungs.flatMap((rung) => rung.notes))];
  const warnings = rungs.flatMap((rung) => rung.warnings);
  const { verdict, summary, hint } = outcome;
  const levels = rungs.map(({ source, errors }) => ({ file: source, ...errors }));
  const record = {
    ...finest?.errors,
    at: finest?.field.on,
    time: finest?.field.time,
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
