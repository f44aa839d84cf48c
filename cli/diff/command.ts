import type { Command } from 'commander';
import type { DiffOptions } from './action.js';
import { collectIds, parseJobs, parseSeed } from '../shared/options.js';
import { withSensitivity } from '../shared/sensitivity.js';

export function diffCommand(program: Command): void {
  withSensitivity(program.command('diff'))
    .description('compare two versions: weakened checks, golden files, verdicts and values; exit 1 on a regression')
    .argument('<old>', 'the --out folder of the earlier run, its results.json, or with --suite a git revision')
    .argument('[new]', 'the same of the later one (default with --suite: the working tree)')
    .option('--suite <file>', 'run this suite on each revision, in a temporary worktree')
    .option('--store <dir>', 'the folder of recorded runs, which spare running a revision', 'nudgecheck-history')
    .option(
      '--seed <s>',
      'the seed of both sides (default: that of a results folder or a stored run, or else 1)',
      parseSeed,
    )
    .option('--full', 'run the long forms of the checks')
    .option('--only <id...>', 'run these checks or parts alone', collectIds)
    .option('--jobs <n>', 'how many solves or commands run at once (default: one for each core)', parseJobs)
    .option('--strict', 'count a moved value, a weakened check or a rewritten golden file as a regression too')
    .option('--json', 'print JSON instead of Markdown')
    .action(async (before: string, after: string | undefined, options: DiffOptions) =>
      (await import('./action.js')).diff(before, after, options),
    );
}
