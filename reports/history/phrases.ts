import type { HistoryEvent, SuiteHistory } from '../../verification/history/analyse.js';
import type { Commit, RunRecord } from '../../verification/history/record.js';
import type { Rewrite } from '../../verification/history/review.js';
import type { CheckStatus } from '../../verification/judge/change.js';
import { brief } from '../../verification/core/format-number.js';
import { oneLine } from '../markup.js';
import { counted, verdictText } from '../wording.js';
import { groupEvents, lookOf, LOOKS } from './groups.js';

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

export function moveText({ name, before, after }: { name: string; before: number; after: number }): string {
  const change = changeText(before, after);
  return `${name}: ${numberPair(before, after).join(' → ')}${change && ` (${change})`}`;
}

export function distanceText({ largest, lost }: Rewrite): string {
  const found = [largest && moveText(largest), lost.length > 0 && `no longer holds ${lost.join(', ')}`];
  return found.filter(Boolean).join('; ') || 'by too little to show in its extremes or rms';
}

export const reasonText = ({ reason }: Rewrite): string => reason ?? 'None is recorded.';

export function whatChanged([event, ...others]: HistoryEvent[]): string {
  if (event.kind === 'regression') return `${statusText(event.before)} → ${statusText(event.after)}`;
  if (event.kind === 'weakened') return `${event.setting}: ${event.before} → ${event.after}`;
  if (event.kind === 'golden') return `${event.file}, ${distanceText(event)}. Reason: ${reasonText(event)}`;
  const more = others.length > 0 ? `, and ${counted(others.length, 'more number')}` : '';
  return moveText(event) + more;
}

/** What the event's commit does not say. A commit is not blamed alone when others before it were not measured. */
export function spanText({ kind, from, to, recovered }: HistoryEvent, runs: RunRecord[]): string {
  const start =
    from === undefined
      ? 'since the first run'
      : kind === 'drift'
        ? `over ${counted(to - from, 'run')}, from ${runName(runs[from])}`
        : to - from > 1 && `here or in the ${counted(to - from - 1, 'unmeasured run')} before`;
  const end = recovered !== undefined && `${kind === 'step' ? 'undone' : 'recovered'} at ${runName(runs[recovered])}`;
  return [start, end].filter(Boolean).join('; ');
}

export function historyHeadline(histories: SuiteHistory[]): string {
  const lines = histories.flatMap((history) => groupEvents(history.events)).map(([event]) => lookOf(event));
  const runs = histories.flatMap((history) => history.runs);
  const found = LOOKS.filter((look) => lines.includes(look)).map((look) =>
    counted(lines.filter((line) => line === look).length, look.noun),
  );
  const skipped = runs.filter((run) => run.skipped).length;
  const measured = `${counted(runs.length - skipped, 'run')}${skipped > 0 ? `, with ${skipped} skipped` : ''}`;
  return `${found.join(', ') || 'Nothing changed'} in ${measured}`;
}
