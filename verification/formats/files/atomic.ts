import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';

/**
 * Writes a file so that, killed at any moment, it leaves the old content or the new. Creates missing folders.
 * write-file-atomic overlooks a short write, as on a full disk, and would put part of a file in place of the old one.
 */
export function writeAtomically(path: string, content: string | Uint8Array | Generator<Uint8Array>): void {
  const draft = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString('hex')}.tmp`);
  let drafted = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(draft, 'wx');
    drafted = true;
    try {
      const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
      for (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    if (drafted) rmSync(draft, { force: true });
    throw new InputError(`${path}: cannot be written (${(error as Error).message})`);
  }
}
