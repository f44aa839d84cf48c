import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';
import { readResults } from '../../verification/formats/results/file.js';
import type { Results } from '../../verification/core/results.js';
import { applyChange, type Change } from './catalogue.js';

const LEFT_OUT = ['node_modules', '.git', 'nudgecheck-out'];
/** Far more than any right or wrong solver has needed. */
const TIME_LIMIT_MS = 20 * 60_000;

/** A temporary copy of the built project, which holds at most one change at a time. */
export class Sandbox {
  readonly root = mkdtempSync(join(tmpdir(), 'nudgecheck-faults-'));
  private undo?: { file: string; source: string };
  private kernelIsStale = false;

  constructor() {
    cpSync(PACKAGE_ROOT, this.root, {
      recursive: true,
      filter: (path) => !LEFT_OUT.includes(relative(PACKAGE_ROOT, path)),
    });
    symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(this.root, 'node_modules'), 'junction');
  }

  /** Takes out the edit before and puts this one in. It returns the text that the file had. */
  edit(path: string, edited: (source: string) => string): string {
    if (this.undo) writeFileSync(this.undo.file, this.undo.source);
    const file = join(this.root, path);
    this.undo = { file, source: readFileSync(file, 'utf8') };
    writeFileSync(file, edited(this.undo.source));
    return this.undo.source;
  }

  /** Says whether the project still compiles with this change of its source. */
  async change(change: Change): Promise<boolean> {
    this.edit(change.file, (source) => applyChange(source, change));
    const inKernel = change.file.endsWith('.as.ts');
    const needsKernel = inKernel || this.kernelIsStale;
    this.kernelIsStale = inKernel;
    const command = needsKernel ? ['tools/build/build.js'] : ['node_modules/typescript/bin/tsc', '--incremental'];
    return (await this.node(command)) === 0;
  }

  async verify(seed: number, only: string[] = []): Promise<Results> {
    const out = join(this.root, 'nudgecheck-out');
    rmSync(out, { recursive: true, force: true });
    await this.node([
      'dist/cli/main.js',
      'verify',
      '--seed',
      String(seed),
      '--out',
      out,
      ...(only.length > 0 ? ['--only', ...only] : []),
    ]);
    return readResults(out);
  }

  /** Whether the tests pass: those under some paths, or else all that `npm test` runs. */
  async passesTests(...paths: string[]): Promise<boolean> {
    return (await this.node(['node_modules/vitest/vitest.mjs', 'run', '--bail', '1', ...paths])) === 0;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }

  async node(args: string[], timeout = TIME_LIMIT_MS): Promise<number | null> {
    const [status] = await once(spawn(process.execPath, args, { cwd: this.root, stdio: 'ignore', timeout }), 'exit');
    return status as number | null;
  }
}
