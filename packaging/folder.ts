// The folder that both packages hold: what npm would install, and a runtime.
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { PACKAGE_ROOT } from '../verification/core/package-root.js';
import { thirdPartyLicences } from './licences.js';
import type { Runtime } from './runtime.js';

const readJson = <T>(name: string): T => JSON.parse(readFileSync(join(PACKAGE_ROOT, name), 'utf8')) as T;

/** The optional ones hold machine code, and nothing needs them. */
export function dependencies(): string[] {
  const { packages } = readJson<{ packages: Record<string, Record<string, unknown>> }>('package-lock.json');
  return Object.keys(packages).filter(
    (path) => path && !['dev', 'optional', 'devOptional'].some((flag) => packages[path][flag]),
  );
}

export function layOut(folder: string, runtime: Runtime): void {
  const licences = thirdPartyLicences(PACKAGE_ROOT, dependencies());
  const { files } = readJson<{ files: string[] }>('package.json');
  const isWanted = (path: string): boolean =>
    !files.includes(`!${relative(PACKAGE_ROOT, path)}`) &&
    !['__pycache__', 'nudgecheck-out', '.bin'].includes(basename(path)) &&
    !path.endsWith('.map');
  const copy = (from: string, to = from): void =>
    cpSync(join(PACKAGE_ROOT, from), join(folder, to), { recursive: true, filter: isWanted });
  for (const path of [
    'package.json',
    'README.md',
    'LICENSE',
    ...files.filter((name) => !name.startsWith('!')),
    ...dependencies(),
  ])
    copy(path);
  writeFileSync(join(folder, 'LICENSE.third-party'), licences);
  copy('packaging/cmake', 'cmake');
  copy('packaging/launcher.sh', 'bin/nudgecheck');
  cpSync(runtime.node, join(folder, 'runtime/node'));
  cpSync(runtime.licence, join(folder, 'runtime/LICENSE'));
  for (const program of ['bin/nudgecheck', 'runtime/node']) chmodSync(join(folder, program), 0o755);
}
