import type { Series, HistoryEvent, SuiteHistory } from '../../verification/history/analyse.js';
import { brief } from '../../verification/core/format-number.js';
import { firstVerdict } from '../../verification/core/results.js';
import { figure, grid, sign } from '../html/elements.js';
import { renderPage, type Section, UNFOLD_BUTTON } from '../html/page.js';
import { type Content, type Markup, markup } from '../markup.js';
import { counted, percent } from '../wording.js';
import { extent, shiftPlot, sparkline } from './figures.js';
import { byCommit, groupBy, groupEvents, isOpenRegression, isShift, lookOf } from './groups.js';
import * as phrases from './phrases.js';

const MOST_EVENTS = 200;
const MOST_PLOTS = 24;

function eventTable(events: HistoryEvent[][], { runs }: SuiteHistory): Content {
  const { commits, leftOff } = byCommit(events, MOST_EVENTS);
  const rows = commits.flatMap((groups) =>
    groups.map((group, k) => {
      const [event] = group;
      const { tone, badge } = lookOf(event);
      const run = runs[event.to];
      const commit = markup`<code>${phrases.runName(run)}</code> ${run.commit?.subject} <span class="muted">(run&nbsp;${event.to + 1})</span>`;
      const remarks = [event.kind === 'regression' && event.summary, phrases.spanText(event, runs)].filter(Boolean);
      const what = markup`<strong>${event.id}</strong> ${phrases.whatChanged(group)}${remarks.map((remark) => markup`<div class="muted">${remark}</div>`)}`;
      return { cells: [k === 0 && commit, markup`<span class="badge ${tone}">${badge}</span>`, what] };
    }),
  );
  return [
    grid([{ title: 'Commit' }, { title: 'Event' }, { title: 'What changed' }], rows, { wide: true }),
    leftOff > 0 && markup`<p>And ${leftOff} more, which <code>--json</code> lists.</p>`,
  ];
}

/** The events to mark on a number: its own, and the regressions of its part. */
const eventsOn = (series: Series, ofPart: HistoryEvent[] = []): HistoryEvent[] =>
  ofPart.filter((event) => event.kind === 'regression' || (isShift(event) && event.name === series.name));

function seriesCells(series: Series, events: HistoryEvent[]): Content[] {
  const { name, values, margins, noisyRuns = [], runTime } = series;
  const noisy = noisyRuns.length === values.filter((value) => !Number.isNaN(value)).length;
  const marks = events.flatMap(({ to, recovered }) => (recovered === undefined ? [to] : [to, recovered]));
  const [low, high] = extent(values);
  const range = low < high ? phrases.numberPair(low, high).join(' to ') : low === high && 'constant';
  const latest = (numbers: number[]): number => numbers.findLast((value) => !Number.isNaN(value)) ?? NaN;
  return [
    markup`${name}${runTime && ' in seconds'} ${noisy && markup`<span class="muted">(noisy)</span>`}`,
    sparkline(values, marks),
    markup`${brief(latest(values), 6)}<div class="muted">${range}</div>`,
    margins && sparkline(margins, marks),
    margins && percent(latest(margins)),
  ];
}

function partFold(id: string, allSeries: Series[], events: HistoryEvent[], { runs }: SuiteHistory): Markup {
  const columns = ['Number', 'Value over the runs', 'Latest, and range', 'Margin over the runs', 'Latest'].map(
    (title) => ({ title, style: title.startsWith('Latest') ? 'number' : undefined }),
  );
  const rows = allSeries.map((series) => ({ cells: seriesCells(series, eventsOn(series, events)) }));
  const last = runs.findLast((run) => run.parts.some((part) => part.id === id))?.parts.find((part) => part.id === id);
  const gone = events.some(
    (event) => event.kind === 'regression' && isOpenRegression(event) && event.after === 'absent',
  );
  return markup`<details${events.length > 0 && markup` open`}><summary>${gone ? sign('fail', 'gone') : last && sign(last.verdict)} <strong>${id}</strong>
    <span class="muted">${events.length > 0 ? counted(groupEvents(events).length, 'event') : 'no event'}</span></summary>
    <div class="body">${grid(columns, rows, { wide: true })}</div></details>\n`;
}

function runTable({ runs }: SuiteHistory, skippedOnly: boolean): Markup {
  const rows = runs.flatMap((run, k) => {
    const details = skippedOnly && run.skipped?.details && markup`<pre>${run.skipped.details}</pre>`;
    const commit = markup`<code>${phrases.runName(run)}</code> ${run.commit?.subject}`;
    return skippedOnly && !run.skipped ? [] : [{ cells: [k + 1, commit, [phrases.runOutcome(run), details]] }];
  });
  return grid([{ title: 'Run', style: 'number' }, { title: 'Commit' }, { title: 'Outcome' }], rows, { wide: true });
}

function historySections(history: SuiteHistory): (Section | false)[] {
  const events = groupEvents(history.events);
  const eventsById = groupBy(history.events, (event) => event.id);
  const seriesById = groupBy(history.allSeries, (series) => series.id);
  const shifts = events.flatMap(([event]) => (isShift(event) ? [event] : []));
  // One plot shows all the steps of a number.
  const plots = [...groupBy(shifts, ({ kind, id, name, to }) => [id, name, kind === 'drift' && to].join('\n')).values()]
    .slice(0, MOST_PLOTS)
    .map(([shift]) => {
      const series = seriesById.get(shift.id)?.find(({ name }) => name === shift.name);
      return series && figure(shiftPlot(shift, series, eventsOn(series, eventsById.get(shift.id))));
    });
  const folds = [...seriesById].map(([id, allSeries]) => partFold(id, allSeries, eventsById.get(id) ?? [], history));
  const allRuns = markup`<details><summary>${counted(history.runs.length, 'run')}, oldest first</summary>${runTable(history, false)}</details>`;
  return [
    events.length > 0 && { id: 'events', title: 'What changed', content: eventTable(events, history) },
    plots.length > 0 && {
      id: 'moves',
      title: 'Numbers that moved',
      content: markup`<div class="evidence">${plots}</div>`,
    },
    history.runs.some((run) => run.skipped) && {
      id: 'skipped',
      title: 'Skipped commits',
      content: runTable(history, true),
    },
    { id: 'numbers', title: 'Every number', content: folds, control: UNFOLD_BUTTON },
    { id: 'runs', title: 'Runs', content: allRuns },
  ];
}

export function renderHistory(histories: SuiteHistory[]): string {
  const events = histories.flatMap((history) => history.events);
  const sections = histories.flatMap((history, k) =>
    historySections(history).map((section) =>
      section && histories.length > 1
        ? { ...section, id: `${section.id}-${k + 1}`, title: `${section.title}: ${phrases.historyName(history)}` }
        : section,
    ),
  );
  const unmeasured = histories.some(({ runs }) => runs.every((run) => run.skipped));
  return renderPage({
    kind: 'history',
    verdict: firstVerdict([...events.map((event) => lookOf(event).tone), unmeasured ? 'inconclusive' : 'pass']),
    headline: phrases.historyHeadline(histories),
    facts: histories.map((history) => [
      phrases.historyName(history),
      `from ${phrases.runName(history.runs[0])} to ${phrases.runName(history.runs[history.runs.length - 1])}`,
    ]),
    sections,
    links: [],
  });
}
