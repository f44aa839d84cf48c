import type { Command } from 'commander';
import type { DiffOptions } from './action.js';
import { withSensitivity } from '../shared/sensitivity.js';

export function diffCommand(program: Command): void {
  withSensitivity(program.command('diff'))
    .description('compare two results: verdicts, checks, values and margins; exit 1 on a regression')
    .argument('<old>', 'the --out folder of the earlier run, or its results.json')
    .argument('<new>', 'the same of the later run')
    .option('--strict', 'count a value that moved as a regression too')
    .option('--json', 'print JSON instead of Markdown')
    .action(async (before: string, after: string, options: DiffOptions) =>
      (await import('./action.js')).diff(before, after, options),
    );
}
