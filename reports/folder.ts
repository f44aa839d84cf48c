import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../verification/formats/files/atomic.js';

/** Content by path, relative to the output folder. */
export type ReportFiles = Record<string, string>;

/** Lists what the last run wrote, with a digest of each file. */
const MANIFEST = '.nudgecheck-files.json';
const MANIFEST_VERSION = 1;
const INSIDE_FOLDER = /^(?:\w+\/)?\w[\w.-]*$/;

const digest = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

function readManifest(folder: string): Record<string, unknown> {
  try {
    const { formatVersion, files } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    return formatVersion === MANIFEST_VERSION ? { ...files } : {};
  } catch {
    return {}; // With no record of what is ours, nothing is deleted.
  }
}

function removeIfUnchanged(path: string, written: unknown): void {
  try {
    if (digest(readFileSync(path)) === written) rmSync(path);
  } catch {
    // It is gone already, or has become something that is not ours.
  }
}

/** Writes the files, and removes those of an earlier run. A file that the user added or edited is never removed. */
export function replaceReports(folder: string, files: ReportFiles): void {
  for (const [path, written] of Object.entries(readManifest(folder)))
    if (!Object.hasOwn(files, path) && INSIDE_FOLDER.test(path)) removeIfUnchanged(join(folder, path), written);
  const digests = Object.fromEntries(Object.entries(files).map(([path, content]) => [path, digest(content)]));
  const manifest = { formatVersion: MANIFEST_VERSION, files: digests };
  writeAtomically(join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
  for (const [path, content] of Object.entries(files)) writeAtomically(join(folder, path), content);
}

/** Removes what was written to a folder that holds `mark` from us, and the folder if nothing else is in it. */
export function withdrawReports(folder: string, mark: string): void {
  if (!Object.hasOwn(readManifest(folder), mark)) return;
  replaceReports(folder, {});
  if (readdirSync(folder).length === 1) rmSync(folder, { recursive: true });
}
