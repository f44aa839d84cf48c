import { outcomeToText } from '../../reports/outcome-text.js';
import { type ReadOptions, storable } from '../../verification/core/dataset.js';
import type { Tolerances } from '../../verification/judge/compare-tolerance.js';
import { compareDatasets } from '../../verification/fields/compare.js';
import { finish, readGolden, readInput, tell } from '../shared/judging.js';

export type CompareFlags = ReadOptions & Tolerances & { json?: boolean };

export function compare(actualPath: string, goldenPath: string, flags: CompareFlags): void {
  const [actual, golden] = [readInput(actualPath, flags), readGolden(goldenPath, flags)];
  [actual, golden].forEach(tell);
  const { outcome, mismatches, differences, excused, notJudged } = compareDatasets(actual, golden, flags);
  // JSON would print NaN as null, which here is an empty cell.
  const spelt = differences.map((d) => ({ ...d, actual: storable(d.actual), golden: storable(d.golden) }));
  const { verdict, summary, hint } = outcome;
  finish(
    { verdict, summary, hint, mismatches, differences: spelt, excused, notJudged },
    () => outcomeToText(outcome),
    flags.json,
  );
}
