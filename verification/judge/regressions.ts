import { isRegression, isSound, type CheckStatus } from './change.js';

/** A stretch of versions in which a check was worse than before. */
export interface RegressionSpan {
  /** The first bad position. */
  start: number;
  before: CheckStatus;
  after: CheckStatus;
  /** The position at which it was well again, if there is one. */
  recovered?: number;
}

/** A check that fails from its first version on counts too, as a regression from `absent`. */
export function findRegressions(statuses: CheckStatus[]): RegressionSpan[] {
  const spans: RegressionSpan[] = [];
  let open: RegressionSpan | undefined;
  statuses.forEach((after, position) => {
    const before = statuses[position - 1] ?? 'absent';
    if (!open && isRegression(before, after)) {
      open = { start: position, before, after };
      spans.push(open);
    } else if (open && after !== open.after && after !== 'absent' && (isSound(after) || after === open.before)) {
      open.recovered = position;
      open = undefined;
    }
  });
  return spans;
}
