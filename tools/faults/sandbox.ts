import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';
import { readResults } from '../../verification/formats/results/file.js';
import type { Results } from '../../verification/core/results.js';
import { applyChange, type Change } from './catalogue.js';

const LEFT_OUT = ['node_modules', '.git', 'nudgecheck-out'];
/** Far more than any right or wrong solver has needed. */
const TIME_LIMIT_MS = 20 * 60_000;
const TRANSPILING: ts.TranspileOptions = {
  compilerOptions: { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true },
  reportDiagnostics: true,
};

/** A temporary copy of the built project, which holds at most one change at a time. */
export class Sandbox {
  readonly root = mkdtempSync(join(tmpdir(), 'nudgecheck-faults-'));
  private readonly undo: { file: string; source: string }[] = [];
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
    for (const { file, source } of this.undo.splice(0)) writeFileSync(file, source);
    return this.rewrite(path, edited);
  }

  private rewrite(path: string, edited: (source: string) => string): string {
    const file = join(this.root, path);
    const source = readFileSync(file, 'utf8');
    this.undo.push({ file, source });
    writeFileSync(file, edited(source));
    return source;
  }

  /** Says whether the project still compiles with this change of its source. Types are not checked. */
  async change(change: Change): Promise<boolean> {
    const changed = applyChange(
      this.edit(change.file, (source) => applyChange(source, change)),
      change,
    );
    const inKernel = change.file.endsWith('.as.ts');
    const needsBuild = inKernel || this.kernelIsStale;
    this.kernelIsStale = inKernel;
    if (inKernel) return (await this.node(['tools/build/build.js'])) === 0;
    if (needsBuild) {
      this.edit(change.file, (source) => source);
      return (await this.node(['tools/build/build.js'])) === 0 && this.change(change);
    }
    const { outputText, diagnostics = [] } = ts.transpileModule(changed, TRANSPILING);
    this.rewrite(join('dist', change.file.replace(/\.ts$/, '.js')), () => outputText);
    return diagnostics.length === 0;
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
