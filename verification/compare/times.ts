// Compares two series time by time, and keeps the worst of each field.
import { type Column, type Dataset, snapshotsOf } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import { isWithin, toleranceOf } from './tolerance.js';
import type { Tolerances } from './options.js';
import { type Findings, noFindings } from './columns.js';

export const timesOf = (data: Dataset): Column => ({
  name: 'time',
  values: Float64Array.from(snapshotsOf(data), ({ time }) => time),
});

function timeMismatch(actual: Dataset, golden: Dataset, options: Tolerances): string | undefined {
  const [mine, theirs] = [timesOf(actual), timesOf(golden)];
  const counts = [mine, theirs].map(({ values }) => Math.max(values.length, 1));
  if (counts[0] !== counts[1]) return `${actual.source} has ${counts[0]} times, but ${golden.source} has ${counts[1]}`;
  if (actual.kind !== 'series' || golden.kind !== 'series' || options.ignore?.includes(mine.name)) return undefined;
  const tolerance = toleranceOf(theirs, options);
  const step = mine.values.findIndex((time, k) => !isWithin(time, theirs.values[k], tolerance));
  return step < 0
    ? undefined
    : `${actual.source} has the time ${mine.values[step]} where ${golden.source} has ${theirs.values[step]}`;
}

/** Each field is shown at the first time at which it differs, and measured at its worst. */
function absorb(all: Findings, found: Findings, when: string): void {
  const dated = <T extends { where: string }>(entry: T): T => ({ ...entry, where: `${entry.where} ${when}` });
  for (const result of found.results) {
    const place = all.results.findIndex(({ column }) => column === result.column);
    const before = all.results[place];
    const shown = before && (before.differing > 0 || result.differing === 0) ? before : dated(result);
    const counts = {
      compared: result.compared + (before?.compared ?? 0),
      differing: result.differing + (before?.differing ?? 0),
    };
    all.results[before ? place : all.results.length] = { ...shown, ...counts };
  }
  for (const measure of found.measures) {
    const place = all.measures.findIndex(({ name }) => name === measure.name);
    if (place < 0) all.measures.push(measure);
    else if (measure.value > all.measures[place].value) all.measures[place] = measure;
  }
  for (const excused of found.excused.map(dated)) {
    const before = all.excused.find(({ column }) => column === excused.column);
    if (!before) all.excused.push(excused);
    else
      Object.assign(before, excused.difference > before.difference && excused, { count: before.count + excused.count });
  }
  if (all.mismatches.length === 0) all.mismatches.push(...found.mismatches.map((sentence) => `${when}, ${sentence}`));
  for (const part of ['doubts', 'differing', 'notJudged', 'remarks'] as const)
    all[part] = [...new Set([...all[part], ...found[part]])];
}

/** `telling` is the first time that fails, or else the last. */
export function acrossTimes<Stage extends { findings: Findings }>(
  actual: Dataset,
  golden: Dataset,
  options: Tolerances,
  compare: (actual: Dataset, golden: Dataset) => Stage,
): { findings: Findings; telling: Stage; times: number } {
  const mismatch = timeMismatch(actual, golden, options);
  if (mismatch || actual.kind !== 'series' || golden.kind !== 'series' || golden.snapshots.length === 1) {
    const telling = compare(actual, golden);
    if (mismatch) telling.findings.mismatches.unshift(mismatch);
    return { findings: telling.findings, telling, times: 1 };
  }
  const findings = noFindings();
  let telling: Stage | undefined;
  for (const [step, { time, read }] of golden.snapshots.entries()) {
    const stage = compare(actual.snapshots[step].read(), read());
    if (findings.differing.length + findings.mismatches.length === 0) telling = stage;
    absorb(findings, stage.findings, `at t = ${brief(time, 6)}`);
  }
  return { findings, telling: telling as Stage, times: golden.snapshots.length };
}
