// What `order`, `gci` and `compare` share on the command line.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseEitherWay } from '../../verification/formats/files/number.js';

export function finiteNumber(text: string): number {
  const value = parseEitherWay(text.trim());
  if (value === undefined || !Number.isFinite(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function nonNegative(text: string): number {
  if (finiteNumber(text) < 0) throw new InvalidArgumentError('It must be 0 or more.');
  return finiteNumber(text);
}

function dimension(text: string): number {
  if (!/^[1-9]$/.test(text)) throw new InvalidArgumentError('It must be a whole number, such as 1, 2 or 3.');
  return Number(text);
}

export function withColumnOptions(command: Command, judged: string): Command {
  return command
    .option('--x <column>', 'the column of step sizes or counts, by name or number')
    .option('--y <column>', `the column of ${judged}, by name or number`)
    .option('--dimension <d>', 'a count stands for the step count^(-1/d) (default: 1)', dimension)
    .addOption(new Option('--x-is <kind>', 'overrides how the x column is read').choices(['size', 'count']));
}
