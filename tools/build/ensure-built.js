// Lets `npm start` and `npm test` work on a fresh clone: installs and builds whatever is missing or stale.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function installIsCurrent() {
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const manifest = join('node_modules', name, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

function buildIsCurrent() {
  const roots = readJson('tsconfig.json').include.filter((path) => existsSync(path));
  const sources = [
    ...readdirSync('.'),
    ...roots.flatMap((root) => readdirSync(root, { recursive: true }).map((path) => join(root, path))),
  ].filter((path) => path.endsWith('.ts') && !path.endsWith('.test.ts'));
  const built = modified('dist/.built');
  return [...sources, 'tsconfig.json'].every((path) => modified(path) <= built);
}

if (!installIsCurrent()) execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
if (!buildIsCurrent()) await import('./build.js');
