import type { Subject } from '../runner/session.js';
import { NUDGING } from './case/source.js';
import { BUILT_IN_CHECKS } from './checks/index.js';

/** What `verify` runs without a suite. */
export const PAPER: Subject = { checks: BUILT_IN_CHECKS, worker: NUDGING.worker };
