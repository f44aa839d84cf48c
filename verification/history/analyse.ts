// From recorded runs to a series for every number, and the events in it.
import { hasMoved, type Sensitivity, type CheckStatus } from '../judge/change.js';
import { findRegressions } from '../judge/regressions.js';
import { findRunTimeTrends, findTrends } from '../judge/trend.js';
import { covers, inCommitOrder, type RecordedPart, type RunRecord, sameSuiteAndSize } from './record.js';
import { type Rewrite, rewritesOf, type Weakening, weakeningsOf, withoutRepeats } from './review.js';

/** One number of one part in every run. NaN stands for a run that lacks it. */
export interface Series {
  id: string;
  name: string;
  values: number[];
  margins?: number[];
  /** The runs in which it is noise. A difference from golden data, for one, is noise only while it is tiny. */
  noisyRuns?: number[];
  runTime?: boolean;
}

/** `from`, `to` and `recovered` are places in the list of runs. */
interface EventSpan {
  id: string;
  /** The last run before it, if there is one. */
  from?: number;
  /** The first bad run, the first run past a step, or the end of a drift. */
  to: number;
  /** The run in which the check was well again, or the number back where it was. */
  recovered?: number;
}

export type Regression = EventSpan & { kind: 'regression'; before: CheckStatus; after: CheckStatus; summary?: string };
export type Shift = EventSpan & { kind: 'step' | 'drift'; name: string; from: number; before: number; after: number };
export type CheckEdit = EventSpan & (({ kind: 'weakened' } & Weakening) | ({ kind: 'golden' } & Rewrite));
export type HistoryEvent = Regression | Shift | CheckEdit;

/** The history of one suite at one size. */
export interface SuiteHistory {
  suite?: string;
  full: boolean;
  runs: RunRecord[];
  events: HistoryEvent[];
  allSeries: Series[];
}

/** Each part's entry in every run. */
function partsById(runs: RunRecord[]): Map<string, (RecordedPart | undefined)[]> {
  const byId = new Map<string, (RecordedPart | undefined)[]>();
  runs.forEach((run, k) => {
    for (const part of run.parts) {
      const entries = byId.get(part.id) ?? new Array(runs.length).fill(undefined);
      byId.set(part.id, entries);
      entries[k] = part;
    }
  });
  return byId;
}

function seriesOf(id: string, entries: (RecordedPart | undefined)[]): Series[] {
  const blank = (): number[] => new Array(entries.length).fill(NaN);
  const byName = new Map<string, Series>();
  entries.forEach((part, k) => {
    for (const { name, value, margin, noisy } of part?.readings ?? []) {
      const series: Series = byName.get(name) ?? { id, name, values: blank() };
      byName.set(name, series);
      series.values[k] = value;
      if (margin !== undefined) {
        series.margins ??= blank();
        series.margins[k] = margin;
      }
      if (noisy) {
        series.noisyRuns ??= [];
        series.noisyRuns.push(k);
      }
    }
  });
  return [
    ...byName.values(),
    { id, name: 'run time', values: entries.map((part) => part?.seconds ?? NaN), runTime: true },
  ];
}

function regressionsOf(id: string, entries: (RecordedPart | undefined)[], runs: RunRecord[]): Regression[] {
  const observed = [...runs.keys()].filter((k) => !runs[k].skipped && covers(runs[k], id));
  return findRegressions(observed.map((k) => entries[k]?.verdict ?? 'absent')).map(
    ({ start, recovered, ...change }) => ({
      kind: 'regression',
      id,
      from: observed[start - 1],
      to: observed[start],
      recovered: recovered && observed[recovered],
      ...change,
      summary: entries[observed[start]]?.summary,
    }),
  );
}

function editsOf(entries: (RecordedPart | undefined)[]): CheckEdit[] {
  const observed = entries.flatMap((part, run) => (part ? { part, run } : []));
  return observed.slice(1).flatMap(({ part, run: to }, k): CheckEdit[] => {
    const { part: old, run: from } = observed[k];
    // A run of an older release records no settings, and must not hide a change between its neighbours.
    const known =
      old.settings || !part.settings ? undefined : observed.findLast((each) => each.run < to && each.part.settings);
    const span = { from: known?.run ?? from, to };
    return [
      ...weakeningsOf(known?.part ?? old, part).map((found) => ({ kind: 'weakened' as const, ...span, ...found })),
      ...rewritesOf(known?.part ?? old, part).map((found) => ({ kind: 'golden' as const, ...span, ...found })),
    ];
  });
}

function shiftsOf({ id, name, values, noisyRuns, runTime }: Series, sensitivity: Sensitivity): Shift[] {
  const noisy = new Set(noisyRuns);
  const observed = [...values.keys()].filter((k) => Number.isFinite(values[k]));
  const finite = observed.map((k) => values[k]);
  // A stretch of noise counts as level, so that only a rise out of it or a fall into it is a move.
  for (let n = 1; n < finite.length; n++)
    if (noisy.has(observed[n]) && noisy.has(observed[n - 1])) finite[n] = finite[n - 1];
  const trends = runTime ? findRunTimeTrends(finite) : findTrends(finite, sensitivity);
  const shifts: Shift[] = [];
  let step: Shift | undefined;
  for (const trend of trends) {
    const shift = { ...trend, id, name, from: observed[trend.from], to: observed[trend.to] };
    // A step that takes the last one back is its recovery, and no event of its own.
    if (step && shift.kind === 'step' && !hasMoved(step.before, shift.after, sensitivity)) {
      step.recovered = shift.to;
      step = undefined;
    } else {
      shifts.push(shift);
      if (shift.kind === 'step') step = shift;
    }
  }
  return shifts;
}

/** Of a commit that could not be run, only the last attempt is shown, and none once it has run. */
function withoutRetriedSkips(runs: RunRecord[]): RunRecord[] {
  const ran = new Set(runs.filter((run) => !run.skipped && !run.dirty).map((run) => run.commit?.hash));
  const lastSkip = new Map(runs.filter((run) => run.skipped).map((run) => [run.commit?.hash, run]));
  return runs.filter((run) => !run.skipped || (!ran.has(run.commit?.hash) && lastSkip.get(run.commit?.hash) === run));
}

export function analyseHistory(records: RunRecord[], sensitivity: Sensitivity): SuiteHistory[] {
  const firsts = records.filter((record) => records.find((other) => sameSuiteAndSize(record, other)) === record);
  const histories = firsts.map(({ suite, full }): SuiteHistory => {
    const runs = withoutRetriedSkips(
      inCommitOrder(records.filter((record) => sameSuiteAndSize(record, { suite, full }))),
    );
    const parts = [...partsById(runs)];
    const allSeries = parts.flatMap(([id, entries]) => seriesOf(id, entries));
    const events = [
      ...parts.flatMap(([id, entries]) => regressionsOf(id, entries, runs)),
      ...withoutRepeats(parts.flatMap(([, entries]) => editsOf(entries))),
      ...allSeries.flatMap((series) => shiftsOf(series, sensitivity)),
    ];
    return { suite, full, runs, events: events.sort((a, b) => a.to - b.to), allSeries };
  });
  return histories.sort((a, b) => (a.suite ?? '').localeCompare(b.suite ?? '') || Number(a.full) - Number(b.full));
}
