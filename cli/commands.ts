import type { Command } from 'commander';
import { boundsCommand } from './bounds/command.js';
import { compareCommand } from './compare/command.js';
import { diagnoseCommand } from './diagnose/command.js';
import { diffCommand } from './diff/command.js';
import { fieldCommand } from './field/command.js';
import { gciCommand } from './gci/command.js';
import { goldenCommand } from './golden/command.js';
import { initCommand } from './init/command.js';
import { historyCommand } from './history/command.js';
import { mergeCommand } from './merge/command.js';
import { mmsCommand } from './mms/command.js';
import { orderCommand } from './order/command.js';
import { runCommand } from './run/command.js';
import { verifyCommand } from './verify/command.js';

/** Each entry declares a command. Its action imports the work on demand, which keeps `--help` instant. */
export const COMMANDS: ((program: Command) => void)[] = [
  verifyCommand,
  runCommand,
  boundsCommand,
  orderCommand,
  gciCommand,
  compareCommand,
  fieldCommand,
  diagnoseCommand,
  mmsCommand,
  initCommand,
  goldenCommand,
  mergeCommand,
  diffCommand,
  historyCommand,
];
