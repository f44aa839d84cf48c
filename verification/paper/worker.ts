// The entry point of a worker thread.
import type { Case } from '../core/case.js';
import type { Outcome } from '../core/results.js';

/** Functions cannot cross to a thread, so a built-in part is looked up there by its id. */
export interface PartJob {
  id: string;
  full: boolean;
  seed: number;
}

export type Job = { kind: 'solve' | 'detail'; flowCase: Case } | ({ kind: 'part' } & PartJob);

/** An error crosses as plain data, because cloning it would drop its name. */
export type Reply = { value: unknown } | { error: { name: string; message: string; stack?: string } };

async function runPart({ id, full, seed }: PartJob): Promise<Outcome> {
  const [{ BUILT_IN_CHECKS }, { planParts }, { solveCase }] = await Promise.all([
    import('./checks/index.js'),
    import('../runner/plan.js'),
    import('../case/solve.js'),
  ]);
  const planned = planParts(BUILT_IN_CHECKS, full).find((entry) => entry.id === id);
  if (!planned) throw new Error(`${id} is not a built-in part, so it cannot run on a worker thread.`);
  return planned.part.run({ seed, solve: async (flowCase) => solveCase(flowCase) });
}

export default async function work(job: Job): Promise<Reply> {
  try {
    if (job.kind === 'part') return { value: await runPart(job) };
    if (job.kind === 'solve') return { value: (await import('../case/solve.js')).solveCase(job.flowCase) };
    return { value: (await import('../case/detail.js')).solveCaseInDetail(job.flowCase) };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name, message, stack } };
  }
}
