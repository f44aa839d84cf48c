import { illustrate } from '../../reports/maps/differences.js';
import type { Illustration } from '../../reports/maps/illustration.js';
import type { Part } from '../core/check.js';
import { type Dataset, hasMesh, rowCount, storable } from '../core/dataset.js';
import { compareDatasets } from '../compare/compare.js';
import type { Outcome } from '../core/results.js';
import type { RunContext } from '../runner/run.js';
import type { GoldenFile, Stored } from './store.js';

/** What a run would put in a golden file, beside what is there. */
export interface Candidate {
  file: GoldenFile;
  stored: Stored;
  actual: Dataset;
  /** What was taken from the result, to be listed as not judged. */
  leftOut?: string[];
}

export interface Examination {
  /** The part's other judgements. Only if they pass may its candidates be accepted. */
  judged: Outcome[];
  candidates: Candidate[];
}

/** A part that `golden status` and `golden update` can ask for its output. */
export interface GoldenPart extends Part {
  goldenFiles: GoldenFile[];
  examine(context: RunContext): Promise<Examination>;
}

export function isGoldenPart(part: Part): part is GoldenPart {
  return 'goldenFiles' in part && (part as GoldenPart).goldenFiles.length > 0;
}

export function judgeCandidate({ file, stored, actual, leftOut }: Candidate): {
  outcome: Outcome;
  facts?(): object;
  illustrate?(): Illustration;
} {
  if ('problem' in stored) {
    const hint = 'If the result is right, `nudgecheck golden update` writes this file from it.';
    return {
      outcome: { verdict: 'fail', summary: stored.problem, measures: [], ...(file.kind === 'baseline' && { hint }) },
    };
  }
  const { outcome, shown, differences, ...lists } = compareDatasets(actual, stored.data, file.tolerances, leftOut);
  // JSON would print NaN as null, which here is an empty cell.
  const spelt = differences.map((each) => ({ ...each, actual: storable(each.actual), golden: storable(each.golden) }));
  const isEmpty = [actual, stored.data].some((data) => !hasMesh(data) && rowCount(data) === 0) || undefined;
  return {
    outcome,
    facts: () => ({ ...lists, differences: spelt, isEmpty }),
    illustrate: () => illustrate(shown, file.tolerances),
  };
}
