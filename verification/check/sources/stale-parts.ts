// A result may name further files. Those that hold its values must come from the same run.
import { randomBytes } from 'node:crypto';
import { existsSync, lstatSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Dataset, hasMesh, type Mesh, type Series, snapshotsOf } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { RunError } from '../../core/failure.js';
import { readDataset } from '../../formats/read.js';

/** The coarsest file systems count in steps of two seconds. */
const TICK_MS = 2100;

/** When a file last changed. Unlike the time of modification, `cp -p` and `tar` cannot set this back. */
export const changedAt = (path: string): number => Math.max(statSync(path).ctimeMs, lstatSync(path).ctimeMs);

/** A time after every change so far and before any to come, by the clock of the file system, which may not be ours. */
export async function nextTick(folder: string): Promise<number> {
  if (!existsSync(folder)) return nextTick(dirname(folder));
  const probe = join(folder, `.nudgecheck.${randomBytes(6).toString('hex')}.tmp`);
  const now = (): number => {
    writeFileSync(probe, '');
    const time = changedAt(probe);
    rmSync(probe);
    return time;
  };
  try {
    const first = now();
    for (let waited = 0; now() === first && waited < TICK_MS; waited += waited + 1) await delay(waited + 1);
    return now();
  } catch {
    return Date.now(); // The run may write only further down.
  }
}

function isBareMesh(path: string): boolean {
  try {
    const data = readDataset(path);
    return data.kind === 'mesh' && data.columns.length === 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A file from before `start` may give points and cells, as a mesh that is an input does, but no values. */
export function refuseStaleParts(data: Dataset, start: number, atAllTimes: boolean): void {
  if (!hasMesh(data) || !data.companions?.length) return;
  const home = dirname(data.path ?? '.');
  const check = ({ companions = [], gridFiles = [] }: Mesh | Series): void => {
    const stale = companions.find((path) => changedAt(path) < start && !gridFiles.includes(path) && !isBareMesh(path));
    if (stale)
      throw new RunError(
        `${data.source} takes values from ${relative(home, stale)}, which this run did not write. ` +
          'If that file is an input, let the command touch it.',
      );
  };
  check(data);
  if (atAllTimes) for (const { read } of snapshotsOf(data)) check(read());
}
