import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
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

export interface SlurmOptions {
  tasks: number;
  sbatchOptions: string[];
  /** The command that starts nudgecheck on a compute node. */
  launcher: string[];
  /** It must be on a file system that the nodes share. */
  out: string;
  jobs?: number;
  signal: AbortSignal;
  onSubmit?(job: string): void;
}

function taskScript(session: Session, { launcher, tasks, jobs }: SlurmOptions, folder: string): string {
  const verify = shellLine([...launcher, ...verifyArguments(session, session.provenance.only), '--no-setup']);
  const share = `--shard "$SLURM_ARRAY_TASK_ID/${tasks}" --jobs "${jobs ?? '${SLURM_CPUS_PER_TASK:-1}'}"`;
  const out = `--out ${shellLine([folder])}/"$SLURM_ARRAY_TASK_ID"`;
  return `#!/bin/sh\ncd ${shellLine([process.cwd()])} || exit 2\nexec ${verify} ${share} ${out}\n`;
}

/** Submits the job array and waits for its end. Returns the job's id. */
async function submit(script: string, folder: string, options: SlurmOptions): Promise<string> {
  const { tasks, jobs, sbatchOptions, signal } = options;
  // The last of two options wins, so the user may override the defaults but not what the run depends on.
  const defaults = ['--job-name=nudgecheck', `--output=${join(folder.replaceAll('%', '%%'), '%a.log')}`];
  if (jobs) defaults.push(`--cpus-per-task=${jobs}`);
  const args = [...defaults, ...sbatchOptions, `--array=1-${tasks}`, '--parsable', '--wait', script];
  // Detached, it outlives Ctrl-C and so can say when the cancelled tasks have ended.
  const sbatch = execa('sbatch', args, { stdin: 'ignore', detached: true, reject: false });
  let job: string | undefined;
  const cancel = async (): Promise<void> => {
    if (job && (await execa('scancel', [job], { reject: false })).failed) sbatch.kill();
  };
  signal.addEventListener('abort', cancel);
  for await (const line of sbatch) {
    if (job) continue;
    job = /^(\d+)(;.*)?$/.exec(line)?.[1];
    if (!job) continue;
    options.onSubmit?.(job);
    if (signal.aborted) await cancel();
  }
  const { code, stderr } = await sbatch;
  signal.removeEventListener('abort', cancel);
  if (job) return job;
  rmSync(folder, { recursive: true });
  throw new InputError(
    code === 'ENOENT' ? '--slurm: sbatch is not on the PATH' : `--slurm: no job was submitted. ${stderr}`,
  );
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
  const job = await submit(script, folder, { ...options, tasks: count });

  const finished: PartResult[] = [];
  const lost: PartResult[] = [];
  for (let index = 1; index <= count; index++) {
    const { parts, fate } = readTask(session, join(folder, String(index)), index, count);
    finished.push(...parts);
    if (options.signal.aborted) continue;
    const log = join(folder, `${index}.log`);
    const details = existsSync(log)
      ? `${log}:\n${lastLines(readFileSync(log))}`
      : `There is no log in ${folder}. Do the nodes share it?`;
    const summary = `Slurm task ${index} of ${count} (job ${job}_${index}) ${fate}.`;
    for (const planned of shardOf(session.plan, { index, count }))
      if (!parts.some(({ id }) => id === planned.id))
        lost.push(partResult(planned, { verdict: 'fail', summary, measures: [], details }, session));
  }
  // A task's own reports go in any case: a green one must not be mistaken for the whole run's.
  for (let index = 1; index <= count; index++) rmSync(join(folder, String(index)), { recursive: true, force: true });
  if (lost.length === 0) rmSync(folder, { recursive: true });
  return [...finished, ...lost];
}
