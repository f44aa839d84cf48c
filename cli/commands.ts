import type { Command } from 'commander';
import { boundsCommand } from './bounds/command.js';
import { compareCommand, diagnoseCommand, fieldCommand, gciCommand, orderCommand } from './check/command.js';
import { diffCommand } from './diff/command.js';
import { goldenCommand } from './golden/command.js';
import { initCommand } from './init/command.js';
import { historyCommand } from './history/command.js';
import { mergeCommand } from './merge/command.js';
import { mmsCommand } from './mms/command.js';
import { runCommand } from './run/command.js';
import { verifyCommand } from './verify/command.js';

/** The commands under their headings in `--help`. An action imports its work on demand, which keeps the help instant. */
export const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  'Judge files that a solver wrote:': [orderCommand, gciCommand, compareCommand, fieldCommand, diagnoseCommand],
  'Set up and run a suite of checks:': [initCommand, mmsCommand, verifyCommand, goldenCommand, mergeCommand],
  'See what changed between runs:': [diffCommand, historyCommand],
  'Study nudging with the built-in solver:': [runCommand, boundsCommand],
};
