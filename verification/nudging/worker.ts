// The entry point of a worker thread that also gives a suite its rows, and runs the parts of built-in checks.
import type { Case } from './case/case.js';
import solveJob from './case/worker.js';
import type { Outcome } from '../core/results.js';
import { type Job, type PartJob, type Reply, replyWith } from '../runner/jobs.js';
import { planParts } from '../runner/plan.js';
import { rowsOf } from './theorems/views.js';

async function runPart({ id, full, seed }: PartJob): Promise<Outcome> {
  const { CODED_CHECKS } = await import('./checks/coded.js');
  const { solveCase } = await import('./case/solve.js');
  const planned = planParts(CODED_CHECKS, full).find((entry) => entry.id === id);
  if (!planned) throw new Error(`${id} is not a built-in part, so it cannot run on a worker thread.`);
  return planned.part.run({ seed, solve: async (flowCase) => solveCase(flowCase as Case) });
}

export default function work(job: Job): Promise<Reply> {
  if (job.kind === 'follow') return replyWith(() => rowsOf(job.view, job.flowCase as Case));
  return job.kind === 'part' ? replyWith(() => runPart(job)) : solveJob(job);
}
