import { illustrate } from '../../reports/maps/differences.js';
import { outcomeToText } from '../../reports/outcome-text.js';
import { type ReadOptions, storable } from '../../verification/core/dataset.js';
import type { Tolerances } from '../../verification/compare/tolerance.js';
import { compareDatasets } from '../../verification/compare/compare.js';
import { writeEvidence } from './evidence.js';
import { finish, readGolden, readInput, tell } from '../shared/judging.js';

export type CompareFlags = ReadOptions & Tolerances & { out?: string; json?: boolean };

export async function compare(actualPath: string, goldenPath: string, flags: CompareFlags): Promise<void> {
  const [actual, golden] = [readInput(actualPath, flags), readGolden(goldenPath, flags)];
  [actual, golden].forEach(tell);
  const { outcome, mismatches, differences, excused, notJudged, shown } = compareDatasets(actual, golden, flags);
  if (flags.out !== undefined) {
    const { plots, vtu } = illustrate(shown, flags);
    await writeEvidence({ ...outcome, plots }, flags.out, [actualPath, goldenPath], vtu && { 'difference.vtu': vtu() });
  }
  // JSON would print NaN as null, which here is an empty cell.
  const spelt = differences.map((d) => ({ ...d, actual: storable(d.actual), golden: storable(d.golden) }));
  const { verdict, summary, hint } = outcome;
  finish(
    { verdict, summary, hint, mismatches, differences: spelt, excused, notJudged },
    () => outcomeToText(outcome),
    flags.json,
  );
}
