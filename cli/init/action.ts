import { join } from 'node:path';
import { shellLine } from '../../verification/runner/repeat.js';
import { STARTER_SUITE, writeStarter } from '../../verification/suite/starter.js';

export function init(folder: string): void {
  for (const { path, written } of writeStarter(folder))
    console.log(written ? `Wrote ${path}` : `Kept ${path}, which already exists`);
  console.log(`Next: ${shellLine(['npx', 'nudgecheck', 'verify', join(folder, STARTER_SUITE)])}`);
}
