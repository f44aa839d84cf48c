// `npm run dist`: an archive and a Python wheel that carry their own runtime. docs/install.md says how they are used.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../verification/core/errors.js';
import { PACKAGE_ROOT } from '../verification/core/package-root.js';
import { ownVersion } from '../verification/runner/provenance.js';
import { layOut } from './folder.js';
import { findRuntime, PLATFORMS } from './runtime.js';

const program = new Command('npm run dist --')
  .option('--out <dir>', 'where the archive and the wheel go', 'nudgecheck-out')
  .addOption(
    new Option('--platform <name>', 'what they run on')
      .choices(Object.keys(PLATFORMS))
      .default(`${process.platform}-${process.arch}`),
  )
  .option('--runtime <dir>', 'an unpacked release of Node for that platform (default: the one that runs this)')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const options = program.opts<{ out: string; platform: string; runtime?: string }>();
// npm runs a script in the package's folder, wherever it was typed.
const typed = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

function build(out: string): void {
  const runtime = findRuntime(options.platform, options.runtime && typed(options.runtime));
  const version = ownVersion();
  const name = `nudgecheck-${version}-${options.platform}`;
  const [archive, wheel] = [`${name}.tar.gz`, `nudgecheck-${version}-py3-none-${runtime.wheelTag}.whl`];
  mkdirSync(out, { recursive: true });
  const stage = mkdtempSync(join(out, '.stage-'));
  const run = (command: string, ...args: string[]): unknown =>
    execFileSync(command, args, { cwd: stage, stdio: 'inherit' });
  try {
    layOut(join(stage, name), runtime);
    run('tar', '-czf', archive, name);
    run('python3', join(PACKAGE_ROOT, 'packaging/python/build_wheel.py'), name, wheel);
    for (const file of [archive, wheel]) {
      renameSync(join(stage, file), join(out, file));
      console.log(join(out, file));
    }
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

try {
  build(typed(options.out));
} catch (error) {
  if (!(error instanceof InputError || 'syscall' in (error as Error))) throw error;
  program.error((error as Error).message);
}
