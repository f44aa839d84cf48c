// The options with which a user states how a file is to be read.
import { type Command, InvalidArgumentError } from 'commander';

/** Gathers "NAME=PATTERN". The pattern may itself hold an equals sign. */
function pattern(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const split = text.indexOf('=');
  const name = text.slice(0, Math.max(split, 0)).trim();
  if (name === '') throw new InvalidArgumentError("Give NAME=PATTERN, as in 'error=L2 norm: {}'.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`"${name}" has a pattern already.`);
  return { ...earlier, [name]: text.slice(split + 1) };
}

function tableNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number. The first table is 1.');
  return Number(text);
}

export function withReadOptions(command: Command): Command {
  return command
    .option(
      '--extract <name=pattern>',
      'take a column from a log; {} in the pattern is the number; may be repeated',
      pattern,
    )
    .option('--table <n>', 'which of several tables in a file, counted from 1', tableNumber);
}
