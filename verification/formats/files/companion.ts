// The files that a file names: its pieces, its times and its heavy data.
import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Origin } from './reader.js';

/** Only a plain local file will do: no address, network share, device or pipe. */
export function companionOf({ source, path }: Origin, written: string): Required<Origin> {
  const refuse = (cause: string): never => {
    throw new InputError(`${source}: names "${written.slice(0, 200)}", ${cause}`);
  };
  // Programs on Windows write backslashes.
  const name = written.trim().replaceAll('\\', '/');
  if (/^[a-z][\w+.-]+:\/\/|^\/\//i.test(name)) refuse('which is not a local file');
  if (path === undefined) return refuse('which cannot be found from here. Give the path of the file');
  const found = resolve(dirname(path), name);
  let isFile = false;
  try {
    isFile = statSync(found).isFile();
  } catch {
    refuse('which does not exist');
  }
  if (!isFile) refuse('which is not a plain file');
  return { path: found, source: isAbsolute(name) ? name : join(dirname(source), name) };
}
