// The history for a terminal, and for programs.
import type { SuiteHistory } from '../../verification/history/analyse.js';
import { oneLine } from '../markup.js';
import { byCommit, groupEvents, lookOf } from './groups.js';
import { historyHeadline, runName, runOutcome, historyName, spanText, whatChanged } from './phrases.js';

const MOST_LINES = 30;

function eventLines({ events, runs }: SuiteHistory): string[] {
  const { commits, leftOff } = byCommit(groupEvents(events), MOST_LINES);
  const lines = commits.flatMap((groups) => {
    const run = runs[groups[0][0].to];
    const listed = groups.map((group) => {
      const [event] = group;
      const span = spanText(event, runs);
      return `  ${oneLine(`${lookOf(event).noun} in ${event.id}: ${whatChanged(group)}${span && `; ${span}`}`)}`;
    });
    return [oneLine(`${runName(run)} ${run.commit?.subject ?? ''}`), ...listed];
  });
  return leftOff > 0 ? [...lines, `and ${leftOff} more`] : lines;
}

export function historyToText(histories: SuiteHistory[]): string {
  const capped = (lines: string[]): string[] =>
    lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `and ${lines.length - MOST_LINES} more`] : lines;
  const lines = histories.flatMap((history) => [
    ...(histories.length > 1 ? [`${oneLine(historyName(history))}:`] : []),
    ...eventLines(history),
    ...capped(history.runs.filter((run) => run.skipped).map((run) => `${runName(run)} was ${runOutcome(run)}`)),
  ]);
  return [...lines, historyHeadline(histories)].join('\n');
}

/** Events name their runs by place and by commit. In a series, null stands for no finite value. */
export function historyToJson(histories: SuiteHistory[]): string {
  const listed = histories.map(({ suite, full, runs, events, allSeries }) => {
    const hash = (run?: number): string | undefined => (run === undefined ? undefined : runs[run].commit?.hash);
    return {
      suite,
      full,
      events: events.map((event) => ({
        ...event,
        fromCommit: hash(event.from),
        toCommit: hash(event.to),
        recoveredCommit: hash(event.recovered),
      })),
      runs: runs.map(({ commit, dirty, startedAt, skipped }) => ({
        commit: commit?.hash,
        subject: commit?.subject,
        dirty,
        startedAt,
        skipped,
      })),
      series: allSeries,
    };
  });
  return JSON.stringify({ formatVersion: 1, tracks: listed });
}
