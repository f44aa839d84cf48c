import type { Claim, Demands, Outcome } from './results.js';

/** The numbers that `nudgecheck run --json` prints, by name. */
export type Measurements = Record<string, number>;

export interface Context {
  seed: number;
  /** Solves a case. Equal cases are solved once in a run, whichever parts ask for them. */
  solve(flowCase: object): Promise<Measurements>;
}

/** The unit of scheduling, sharding and failure. */
export interface Part {
  /** The piece after the slash in `check/part`. Empty for the only part of a check. */
  name: string;
  title: string;
  /** Rough seconds on one core. It only balances workers and shards. */
  cost: number;
  /** Set when `run` computes for itself instead of awaiting `solve`; it then runs on a worker thread. */
  computes?: boolean;
  demands?(): Demands;
  run(context: Context): Outcome | Promise<Outcome>;
}

/** One claim. It is defined once, and runs under `nudgecheck verify` and under vitest. */
export interface Check extends Claim {
  /** It compares with stored solver output, which a new solver would not have. */
  usesStoredOutput?: boolean;
  /** What a failure usually means, for outcomes that bring no hint of their own. */
  hint?: string;
  parts(options: { full: boolean }): Part[];
}
