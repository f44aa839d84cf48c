// What the history keeps of one run: verdicts, numbers and times, without tables and plots.
import { isUnder } from '../core/names.js';
import type { Demands, Results, Verdict } from '../core/results.js';
import { type Quantity, quantitiesOf } from './quantities.js';

export const HISTORY_FORMAT_VERSION = 1;

/** All but the hash is missing when the run was recorded away from its repository. */
export interface Commit {
  hash: string;
  subject?: string;
  date?: string;
  /** How many commits lead up to it, which orders them when dates do not. A shallow clone does not know. */
  depth?: number;
}

/** Which checks a run covers. Only runs of the same suite and size are compared. */
export interface Scope {
  /** Its path from the root of the repository. Absent for the built-in checks. */
  suite?: string;
  full: boolean;
  only?: string[];
}

export interface RecordedPart extends Demands {
  id: string;
  verdict: Verdict;
  seconds: number;
  /** Kept unless it passed. */
  summary?: string;
  /** Stored histories have this key. */
  readings: Quantity[];
}

export interface RunRecord extends Scope {
  formatVersion: number;
  commit?: Commit;
  dirty?: boolean;
  seed: number;
  startedAt: string;
  /** Why the commit could not be run. */
  skipped?: { reason: string; details?: string };
  parts: RecordedPart[];
}

export function recordedParts({ checks }: Results): RecordedPart[] {
  return checks
    .flatMap((check) => check.parts)
    .map((part) => ({
      id: part.id,
      verdict: part.verdict,
      seconds: part.seconds,
      ...(part.verdict !== 'pass' && { summary: part.summary }),
      readings: quantitiesOf(part),
      settings: part.settings,
      golden: part.golden,
    }));
}

export const sameSuiteAndSize = (a: Scope, b: Scope): boolean => a.suite === b.suite && a.full === b.full;

/** Whether a run was asked for this check or part. */
export const covers = ({ only }: Scope, id: string): boolean => !only || only.some((wanted) => isUnder(id, wanted));

/** Oldest first: by ancestry where every record knows it, and otherwise by date. */
export function inCommitOrder(records: RunRecord[]): RunRecord[] {
  const byDepth = (a: RunRecord, b: RunRecord): number => (a.commit?.depth ?? 0) - (b.commit?.depth ?? 0);
  const date = (record: RunRecord): number => Date.parse(record.commit?.date ?? record.startedAt);
  const ancestry = records.every((record) => record.commit?.depth !== undefined);
  return records.toSorted(
    (a, b) =>
      (ancestry && byDepth(a, b)) ||
      date(a) - date(b) ||
      byDepth(a, b) ||
      Date.parse(a.startedAt) - Date.parse(b.startedAt),
  );
}
