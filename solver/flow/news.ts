// What a solve tells of itself on the way. It is synchronous, so one listener at a time hears all that happens within it.

export type News =
  /** A twin's spin-up has the steps up to 0. `share` is that of the whole march. */
  | { kind: 'step'; step: number; first: number; last: number; share: number }
  /** Continuation tries the point `s` of a path from 0 to 1. */
  | { kind: 'path'; s: number }
  /** A step towards a steady state, and its relative size. */
  | { kind: 'newton'; step: number; change: number }
  /** `ripple` is the oscillation's size, relative to the flow's. */
  | { kind: 'unstable'; flow: 'model' | 'truth'; step: number; time: number; ripple: number };

let listener: ((news: News) => void) | undefined;

export const isHeard = (): boolean => listener !== undefined;
export const tell = (news: News): void => listener?.(news);

export function listening<T>(hear: ((news: News) => void) | undefined, work: () => T): T {
  const outer = listener;
  listener = hear;
  try {
    return work();
  } finally {
    listener = outer;
  }
}
