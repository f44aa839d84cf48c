import type { HistoryEvent, Shift } from '../../verification/history/analyse.js';
import { relativeChange } from '../../verification/judge/change.js';

export function groupBy<T>(entries: T[], key: (entry: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>(entries.map((entry) => [key(entry), []]));
  for (const entry of entries) groups.get(key(entry))?.push(entry);
  return groups;
}

export const isOpenRegression = (event: HistoryEvent): boolean =>
  event.kind === 'regression' && event.recovered === undefined;

export const isShift = (event: HistoryEvent): event is Shift => event.kind === 'step' || event.kind === 'drift';

/**
 * One group for each line of the list, which runs from the latest commit back. The numbers of one part that moved
 * together are one group, the largest move first.
 */
export function groupEvents(events: HistoryEvent[]): HistoryEvent[][] {
  const rank = ({ kind }: HistoryEvent): number => ['regression', 'weakened', 'golden', 'drift', 'step'].indexOf(kind);
  const size = (event: HistoryEvent): number =>
    isShift(event) ? Math.abs(relativeChange(event.before, event.after, 0)) : 0;
  const sorted = events.toSorted((a, b) => b.to - a.to || rank(a) - rank(b) || size(b) - size(a));
  const lineOf = (event: HistoryEvent): string =>
    isShift(event) ? [event.kind, event.from, event.to, event.recovered, event.id].join() : JSON.stringify(event);
  return [...groupBy(sorted, lineOf).values()];
}

/** The first lines of the list, commit by commit. An open regression is never among those left off. */
export function byCommit(groups: HistoryEvent[][], most: number): { commits: HistoryEvent[][][]; leftOff: number } {
  const shown = groups.filter(([event], k) => k < most || isOpenRegression(event));
  return { commits: [...groupBy(shown, ([{ to }]) => String(to)).values()], leftOff: groups.length - shown.length };
}

const KINDS = {
  open: { noun: 'open regression', badge: '✗ regression', tone: 'fail' },
  regression: { noun: 'recovered regression', badge: '✓ recovered', tone: 'pass' },
  weakened: { noun: 'weakened setting', badge: '⚠ weakened', tone: 'inconclusive' },
  changed: { noun: 'changed setting', badge: '⚠ changed', tone: 'inconclusive' },
  golden: { noun: 'rewritten golden file', badge: '✎ golden', tone: 'inconclusive' },
  step: { noun: 'step', badge: '↕ step', tone: 'inconclusive' },
  drift: { noun: 'drift', badge: '↗ drift', tone: 'inconclusive' },
} as const;

export const LOOKS = Object.values(KINDS);

/** The list, its counts and the colour of the page all go by this. */
export function lookOf(event: HistoryEvent): (typeof LOOKS)[number] {
  if (event.kind === 'weakened' && event.change === 'changed') return KINDS.changed;
  return KINDS[isOpenRegression(event) ? 'open' : event.kind];
}
