import { join } from 'node:path';
import { LAUNCHER, STARTER_SUITE } from '../../verification/core/package-root.js';
import { shellLine } from '../../verification/runner/repeat.js';
import { writeStarter } from './starter.js';

export function init(folder: string): void {
  for (const { path, written, lacks } of writeStarter(folder)) {
    console.log(written ? `Wrote ${path}` : `Kept ${path}, which already exists`);
    if (written && lacks) console.log(`Before it can run: ${lacks}.`);
  }
  console.log(`Next: ${shellLine([...LAUNCHER, 'verify', join(folder, STARTER_SUITE)])}`);
}
