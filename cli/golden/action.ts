import { existsSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { oneLine } from '../../reports/markup.js';
import { tableToText } from '../../reports/tables/index.js';
import { InputError } from '../../verification/core/errors.js';
import { LAUNCHER, PACKAGE_ROOT, STARTER_SUITE } from '../../verification/core/package-root.js';
import { isGoldenPart } from '../../verification/golden/part.js';
import { acceptGolden, reviewGolden, type Review } from '../../verification/golden/review.js';
import { unusedFiles } from '../../verification/golden/unused.js';
import { openSession, runSetup } from '../../verification/runner/session.js';
import { interruptibly } from '../shared/interrupt.js';
import { loadSubject } from '../shared/subject.js';

export interface GoldenOptions {
  suite?: string;
  only?: string[];
  jobs?: number;
  setup: boolean;
  reason?: string;
}

const WORDS = {
  status: { current: 'current', new: 'missing', changed: 'differs', refused: 'refused' },
  update: { current: 'current', new: 'created', changed: 'updated', refused: 'refused' },
};

function explain({ summary, details, tables = [] }: NonNullable<Review['outcome']>): string {
  const lines = [summary, details ?? '', ...tables.map(tableToText)].flatMap((text) => text.split('\n'));
  return lines
    .filter(Boolean)
    .map((line) => `         ${line.replace(/\p{Cc}/gu, ' ')}`)
    .join('\n');
}

/** The built-in baseline belongs to nudgecheck's source, so only work on that source may rewrite it. */
function refuseOutsideClone(): void {
  if (existsSync(join(PACKAGE_ROOT, '.git')) && (process.cwd() + sep).startsWith(PACKAGE_ROOT)) return;
  const suite = existsSync(STARTER_SUITE) ? STARTER_SUITE : 'SUITE';
  throw new InputError(
    'without a suite, golden update rewrites the built-in baseline, which it does only inside a clone of nudgecheck. ' +
      `No file was changed. To update your own golden data: ${LAUNCHER.join(' ')} golden update ${suite}`,
  );
}

export async function runGolden(action: 'status' | 'update', options: GoldenOptions): Promise<void> {
  if (action === 'update' && options.suite === undefined) refuseOutsideClone();
  const session = openSession(await loadSubject(options.suite), options);
  const anyGolden = session.plan.some(({ part }) => isGoldenPart(part));
  if (!anyGolden && action === 'update')
    throw new InputError(`${options.only?.join(', ') ?? options.suite}: has no golden data to update`);
  await interruptibly(async (signal) => {
    const failure = options.setup && anyGolden ? await runSetup(session, signal) : undefined;
    const reviews = failure ? [] : await reviewGolden(session, { jobs: options.jobs, reason: options.reason, signal });
    if (signal.aborted) return console.error('Interrupted. No file was changed.');
    if (failure) {
      process.exitCode = 1;
      return console.error(explain(failure).replace(/^ {9}/gm, ''));
    }
    if (action === 'update') await acceptGolden(reviews, signal);
    for (const { id, file, state, outcome, notes = [] } of reviews) {
      console.log(oneLine(`${WORDS[action][state]}: ${file.name} (${id})`));
      if (outcome && state !== 'new') console.log(explain(outcome));
      for (const note of notes) console.log(explain({ summary: `Of the result, ${note}.` }));
    }
    for (const path of unusedFiles(session)) console.log(oneLine(`unused: ${relative('.', path)} (no check uses it)`));
    if (!anyGolden) console.log('No check has golden data.');
    const unsettled = reviews.some(({ state }) => (action === 'update' ? state === 'refused' : state !== 'current'));
    process.exitCode = unsettled ? 1 : 0;
  });
}
