import type { Command } from 'commander';
import { withSensitivity } from '../shared/sensitivity.js';
import { collectIds, parseJobs, parseSeed } from '../shared/options.js';

const actions = (): Promise<typeof import('./action.js')> => import('./action.js');

const withStore = (command: Command): Command =>
  command.option('--store <dir>', 'the folder of recorded runs', 'nudgecheck-history');

const withTrial = (command: Command): Command =>
  command
    .argument('[suite]', "a suite file in the repository (default: each commit's own built-in checks)")
    .option('--full', 'run the long forms of the built-in checks', false)
    .option('--seed <s>', 'the seed of the random cases, the same for every commit', parseSeed, 1)
    .option('--jobs <n>', 'how many solves or commands run at once (default: one for each core)', parseJobs);

export function historyCommand(program: Command): void {
  const history = program.command('history').description('follow verdicts and numbers from commit to commit');

  withStore(history.command('record'))
    .description('add finished runs to the store')
    .argument('<dir...>', 'the --out folder of each run')
    .action(async (folders, options) => (await actions()).record(folders, options));

  withStore(withTrial(history.command('run').argument('<range>', 'commits, such as v1.0..HEAD')))
    .description('verify each commit of a range that the store lacks, in a temporary worktree')
    .option('--only <id...>', 'run these checks or parts alone', collectIds)
    .option('--retry', 'try the commits that were skipped before again')
    .action(async (range, suite, options) => (await actions()).run(range, suite, options));

  withStore(withSensitivity(history.command('report')))
    .description('plot every number over the commits, and mark steps, drift and regressions')
    .option('--out <dir>', 'where history.html goes', 'nudgecheck-out')
    .option('--json', 'print the events and every series as JSON')
    .action(async (options) => (await actions()).report(options));

  const bisect = history.command('bisect');
  withTrial(
    bisect.argument('<good>', 'a commit where the check holds').argument('<bad>', 'a later one where it does not'),
  )
    .description('find the first bad commit with git bisect, in a temporary worktree')
    .requiredOption('--only <id...>', 'the check or part that regressed', collectIds)
    .action(async (good, bad, suite, options) => (await actions()).search(good, bad, suite, options));
}
