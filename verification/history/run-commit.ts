// Verifies one commit in a temporary worktree.
import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { readResults, RESULTS_FILE } from '../formats/results/file.js';
import type { Results } from '../core/results.js';
import { RunError } from '../core/failure.js';
import { runProgram } from '../runner/program.js';
import { runParts } from '../runner/run.js';
import { closeSession, openSession, runSetup } from '../runner/session.js';
import type { Solver } from '../check/sources/source.js';
import { loadSuite } from '../check/load.js';
import { locate, tryGit } from './git.js';
import { type Commit, HISTORY_FORMAT_VERSION, recordedParts, type RunRecord, type Scope } from './record.js';
import { checkOut } from './worktree.js';

/** What to run at each commit. */
export interface Trial extends Scope {
  /** Runs the cases of a suite. */
  solver?: Solver;
  repository: string;
  seed: number;
  jobs?: number;
  signal: AbortSignal;
}

/** In seconds. They only end a hang. */
const TIME_LIMIT = { build: 3600, verify: 24 * 3600 };
/** How `verify`, of any version, refuses an id. */
const UNKNOWN_ID = /--only: (?:there is no check or part )?"(.*?)"/;

/** The repository and suite to follow. The built-in checks have a history only in nudgecheck's own repository. */
export function subjectOf(suite?: string): Pick<Trial, 'repository' | 'suite'> {
  const subject = locate(suite);
  if (
    suite === undefined &&
    !/"name":\s*"nudgecheck"/.test(tryGit(subject.repository, 'show', 'HEAD:package.json').output)
  )
    throw new InputError(`${subject.repository}: is not the repository of nudgecheck itself, so name a suite to run`);
  return subject;
}

type Verify = (only?: string[]) => Promise<Results>;

/** The commit's own suite. One that git does not track yet is lent to every commit that lacks it. */
function prepareSuite(tree: string, suite: string, { repository, solver, full, seed, jobs, signal }: Trial): Verify {
  const path = join(tree, suite);
  if (!existsSync(path)) {
    if (tryGit(repository, 'cat-file', '-e', `HEAD:${suite}`).ok) throw new RunError(`It has no ${suite}.`);
    mkdirSync(dirname(path), { recursive: true });
    copyFileSync(join(repository, suite), path);
  }
  return async (only) => {
    const session = openSession(loadSuite(path, [], solver), { suite: path, full, only, seed });
    const failure = await runSetup(session, signal);
    if (failure) throw new RunError(failure.summary, failure.details);
    return closeSession(session, await runParts(session.plan, { ...session, jobs, signal }));
  };
}

/** The commit's own nudgecheck, installed from its lock file and built. */
async function prepareOwnChecks(tree: string, { full, seed, jobs, signal }: Trial): Promise<Verify> {
  const building = { cwd: tree, timeout: TIME_LIMIT.build, signal };
  await runProgram(
    ['npm', 'ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'],
    building,
  );
  await runProgram(['npm', 'run', 'build'], building);
  const out = join(dirname(tree), 'out');
  return async (only) => {
    rmSync(out, { recursive: true, force: true });
    const command = [process.execPath, 'dist/cli/main.js', 'verify', `--seed=${seed}`, '--out', out];
    if (full) command.push('--full');
    if (jobs) command.push('--jobs', String(jobs));
    if (only) command.push('--only', ...only);
    // A failed check is exit 1 too, but leaves its results.
    await runProgram(command, { ...building, timeout: TIME_LIMIT.verify }).catch((error) => {
      if (!existsSync(join(out, RESULTS_FILE))) throw error;
    });
    return readResults(out);
  };
}

/** An id that the commit does not have is no error: it is absent there. */
async function verifyWhatExists(verify: Verify, only?: string[]): Promise<RunRecord['parts']> {
  if (only?.length === 0) return [];
  try {
    const results = await verify(only);
    if (results.incomplete?.length) throw new RunError('Its run was interrupted.');
    return recordedParts(results);
  } catch (error) {
    const unknown = UNKNOWN_ID.exec(`${error} ${error instanceof RunError ? error.details : ''}`)?.[1] ?? '';
    if (!only?.includes(unknown)) throw error;
    return verifyWhatExists(
      verify,
      only.filter((id) => id !== unknown),
    );
  }
}

/**
 * A commit that cannot be checked out, built or started gives a skipped record. After an abort the record means nothing.
 * `edit` changes the files once they are checked out.
 */
export async function runCommit(tree: string, commit: Commit, trial: Trial, edit?: () => void): Promise<RunRecord> {
  const { suite, full, only, seed } = trial;
  const head = {
    formatVersion: HISTORY_FORMAT_VERSION,
    commit,
    suite,
    full,
    only,
    seed,
    startedAt: new Date().toISOString(),
  };
  const complaint = checkOut(tree, commit.hash);
  try {
    if (complaint !== undefined)
      throw new RunError(`Git could not check it out (${complaint.split('\n').at(-1)}).`, complaint);
    edit?.();
    const verify = suite === undefined ? await prepareOwnChecks(tree, trial) : prepareSuite(tree, suite, trial);
    return { ...head, parts: await verifyWhatExists(verify, only) };
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    const relative = (text: string): string => text.replaceAll(`${tree}/`, '');
    const details = error instanceof RunError && error.details ? relative(error.details) : undefined;
    return { ...head, skipped: { reason: relative(error.message), details }, parts: [] };
  }
}
