// The licences of all that the packages bundle. They follow from the dependencies, and a gap stops the build.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../verification/core/errors.js';

/** Has a folder for each dependency whose own licence files do not cover it. */
const SUPPLEMENTS = 'packaging/licences';
const LICENCE_NAME = /^(?:(?:un|mit-)?licen[cs]e|copying|notice)(?!.*\.[cm]?[jt]s$)/i;

const filesIn = (folder: string, recursive = false): string[] =>
  (existsSync(folder) ? readdirSync(folder, { recursive, encoding: 'utf8' }) : [])
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Such code links libraries that no package.json names. A script holds WebAssembly as base64, or loads it. */
const isCompiled = (path: string): boolean =>
  /\.(?:wasm|node)$/.test(path) ||
  (/\.[cm]?js$/.test(path) && /AGFzbQ|WebAssembly\.(?:instantiate|compile|Module)/.test(readFileSync(path, 'latin1')));

function licencesOf(root: string, dependency: string): string[] {
  const folder = join(root, dependency);
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<string, string>;
  const own = filesIn(folder).filter((path) => LICENCE_NAME.test(basename(path)));
  // With the version in its name, a supplement is looked at again on each upgrade.
  const supplement = join(SUPPLEMENTS, `${name}@${version}`);
  const added = filesIn(join(root, supplement));
  if (added.length === 0 && own.length === 0)
    throw new InputError(`${dependency}: has no licence file. Put its licence in ${supplement}/.`);
  if (added.length === 0 && filesIn(folder, true).some(isCompiled))
    throw new InputError(`${dependency}: holds compiled code. Put the licences of what that links in ${supplement}/.`);
  return [...own, ...added].map(
    (path) => `==== ${name} ${version}: ${basename(path)} ====\n\n${readFileSync(path, 'utf8').trimEnd()}\n`,
  );
}

/** One text with the licences of these folders under `root`. */
export const thirdPartyLicences = (root: string, dependencies: string[]): string =>
  [
    'The licences of the bundled libraries. That of Node is in runtime/LICENSE.\n',
    ...dependencies.flatMap((dependency) => licencesOf(root, dependency)),
  ].join('\n');
