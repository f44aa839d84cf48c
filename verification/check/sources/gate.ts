/** Lets tasks run side by side, except those that need the folder to themselves. They enter in the order they ask. */
export class Gate {
  private barrier: Promise<unknown> = Promise.resolve();
  private sinceBarrier: Promise<unknown>[] = [];

  shared<T>(task: () => Promise<T>): Promise<T> {
    const result = this.barrier.then(task);
    this.sinceBarrier.push(ended(result));
    return result;
  }

  exclusive<T>(task: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.barrier, ...this.sinceBarrier.splice(0)]).then(task);
    this.barrier = ended(result);
    return result;
  }
}

/** Holds on to no result. */
function ended(task: Promise<unknown>): Promise<void> {
  return Promise.allSettled([task]).then(() => {});
}
