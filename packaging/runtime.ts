// The Node that a package carries.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../verification/core/errors.js';

/** The wheel tags are the oldest systems that Node's own builds run on. `header` matches a program's first bytes, in hex. */
export const PLATFORMS: Record<string, { wheelTag: string; header: RegExp }> = {
  'linux-x64': { wheelTag: 'manylinux_2_28_x86_64', header: /^7f454c46.{28}3e00/ },
  'linux-arm64': { wheelTag: 'manylinux_2_28_aarch64', header: /^7f454c46.{28}b700/ },
  'darwin-x64': { wheelTag: 'macosx_13_0_x86_64', header: /^cffaedfe07000001/ },
  'darwin-arm64': { wheelTag: 'macosx_13_0_arm64', header: /^cffaedfe0c000001/ },
};

export interface Runtime {
  node: string;
  licence: string;
  wheelTag: string;
}

/** A Node that holds its own engine is three times this size. A smaller one loads it from a library of the system. */
const LEAST_BYTES = 30e6;

export function findRuntime(platform: string, release?: string): Runtime {
  const refuse = (path: string, cause: string): never => {
    throw new InputError(
      `${path}: ${cause}. Give --runtime an unpacked release of Node for ${platform}, as its makers build it.`,
    );
  };
  if (!(platform in PLATFORMS)) throw new InputError(`No package is made for ${platform}. Give --platform.`);
  const { wheelTag, header } = PLATFORMS[platform];
  const node = release ? join(release, 'bin/node') : realpathSync(process.execPath);
  if (!existsSync(node)) refuse(node, 'no such file');
  const bytes = readFileSync(node);
  if (!header.test(bytes.toString('hex', 0, 20))) refuse(node, `is not a program for ${platform}`);
  if (bytes.length < LEAST_BYTES) refuse(node, 'needs libraries that other machines lack');
  const prefix = dirname(dirname(node));
  const licence = ['LICENSE', 'share/doc/nodejs/LICENSE'].map((name) => join(prefix, name)).find(existsSync);
  return { node, wheelTag, licence: licence ?? refuse(prefix, 'has no LICENSE') };
}
