import type { Command } from 'commander';
import type { Sensitivity } from '../../verification/judge/change.js';
import { withSensitivity } from '../shared/sensitivity.js';

type Options = Sensitivity & { strict?: boolean; json?: boolean };

async function diff(before: string, after: string, options: Options): Promise<void> {
  const [{ formatJson, readResults }, { diffResults }, { renderDiff }] = await Promise.all([
    import('../../verification/formats/results/file.js'),
    import('../../verification/history/diff.js'),
    import('../../reports/history/diff.js'),
  ]);
  const found = diffResults(readResults(before), readResults(after), options);
  process.stdout.write(options.json ? formatJson(found) : renderDiff(found));
  process.exitCode = found.regression ? 1 : 0;
}

export function diffCommand(program: Command): void {
  withSensitivity(program.command('diff'))
    .description('compare two results: verdicts, checks, values and margins; exit 1 on a regression')
    .argument('<old>', 'the --out folder of the earlier run, or its results.json')
    .argument('<new>', 'the same of the later run')
    .option('--strict', 'count a value that moved as a regression too')
    .option('--json', 'print JSON instead of Markdown')
    .action(diff);
}
