import type { Command } from 'commander';
import { DEFAULT_SENSITIVITY } from '../../verification/judge/change.js';
import { nonNegative } from './options.js';

/** The options that say how far a number must go to have moved. */
export const withSensitivity = (command: Command): Command =>
  command
    .option('--rtol <r>', 'a relative change up to this is no move', nonNegative, DEFAULT_SENSITIVITY.rtol)
    .option('--floor <f>', 'numbers under this are round-off', nonNegative, DEFAULT_SENSITIVITY.floor);
