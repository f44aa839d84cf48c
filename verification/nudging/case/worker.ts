// The entry point of a worker thread that solves cases.
import { builtModule } from '../../core/package-root.js';
import { type Job, type Reply, replyWith } from '../../runner/jobs.js';
import type { Case } from './case.js';

export const CASE_WORKER = builtModule('verification/nudging/case/worker.js');

export default function work(job: Job): Promise<Reply> {
  return replyWith(async () => {
    if (job.kind === 'part') throw new Error(`${job.id} is not a built-in part, so it cannot run on a worker thread.`);
    if (job.kind === 'detail') return (await import('./detail.js')).solveCaseInDetail(job.flowCase as Case);
    if (job.kind === 'follow') return (await import('./history.js')).historyOf(job.flowCase as Case);
    return (await import('./solve.js')).solveCase(job.flowCase as Case);
  });
}
