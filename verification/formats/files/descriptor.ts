// Open files, of which the system allows only so many. A long series may name more than that.
import { closeSync, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { InputError } from '../../core/errors.js';

/** So many of the newest stay open, and so can be read after they are deleted. */
export const MOST_OPEN = 256;

/** The oldest comes first. */
const opened = new Set<Descriptor>();

const MOST_UNCOLLECTED_BYTES = 2 ** 28;
let uncollectedBytes = 0;

/** A deleted file fills the disk until the collector closes it, and the collector heeds only memory. So it is called. */
export function closeUnused(): void {
  if (uncollectedBytes < MOST_UNCOLLECTED_BYTES) return;
  uncollectedBytes = 0;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

/** A file as it was when first opened. While its path still leads to it, it may be closed and opened again. */
export class Descriptor {
  private file?: number;
  private readonly path: string;

  constructor(
    path: string,
    private readonly first: Stats,
    private readonly source: string,
  ) {
    this.path = resolve(path);
    uncollectedBytes += first.size;
  }

  private isSame(now?: Stats): boolean {
    return (['ino', 'size', 'mtimeMs'] as const).every((key) => now?.[key] === this.first[key]);
  }

  private canReopen(): boolean {
    try {
      return this.isSame(statSync(this.path));
    } catch {
      return false;
    }
  }

  /** It holds until another file is opened. */
  number(): number {
    if (this.file !== undefined) return this.file;
    if (opened.size === MOST_OPEN) {
      const [oldest] = opened;
      opened.delete(oldest);
      if (oldest.canReopen()) oldest.close();
    }
    try {
      this.file = openSync(this.path, 'r');
    } catch (error) {
      throw new InputError(`${this.source}: cannot be read (${(error as Error).message})`);
    }
    opened.add(this);
    return this.file;
  }

  /** Parts that were read before and after a change would be of two results. */
  refuseChanged(): void {
    if (!this.isSame(fstatSync(this.number())))
      throw new InputError(`${this.source}: was changed while it was being read`);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    opened.delete(this);
  }
}
