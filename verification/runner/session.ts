import type { Check } from '../core/check.js';
import type { Outcome, PartResult, Provenance, Results } from '../core/results.js';
import { assemble } from './assemble.js';
import { failureOutcome } from '../core/failure.js';
import { planParts, shardOf, type PlannedPart } from './plan.js';
import { defaultSeed, originOf } from './provenance.js';
import type { Invocation } from './repeat.js';
import { selectParts } from './select.js';

export interface Request {
  suite?: string;
  /** The overrides with which the suite was loaded. */
  set?: string[];
  full?: boolean;
  only?: string[];
  seed?: number;
  shard?: { index: number; count: number };
}

/** The checks of a suite, or the built-in ones. */
export interface Subject {
  checks: Check[];
  /** The entry point of the threads that solve for them. */
  worker?: URL;
  /** Tells this suite from another. */
  digest?: string;
  setup?(signal: AbortSignal): Promise<void>;
  /** Paths that the suite names for purposes other than golden data. */
  mentioned?: string[];
}

/** One run of `verify`, validated and planned. Nothing has run yet. */
export interface Session extends Invocation {
  subject: Subject;
  plan: PlannedPart[];
  provenance: Provenance;
}

export function openSession(subject: Subject, { suite, set, full = false, only, shard, seed }: Request): Session {
  const whole = selectParts(planParts(subject.checks, full), only, only && planParts(subject.checks, !full));
  const origin = originOf(suite);
  seed ??= defaultSeed(origin, shard !== undefined);
  const provenance: Provenance = {
    ...origin,
    ...(suite !== undefined && { suite: { path: suite, digest: subject.digest ?? '' } }),
    ...(set && { set }),
    seed,
    full,
    ...(only && { only }),
    ...(shard && { shard: { ...shard, plan: whole.map(({ id }) => id) } }),
    startedAt: new Date().toISOString(),
    seconds: 0,
    node: process.version,
    platform: `${process.platform}-${process.arch}`,
  };
  return { suite, set, seed, full, subject, provenance, plan: shard ? shardOf(whole, shard) : whole };
}

/** Gives an outcome only if the setup fails. */
export async function runSetup({ subject }: Session, signal: AbortSignal): Promise<Outcome | undefined> {
  try {
    await subject.setup?.(signal);
    return undefined;
  } catch (error) {
    const outcome = failureOutcome(error);
    return { ...outcome, summary: `The setup failed: ${outcome.summary}` };
  }
}

export function closeSession({ plan, provenance }: Session, finished: PartResult[]): Results {
  return assemble(plan, finished, { ...provenance, seconds: (Date.now() - Date.parse(provenance.startedAt)) / 1000 });
}
