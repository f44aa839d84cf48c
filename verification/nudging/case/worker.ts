// The entry point of a worker thread that solves cases.
import { builtModule } from '../../core/package-root.js';
import { type Job, type Reply, replyWith } from '../../runner/jobs.js';
import type { Case } from './case.js';

export const CASE_WORKER = builtModule('verification/nudging/case/worker.js');

export default function work(job: Job): Promise<Reply> {
  return replyWith(async () => {
    if (job.kind === 'part' || job.kind === 'follow') throw new Error('This worker thread only solves cases.');
    if (job.kind === 'detail') return (await import('./detail.js')).solveCaseInDetail(job.flowCase as Case);
    return (await import('./solve.js')).solveCase(job.flowCase as Case);
  });
}
