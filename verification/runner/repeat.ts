import { LAUNCHER } from '../core/package-root.js';

/** All that decides what a part finds. */
export interface Invocation {
  /** As the user named it. Absent for the built-in checks. */
  suite?: string;
  /** Each `name=value` of `--set`. */
  set?: string[];
  seed: number;
  full: boolean;
}

/** Words as a POSIX shell reads them back. */
export function shellLine(words: string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');
}

export function verifyArguments({ suite, set = [], seed, full }: Invocation, only: string[] = []): string[] {
  return [
    'verify',
    ...(suite === undefined ? [] : [suite]),
    ...set.flatMap((assignment) => ['--set', assignment]),
    ...(only.length > 0 ? ['--only', ...only] : []),
    ...(full ? ['--full'] : []),
    ...['--seed', String(seed)],
  ];
}

/** The command that runs one check or part again. */
export function repeatCommand(id: string, run: Invocation): string {
  return shellLine([...LAUNCHER, ...verifyArguments(run, [id])]);
}
