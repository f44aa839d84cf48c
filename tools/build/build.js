// Compiles the SIMD kernel and the TypeScript source into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
// Standard output stays clean, because `npm pack --json` runs this script too.
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

/** Loading all of zod takes as long as many a solve, so the case schema carries the parts that it uses. */
async function bundleCaseSchema() {
  const file = 'dist/verification/nudging/case/schema.js';
  const postBanner = `/*! Includes parts of zod.\n\n${readFileSync('node_modules/zod/LICENSE', 'utf8')}*/`;
  await build({ input: file, external: /\/solver\//, output: { file, postBanner, minify: true } });
}

/** A case may name a file of sensors, so every run loads the readers. As one module they take half the time. */
async function bundleReaders() {
  const file = 'dist/verification/formats/read.js';
  const reader = /[\\/]formats[\\/](?:calculix|netcdf|numpy|table|vtk|xdmf)[\\/]/;
  const external = (id, parent) =>
    Boolean(parent) && (id.startsWith('node:') || !reader.test(resolve(parent, '..', id)));
  await build({ input: file, external, output: { file } });
}

try {
  rmSync('dist', { recursive: true, force: true });
  node('node_modules/typescript/bin/tsc');
  await bundleCaseSchema();
  await bundleReaders();
  // Tests run the source, and the package runs dist/, so both get the kernel.
  const kernel = 'solver/linalg/kernel.wasm';
  const options = [
    ...['-O3', '--enable', 'simd,threads', '--runtime', 'stub', '--noAssert'],
    // Growing an unshared memory detaches its buffer, after which V8 checks every typed-array access in the process.
    ...['--sharedMemory', '--maximumMemory', '65535'],
    // About 64-bit addresses, which the kernel does not use.
    ...['--disableWarning', '201'],
  ];
  node('node_modules/assemblyscript/bin/asc.js', 'solver/linalg/kernel/index.as.ts', '-o', kernel, ...options);
  copyFileSync(kernel, `dist/${kernel}`);
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync('dist/.built', '');
} catch (error) {
  console.error(`The build failed: ${error.message}`);
  process.exitCode = 1;
}
