import type { Context, Measurements } from '../core/check.js';
import type { Outcome, PartResult } from '../core/results.js';
import { failOnNaN, failureOutcome } from '../core/failure.js';
import { costliestFirst, type PlannedPart } from './plan.js';
import { Pool } from './pool.js';
import { repeatCommand, type Invocation } from './repeat.js';

/** What a part on the main thread is given. Suites need more than the built-in checks do. */
export interface RunContext extends Context {
  jobs: number;
  /** Aborted when the run is interrupted. */
  signal: AbortSignal;
  /** Where the folders of a suite's runs are made, if they are to be kept. */
  keep?: string;
  solve(flowCase: object, timeout?: number): Promise<Measurements>;
  /** The rows of a case at each time level. */
  follow(view: string, flowCase: object, timeout?: number): Promise<readonly object[]>;
  /** Runs a task as one of the `jobs` that may work at once. */
  inSlot<T>(task: () => Promise<T>): Promise<T>;
}

export interface RunOptions extends Invocation {
  subject: { worker?: URL };
  jobs?: number;
  keep?: string;
  signal?: AbortSignal;
  onResult?(result: PartResult): void;
}

/** Far past any honest run: it only ends a hang. It is the same for all, so that solves can be shared. */
const TIME_LIMIT = { quick: 1800, full: 4 * 3600 };

export function partResult(
  { id, check, part }: PlannedPart,
  outcome: Outcome,
  run: Invocation,
  seconds = 0,
): PartResult {
  const hint = outcome.hint ?? (outcome.verdict === 'fail' && outcome.measures.length > 0 ? check.hint : undefined);
  const command = repeatCommand(id, run);
  const demands = part.demands?.() ?? { settings: {} };
  return {
    id,
    title: part.title,
    ...outcome,
    ...(hint && { hint }),
    ...demands,
    command,
    seconds: Number(seconds.toFixed(3)),
  };
}

async function runPart(
  planned: PlannedPart,
  pool: Pool,
  options: RunOptions,
  signal: AbortSignal,
): Promise<PartResult> {
  const { seed, full } = options;
  let seconds = 0;
  const work = {
    priority: planned.part.cost,
    timeout: full ? TIME_LIMIT.full : TIME_LIMIT.quick,
    onSeconds: (spent: number) => void (seconds += spent),
  };
  const solveErrors: Promise<unknown>[] = [];
  const context: RunContext = {
    seed,
    signal,
    jobs: pool.jobs,
    keep: options.keep,
    solve(flowCase, timeout = work.timeout) {
      const solve = pool.solve(flowCase, { ...work, timeout });
      solveErrors.push(solve.then(() => undefined).catch((error) => error));
      return solve;
    },
    follow: (view, flowCase, timeout = work.timeout) => pool.follow(view, flowCase, { ...work, timeout }),
    async inSlot(task) {
      const { value } = await pool.slots.use(work.priority, () => {
        const started = performance.now();
        return task().finally(() => work.onSeconds((performance.now() - started) / 1000));
      });
      return value;
    },
  };
  try {
    const { id, part } = planned;
    const outcome = await (part.computes ? pool.runPart({ id, full, seed }, work) : part.run(context));
    return partResult(planned, failOnNaN(outcome), options, seconds);
  } catch (error) {
    // Which of several solves fails soonest depends on the number of jobs; which was asked for first does not.
    const errors = await Promise.all(solveErrors);
    return partResult(planned, failureOutcome(errors.includes(error) ? errors.find(Boolean) : error), options, seconds);
  }
}

/** The results of the parts that finished, which is all of them unless the signal aborts. */
export async function runParts(plan: PlannedPart[], options: RunOptions): Promise<PartResult[]> {
  const { signal = new AbortController().signal } = options;
  if (signal.aborted) return [];
  const pool = new Pool(options.subject.worker, options.jobs);
  const finished: PartResult[] = [];
  const stop = (): Promise<void> => pool.close();
  signal.addEventListener('abort', stop);
  try {
    // After an abort all work fails at once. Those failures are the interruption's, so they are not recorded.
    await Promise.all(
      costliestFirst(plan).map(async (planned) => {
        const result = await runPart(planned, pool, options, signal);
        if (signal.aborted) return;
        finished.push(result);
        options.onResult?.(result);
      }),
    );
  } finally {
    signal.removeEventListener('abort', stop);
    await stop();
  }
  return finished;
}
