import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../core/errors.js';
import { writeAtomically } from '../formats/files/atomic.js';
import { readResults, RESULTS_FILE } from '../formats/results/file.js';
import type { PartResult } from '../core/results.js';
import { mismatch } from './merge.js';
import { shardOf } from './plan.js';
import { lastLines } from './program.js';
import { shellLine, verifyArguments } from './repeat.js';
import { partResult } from './run.js';
import type { Session } from './session.js';
import { type JobEnd, runJob } from './slurm-job.js';

/** How long after the end of a job a shared disk may take to show what it wrote. */
const DISK_LAG_SECONDS = 15;

export interface SlurmOptions {
  tasks: number;
  sbatchOptions: string[];
  /** The command that starts nudgecheck on a compute node. */
  launcher: string[];
  /** It must be on a file system that the nodes share. */
  out: string;
  jobs?: number;
  lagSeconds?: number;
  signal: AbortSignal;
  onSubmit?(job: string): void;
}

function taskScript(session: Session, { launcher, tasks, jobs }: SlurmOptions, folder: string): string {
  const verify = shellLine([...launcher, ...verifyArguments(session, session.provenance.only), '--no-setup']);
  const share = `--shard "$SLURM_ARRAY_TASK_ID/${tasks}" --jobs "${jobs ?? '${SLURM_CPUS_PER_TASK:-1}'}"`;
  const out = `--out ${shellLine([folder])}/"$SLURM_ARRAY_TASK_ID"`;
  return `#!/bin/sh\ncd ${shellLine([process.cwd()])} || exit 2\nexec ${verify} ${share} ${out}\n`;
}

/** The tasks that have left results. Listing a folder makes NFS drop its memory that a file was not there. */
function deliveredTasks(folder: string): string[] {
  const tasks = readdirSync(folder).filter((name) => /^\d+$/.test(name));
  return tasks.filter((task) => readdirSync(join(folder, task)).includes(RESULTS_FILE));
}

/** Submits the job array, and waits for its end and its results. */
async function submit(script: string, folder: string, options: SlurmOptions): Promise<JobEnd> {
  const { tasks, jobs, sbatchOptions, signal, onSubmit, lagSeconds = DISK_LAG_SECONDS } = options;
  // The last of two options wins, so the user may override the defaults but not what the run depends on.
  const defaults = ['--job-name=nudgecheck', `--output=${join(folder.replaceAll('%', '%%'), '%a.log')}`];
  if (jobs) defaults.push(`--cpus-per-task=${jobs}`);
  const args = [...defaults, ...sbatchOptions, `--array=1-${tasks}`];
  const delivered = (): boolean => deliveredTasks(folder).length === tasks;
  const end = await runJob(script, args, { signal, onSubmit, delivered });
  // A site's wrapper of sbatch may hide the id, and then only the job's files show that there was one.
  if (!end.id && readdirSync(folder).length === 1) {
    rmSync(folder, { recursive: true });
    const cause = end.complaints.join('\n') || 'sbatch printed no job id.';
    throw new InputError(`--slurm: no job was submitted. ${cause}`);
  }
  const deadline = performance.now() + 1000 * lagSeconds;
  while (!signal.aborted && !delivered() && performance.now() < deadline) await sleep(250);
  return end;
}

/** The parts that a task finished, and why there may be no more. */
function readTask(
  session: Session,
  folder: string,
  index: number,
  count: number,
): { parts: PartResult[]; fate: string } {
  if (!existsSync(join(folder, RESULTS_FILE))) return { parts: [], fate: 'was killed or crashed, and left no results' };
  const { provenance, checks } = readResults(folder);
  // A compute node may lack git, and reads the same files anyway.
  const reason = mismatch(
    { commit: session.provenance.commit, ...provenance },
    { ...session.provenance, shard: { index, count, plan: session.plan.map(({ id }) => id) } },
  );
  if (reason) return { parts: [], fate: `ran ${reason}` };
  return { parts: checks.flatMap((check) => check.parts), fate: 'was killed before it finished this' };
}

/** Runs the plan as a Slurm job array. What a lost task did not finish fails, and the logs are then kept. */
export async function runOnSlurm(session: Session, options: SlurmOptions): Promise<PartResult[]> {
  // Only tasks with work are submitted, so that none can be lost unnoticed.
  let count = options.tasks;
  while (count > 1 && shardOf(session.plan, { index: count, count }).length === 0) count--;
  const folder = mkdtempSync(resolve(options.out, 'slurm-'));
  const script = join(folder, 'task.sh');
  writeAtomically(script, taskScript(session, { ...options, tasks: count }, folder));
  const { id: job, complaints } = await submit(script, folder, { ...options, tasks: count });

  const finished: PartResult[] = [];
  const lost: PartResult[] = [];
  for (let index = 1; index <= count; index++) {
    const { parts, fate } = readTask(session, join(folder, String(index)), index, count);
    finished.push(...parts);
    if (options.signal.aborted) continue;
    const log = join(folder, `${index}.log`);
    const ending = existsSync(log)
      ? `${log}:\n${lastLines(readFileSync(log))}`
      : `There is no log in ${folder}. Do the nodes share it?`;
    const details = [...complaints, ending].join('\n');
    const summary = `Slurm task ${index} of ${count}${job ? ` (job ${job}_${index})` : ''} ${fate}.`;
    for (const planned of shardOf(session.plan, { index, count }))
      if (!parts.some(({ id }) => id === planned.id))
        lost.push(partResult(planned, { verdict: 'fail', summary, measures: [], details }, session));
  }
  // A task's own reports go in any case: a green one must not be mistaken for the whole run's.
  for (let index = 1; index <= count; index++) rmSync(join(folder, String(index)), { recursive: true, force: true });
  if (lost.length === 0) rmSync(folder, { recursive: true });
  return [...finished, ...lost];
}
