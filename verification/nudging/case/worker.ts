// The entry point of a worker thread that solves cases.
import { listening } from '../../../solver/flow/news.js';
import { builtModule } from '../../core/package-root.js';
import { type Job, type Reply, replyWith } from '../../runner/jobs.js';
import type { Case } from './case.js';

export const CASE_WORKER = builtModule('verification/nudging/case/worker.js');

export default function work(job: Job): Promise<Reply> {
  return replyWith(async () => {
    if (job.kind === 'part' || job.kind === 'follow') throw new Error('This worker thread only solves cases.');
    const solve =
      job.kind === 'detail' ? (await import('./detail.js')).solveCaseInDetail : (await import('./solve.js')).solveCase;
    return listening(job.news?.postMessage.bind(job.news), () => solve(job.flowCase as Case));
  });
}
