// What crosses between the pool and a worker thread.
import type { MessagePort } from 'node:worker_threads';

/** Functions cannot cross to a thread, so a part is looked up there by its id. */
export interface PartJob {
  id: string;
  full: boolean;
  seed: number;
}

export type Job =
  | { kind: 'solve' | 'detail'; flowCase: object; news?: MessagePort }
  | { kind: 'follow'; view: string; flowCase: object }
  | ({ kind: 'part' } & PartJob);

/** An error crosses as plain data, because cloning it would drop its name. */
export type Reply = { value: unknown } | { error: { name: string; message: string; stack?: string } };

export async function replyWith(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { value: await work() };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name, message, stack } };
  }
}
