import type { HistoryEvent, SuiteHistory } from '../../verification/history/analyse.js';
import type { Commit, RunRecord } from '../../verification/history/record.js';
import type { CheckStatus } from '../../verification/judge/change.js';
import { brief } from '../../verification/core/format-number.js';
import { oneLine } from '../markup.js';
import { counted, verdictText } from '../wording.js';
import { isOpenRegression } from './groups.js';

export const statusText = (status: CheckStatus): string => (status === 'absent' ? 'absent' : verdictText(status));

/** Both numbers, with enough digits to show how they differ. */
export function numberPair(before: number, after: number): [string, string] {
  const needed = Math.ceil(Math.log10(Math.abs(before / (after - before)))) + 2;
  const digits = Number.isFinite(needed) ? Math.max(4, Math.min(17, needed)) : 4;
  return [brief(before, digits), brief(after, digits)];
}

export function changeText(before: number, after: number): string {
  const ratio = after / before;
  if (!Number.isFinite(ratio) || ratio <= 0) return '';
  if (ratio >= 2 || ratio <= 0.5) return `×${brief(ratio, 3)}`;
  return `${ratio > 1 ? '+' : '−'}${brief(100 * Math.abs(ratio - 1), 2)}%`;
}

export const commitText = ({ hash, subject = '' }: Commit): string => oneLine(`${hash.slice(0, 10)} ${subject}`);

/** A run's short hash, or its time if it has no commit. */
export const runName = ({ commit, dirty, startedAt }: RunRecord): string =>
  commit ? `${commit.hash.slice(0, 10)}${dirty ? ' (modified)' : ''}` : startedAt;

export const historyName = ({ suite, full }: SuiteHistory): string =>
  `${suite ?? 'built-in checks'}${full ? ', full' : ''}`;

/** How one run went, in a few words. */
export function runOutcome({ skipped, parts }: RunRecord): string {
  if (skipped) return `skipped: ${oneLine(skipped.reason)}`;
  const verdicts = [...new Set(parts.map((part) => part.verdict))];
  const tally = verdicts.map((verdict) => {
    const ids = parts.filter((part) => part.verdict === verdict).map((part) => part.id);
    return `${ids.length} ${verdict}${verdict !== 'pass' && ids.length <= 3 ? ` (${oneLine(ids.join(', '))})` : ''}`;
  });
  return tally.join(', ') || 'no check ran';
}

export function whatChanged([event, ...others]: HistoryEvent[]): string {
  if (event.kind === 'regression') return `${statusText(event.before)} → ${statusText(event.after)}`;
  const change = changeText(event.before, event.after);
  const more = others.length > 0 ? `, and ${counted(others.length, 'more number')}` : '';
  return `${event.name}: ${numberPair(event.before, event.after).join(' → ')}${change && ` (${change})`}${more}`;
}

/** Where an event happened. A commit is not blamed alone when others before it were not measured. */
export function whereChanged({ kind, from, to, recovered }: HistoryEvent, runs: RunRecord[]): string {
  const ending =
    recovered === undefined ? '' : `; ${kind === 'step' ? 'undone' : 'recovered'} at ${runName(runs[recovered])}`;
  if (from === undefined) return `since the first run, ${runName(runs[to])}${ending}`;
  if (kind === 'drift') return `over ${counted(to - from, 'run')}, from ${runName(runs[from])} to ${runName(runs[to])}`;
  const gap = to - from > 1 ? `, or in the ${counted(to - from - 1, 'unmeasured run')} before it` : '';
  return `at ${runName(runs[to])}${gap}${ending}`;
}

export function historyHeadline(histories: SuiteHistory[]): string {
  const events = histories.flatMap((history) => history.events);
  const runs = histories.flatMap((history) => history.runs);
  const open = events.filter(isOpenRegression).length;
  const regressions = events.filter((event) => event.kind === 'regression').length;
  // However many numbers it moves, one commit is one step, and one stretch of drifting commits is one drift.
  const having = (kind: HistoryEvent['kind']): number =>
    new Set(
      histories.flatMap((history, k) =>
        history.events.filter((event) => event.kind === kind).map(({ to }) => `${k} ${to}`),
      ),
    ).size;
  const counts: [number, string][] = [
    [open, 'open regression'],
    [regressions - open, 'recovered regression'],
    [having('step'), 'step'],
    [having('drift'), 'drift'],
  ];
  const found = counts.filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun));
  const skipped = runs.filter((run) => run.skipped).length;
  const measured = `${counted(runs.length - skipped, 'run')}${skipped > 0 ? `, with ${skipped} skipped` : ''}`;
  return `${found.join(', ') || 'Nothing changed'} in ${measured}`;
}
