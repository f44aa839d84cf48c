import { join } from 'node:path';
import { historyToJson, historyToText } from '../../reports/history/listing.js';
import { renderHistory } from '../../reports/history/page.js';
import { commitText, runOutcome } from '../../reports/history/phrases.js';
import { oneLine } from '../../reports/markup.js';
import { counted } from '../../reports/wording.js';
import { InputError } from '../../verification/core/errors.js';
import { analyseHistory } from '../../verification/history/analyse.js';
import { bisect } from '../../verification/history/bisect.js';
import { fillHistory } from '../../verification/history/fill.js';
import { recordOf } from '../../verification/history/import.js';
import type { RunRecord } from '../../verification/history/record.js';
import { NUDGING } from '../../verification/nudging/case/source.js';
import { subjectOf, type Trial } from '../../verification/history/run-commit.js';
import { addRecord, readStore } from '../../verification/history/store.js';
import { writeAtomically } from '../../verification/formats/files/atomic.js';
import type { Sensitivity } from '../../verification/judge/change.js';
import { isUnder } from '../../verification/core/names.js';
import { interruptibly } from '../shared/interrupt.js';

type TrialOptions = Pick<Trial, 'full' | 'seed' | 'jobs' | 'only'>;

const describe = (run: RunRecord): string => `${run.commit && commitText(run.commit)}: ${runOutcome(run)}`;

export function record(folders: string[], { store }: { store: string }): void {
  for (const [index, run] of folders.map(recordOf).entries()) {
    if (!run.commit) console.error(`${folders[index]}: names no commit, so the history will be ordered by date`);
    const { path, added } = addRecord(store, run);
    console.log(`${added ? 'Recorded' : 'Already recorded'}: ${path}`);
  }
}

export async function run(
  range: string,
  suite: string | undefined,
  options: TrialOptions & { store: string },
): Promise<void> {
  const subject = { ...subjectOf(suite), solver: NUDGING };
  await interruptibly(async (signal) => {
    const runs = await fillHistory(range, {
      ...options,
      ...subject,
      signal,
      onCommit: (entry, { done, total, reused }) =>
        console.error(`[${done}/${total}] ${describe(entry)}${reused ? ' (recorded earlier)' : ''}`),
    });
    if (signal.aborted) return console.error('Interrupted. The same command goes on from here.');
    const skipped = runs.filter((entry) => entry.skipped);
    for (const entry of skipped) console.log(describe(entry));
    console.log(
      `${options.store} has ${counted(runs.length - skipped.length, 'commit')} of the range, and ${skipped.length} skipped.`,
    );
    if (runs.every((entry) => entry.parts.length === 0)) {
      console.error(`No commit ran any check.\n${skipped.at(-1)?.skipped?.details ?? ''}`.trim());
      process.exitCode = 1;
    }
    for (const id of options.only ?? []) {
      if (runs.some(({ parts }) => parts.some((part) => isUnder(part.id, id)))) continue;
      console.error(`No commit of the range has "${id}".`);
      process.exitCode = 1;
    }
  });
}

export function report(options: Sensitivity & { store: string; out: string; json?: boolean }): void {
  const tracks = analyseHistory(readStore(options.store), options);
  if (tracks.length === 0)
    throw new InputError(`${options.store}: holds no run; add some with "history record" or "history run"`);
  const page = join(options.out, 'history.html');
  writeAtomically(page, renderHistory(tracks));
  console.log(options.json ? historyToJson(tracks) : `${historyToText(tracks)}\nReport: ${page}`);
}

export async function search(
  good: string,
  bad: string,
  suite: string | undefined,
  options: TrialOptions & { only: string[] },
): Promise<void> {
  const subject = { ...subjectOf(suite), solver: NUDGING };
  await interruptibly(async (signal) => {
    const onCommit = (entry: RunRecord, mark: string): void => console.error(`${mark.padEnd(4)} ${describe(entry)}`);
    const culprit = await bisect(good, bad, { ...options, ...subject, signal, onCommit });
    if (!culprit) return;
    const commits = culprit.candidates.map(({ hash, subject = '' }) => `${hash} ${oneLine(subject)}`);
    if (commits.length === 1) console.log(`First bad commit: ${commits[0]}`);
    else {
      console.log(`Skipped commits hide the first bad one. It is one of:\n${commits.join('\n')}`);
      process.exitCode = 1;
    }
    for (const { id, verdict, summary = '' } of culprit.evidence.parts)
      if (verdict !== 'pass') console.log(`  ${oneLine(`${id}: ${verdict}. ${summary}`)}`);
  });
}
