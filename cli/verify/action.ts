import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../verification/core/errors.js';
import { LAUNCHER, STARTER_SUITE } from '../../verification/core/package-root.js';
import type { PartResult } from '../../verification/core/results.js';
import { partResult, runParts } from '../../verification/runner/run.js';
import { closeSession, openSession, runSetup, type Request, type Session } from '../../verification/runner/session.js';
import { interruptibly } from '../shared/interrupt.js';
import { loadSubject } from '../shared/subject.js';
import { claimFolder, publish, retireEarlierRun } from '../shared/out-folder.js';
import { showProgress } from '../shared/progress.js';

export interface VerifyOptions extends Request {
  jobs?: number;
  slurm?: number;
  sbatch: string[];
  setup: boolean;
  out: string;
  list?: boolean;
  json?: boolean;
  keep?: boolean;
}

async function runPlan(session: Session, options: VerifyOptions, signal: AbortSignal): Promise<PartResult[]> {
  const { jobs, slurm, out } = options;
  const failure = options.setup && session.plan.length > 0 ? await runSetup(session, signal) : undefined;
  if (signal.aborted) return [];
  if (failure) return session.plan.map((planned) => partResult(planned, failure, session));
  if (slurm) {
    const { runOnSlurm } = await import('../../verification/runner/slurm.js');
    const launcher = [process.execPath, fileURLToPath(new URL('../main.js', import.meta.url))];
    const onSubmit = (job: string): void => console.error(`Waiting for Slurm job ${job}`);
    return runOnSlurm(session, { tasks: slurm, sbatchOptions: options.sbatch, launcher, out, jobs, signal, onSubmit });
  }
  const keep = options.keep ? mkdtempSync(join(tmpdir(), 'nudgecheck-runs-')) : undefined;
  if (keep) console.error(`The folders of the runs are kept in ${keep}`);
  const progress = showProgress(session.plan);
  return runParts(session.plan, { ...session, jobs, keep, signal, onResult: progress.done }).finally(progress.end);
}

function refuseConflicts({ suite, slurm, shard, sbatch, set, keep }: VerifyOptions): void {
  if (slurm && shard) throw new InputError('--slurm makes its own shards, so it cannot go with --shard');
  if (slurm && keep) throw new InputError('--keep keeps folders on this machine, so it cannot go with --slurm');
  if (sbatch.length > 0 && !(slurm && sbatch[0].startsWith('-')))
    throw new InputError(
      `"${sbatch[0]}" is unexpected: verify takes one suite, and options for sbatch only with --slurm`,
    );
  if (suite === undefined && set) throw new InputError('--set needs a suite: the built-in checks have no parameters');
  if (suite === undefined && keep) throw new InputError('--keep needs a suite: the built-in checks make no folders');
}

function list({ plan }: Session, json = false): void {
  if (!json) return plan.forEach(({ id }) => console.log(id));
  const parts = plan.map(({ id, check, part }) => ({ id, check: check.id, title: part.title }));
  console.log(JSON.stringify(parts, null, 2));
}

/** Someone with a suite in this folder could take a pass of the built-in checks for a pass of their own solver. */
function remindOfSuite({ suite, json, list }: VerifyOptions): void {
  if (suite !== undefined || !existsSync(STARTER_SUITE)) return;
  const tell = json || list ? console.error : console.log;
  tell(`These are the built-in checks, not your suite. To run yours: ${LAUNCHER.join(' ')} verify ${STARTER_SUITE}`);
}

export async function verify(options: VerifyOptions): Promise<void> {
  const { shard, out, json } = options;
  remindOfSuite(options);
  if (!options.list) retireEarlierRun(out);
  refuseConflicts(options);
  const session = openSession(await loadSubject(options.suite, options.set), options);
  if (options.list) return list(session, json);
  claimFolder(out);
  const share = shard ? `, shard ${shard.index}/${shard.count},` : '';
  console.error(`Verifying ${session.suite ?? 'the built-in checks'}${share} with seed ${session.seed}`);
  await interruptibly(async (signal) => {
    const finished = await runPlan(session, options, signal);
    publish(closeSession(session, finished), out, json);
  });
  remindOfSuite(options);
}
