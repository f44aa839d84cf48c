import type { Outcome } from '../../verification/core/results.js';

/** Shows where a result is wrong. `files` are made only if they are to be written. */
export interface Illustration extends Pick<Outcome, 'tables' | 'plots'> {
  files?: Record<string, () => string>;
}
