import type { Box } from '../../fields/sites.js';
import type { Evidence } from '../evidence.js';

export interface Finding {
  cause:
    | 'none'
    | 'output'
    | 'solver'
    | 'initial'
    | 'term'
    | 'extra-term'
    | 'region'
    | 'boundary'
    | 'time'
    | 'scheme'
    | 'unknown';
  /** What the data show, and what to look for in the code. */
  summary: string;
  /** The terms that may be wrong, counted from 0. −1 is the forcing. */
  suspects?: number[];
  /** Such as "x = 1". */
  boundary?: string;
  /** The box in which the equation fails. */
  region?: Box;
}

/** It finds its own cause, or `unknown` where another fits as well, or nothing. */
export type Rule = (evidence: Evidence) => Finding | undefined;

/** A wrong cause is worse than none. `run` is what would tell the two apart. */
export const undecided = (one: string, other: string, run: string): Finding => ({
  cause: 'unknown',
  summary: `Two causes fit about equally: ${one}, or ${other}. To tell them apart, ${run}.`,
});
