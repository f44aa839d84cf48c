import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Measurements } from '../core/check.js';
import type { Outcome } from '../core/results.js';
import { RunError } from '../core/failure.js';
import { Slots, type Timed } from './slots.js';
import type { Job, PartJob, Reply } from './jobs.js';

export interface WorkOptions {
  /** Higher starts sooner. */
  priority?: number;
  /** Seconds from the start of the work. There is no limit by default. */
  timeout?: number;
  /** Told how long the work took, even if it was done for another caller. */
  onSeconds?(seconds: number): void;
  /** Hears what the worker tells on the way, all of it before the result. Such work is shared with no other caller. */
  onNews?(news: unknown): void;
}

/** The same text for equal data, whatever the order of its keys. */
export function canonicalJson(data: unknown): string {
  return JSON.stringify(data, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** Worker threads, started as they are needed. Call `close` when done. */
export class Pool {
  readonly slots: Slots;
  private readonly threads: Piscina<Job, Reply>;
  private readonly solves = new Map<string, Promise<Timed<unknown>>>();
  private closed = false;

  constructor(
    worker: URL | undefined,
    readonly jobs = availableParallelism(),
  ) {
    this.slots = new Slots(jobs);
    this.threads = new Piscina({ filename: worker?.href, minThreads: 0, maxThreads: jobs, idleTimeout: Infinity });
    // A thread that dies rejects its own task. This event is for one that had none, and harms nobody.
    this.threads.on('error', () => {});
  }

  solve(flowCase: object, options: WorkOptions = {}): Promise<Measurements> {
    return this.once<Measurements>({ kind: 'solve', flowCase }, options).then((measurements) => ({ ...measurements }));
  }

  /** A row for each time level. The worker knows the views. */
  follow(view: string, flowCase: object, options: WorkOptions = {}): Promise<readonly object[]> {
    return this.once({ kind: 'follow', view, flowCase }, options);
  }

  /** The worker decides what the detail is. */
  solveInDetail<Detail>(flowCase: object, options: WorkOptions = {}): Promise<Detail> {
    return unwrap(this.submit({ kind: 'detail', flowCase }, options), options);
  }

  runPart(part: PartJob, options: WorkOptions = {}): Promise<Outcome> {
    return unwrap(this.submit({ kind: 'part', ...part }, options), options);
  }

  /** Ends all work at once. Whatever is unfinished rejects. */
  async close(): Promise<void> {
    this.closed = true;
    await this.threads.destroy();
  }

  /** Equal cases are solved once. */
  private once<T>(job: Job, options: WorkOptions): Promise<T> {
    if (options.onNews) return unwrap(this.submit(job, options), options);
    const key = canonicalJson([job, options.timeout]);
    const solve = this.solves.get(key) ?? this.submit(structuredClone(job), options);
    this.solves.set(key, solve);
    return unwrap(solve, options);
  }

  private submit(job: Job, { priority = 0, timeout, onNews }: WorkOptions): Promise<Timed<unknown>> {
    return this.slots.use(priority, async () => {
      if (this.closed) throw new RunError('The run was stopped.');
      const signal = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(timeout * 1000));
      const reply = await this.run(job, signal, onNews).catch((error: Error) => {
        if (signal?.aborted) throw new RunError(`It was stopped at its time limit of ${timeout} s.`, undefined, true);
        throw new RunError(`Its worker thread died: ${error.message}`);
      });
      if ('error' in reply) throw Object.assign(new Error(reply.error.message), reply.error);
      return reply.value;
    });
  }

  private async run(job: Job, signal?: AbortSignal, onNews?: WorkOptions['onNews']): Promise<Reply> {
    if (!onNews) return this.threads.run(job, { signal });
    const { port1: heard, port2: news } = new MessageChannel();
    heard.on('message', onNews);
    try {
      return await this.threads.run({ ...job, news } as Job, { signal, transferList: [news] as never });
    } finally {
      for (let late; (late = receiveMessageOnPort(heard));) onNews(late.message);
      heard.close();
    }
  }
}

async function unwrap<T>(work: Promise<Timed<unknown>>, { onSeconds }: WorkOptions): Promise<T> {
  const { value, seconds } = await work;
  onSeconds?.(seconds);
  return value as T;
}
