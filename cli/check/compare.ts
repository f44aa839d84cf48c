import type { Command } from 'commander';
import { readOptions } from '../../verification/check/run-schema.js';
import { compareOptions } from '../../verification/compare/options.js';
import { pick } from '../../verification/core/options.js';
import { writeEvidence } from './evidence.js';
import { withFlags } from './flags.js';
import { checkFiles, finish, type OutputFlags, tell, withOutput } from './judging.js';

export function compare(command: Command): void {
  command.argument('<actual>', 'the new result, or - for standard input');
  command.argument('<golden>', 'the result that it should equal');
  withFlags(command, compareOptions, readOptions);
  withOutput(command, 'the tables, pictures of what differs, and a difference of fields as VTU');
  command.action(async (actual: string, file: string, flags: OutputFlags) => {
    const keys = { ...pick(readOptions, flags), golden: { ...pick(compareOptions, flags), file } };
    const { outcome, facts, illustrate, runs } = checkFiles(keys, [actual], file);
    tell(runs[0].mesh ?? runs[0].values);
    if (flags.out !== undefined) await writeEvidence({ ...outcome, ...illustrate() }, flags.out, [actual, file]);
    finish(outcome, facts(), flags);
  });
}
