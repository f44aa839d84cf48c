import { builtModule } from '../core/package-root.js';
import type { Subject } from '../runner/session.js';
import { BUILT_IN_CHECKS } from './checks/index.js';

/** What `verify` runs without a suite. */
export const PAPER: Subject = { checks: BUILT_IN_CHECKS, worker: builtModule('verification/nudging/worker.js') };
