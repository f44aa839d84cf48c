// Talks to Slurm: submits a job, sees it to its end, and cancels it.
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';

/** The longest pause between two questions to Slurm's controller, which all users share. */
const MAX_POLL_SECONDS = 30;

interface Job {
  id: string;
  /** The option that names its cluster, where an id alone would mean another job. */
  where: string[];
}

export interface JobWatcher {
  signal: AbortSignal;
  onSubmit?(id: string): void;
  /** Whether all that the job should write is there. */
  delivered(): boolean;
}

export interface JobEnd {
  id?: string;
  /** What Slurm's programs reported as wrong. */
  complaints: string[];
}

/** `--quiet` hides the job's id. It may be cut to `--qu`, or be a Q among short options that take no value. */
function withoutQuiet(option: string): string[] {
  if (/^--qu(i|ie|iet)?$/.test(option) || /^-Q+$/.test(option)) return [];
  return [option.replace(/^-[HOQsvW]+/, (flags) => flags.replaceAll('Q', ''))];
}

/** `--parsable` prints `id` or `id;cluster`. */
function parseJob(line: string): Job | undefined {
  const [, id, cluster] = /^(\d+)(?:;(.*))?$/.exec(line.trim()) ?? [];
  return id ? { id, where: cluster ? [`--clusters=${cluster}`] : [] } : undefined;
}

/** Gives a complaint if it fails. */
async function cancel({ id, where }: Job): Promise<string | undefined> {
  const { failed, stderr, shortMessage } = await execa('scancel', [...where, id], { reject: false });
  return failed ? `Job ${id} may still be running: ${stderr || shortMessage}` : undefined;
}

/** `sbatch --wait` may die before its job, and its exit code does not tell. Gives a complaint if the job is lost. */
async function follow(job: Job, { signal, delivered }: JobWatcher): Promise<string | undefined> {
  if (delivered()) return undefined;
  const query = [...job.where, `--jobs=${job.id}`, '--noheader', '--format=%F'];
  for (let seconds = 1; !signal.aborted; seconds = Math.min(2 * seconds, MAX_POLL_SECONDS)) {
    const { failed, stdout, stderr, shortMessage } = await execa('squeue', query, { reject: false });
    // Slurm forgets a job some minutes after its end.
    if (failed && !stderr?.includes('Invalid job id'))
      return `${stderr || shortMessage}\n${(await cancel(job)) ?? `Job ${job.id} could not be followed, and was cancelled.`}`;
    if (!stdout.split(/\s+/).includes(job.id)) break;
    // An abort only cuts the pause short.
    await sleep(1000 * seconds, undefined, { signal }).catch(() => undefined);
  }
  return undefined;
}

/** Submits a script, and waits for the end of its job. */
export async function runJob(script: string, options: string[], watcher: JobWatcher): Promise<JobEnd> {
  const { signal } = watcher;
  const args = [...options.flatMap(withoutQuiet), '--parsable', '--wait', script];
  // Detached, it outlives Ctrl-C and so can say when the cancelled tasks have ended.
  const sbatch = execa('sbatch', args, { stdin: 'ignore', detached: true, reject: false });
  let job: Job | undefined;
  const interrupt = async (): Promise<void> => {
    const complaint = job && (await cancel(job));
    if (!complaint) return;
    console.error(complaint);
    sbatch.kill();
  };
  signal.addEventListener('abort', interrupt);
  try {
    for await (const line of sbatch) {
      if (job) continue;
      job = parseJob(line);
      if (!job) continue;
      if (signal.aborted) await interrupt();
      watcher.onSubmit?.(job.id);
    }
    const { code, stderr, signal: killer } = await sbatch;
    if (code === 'ENOENT') return { complaints: ['sbatch is not on the PATH.'] };
    const complaints = [stderr, killer && `sbatch was killed by ${killer}.`, job && (await follow(job, watcher))];
    return { id: job?.id, complaints: complaints.flatMap((complaint) => complaint || []) };
  } finally {
    signal.removeEventListener('abort', interrupt);
  }
}
