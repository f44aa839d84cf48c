// The CI workflow that `init` writes. nudgecheck is on no registry, so the repository carries its package in vendor/.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';

interface Route {
  /** Files that mark a project of this kind. */
  marks: string[];
  /** The package in vendor/ ends so. */
  ending: string;
  /** What the user does once. */
  advice: string;
  /** Installs nudgecheck and the project's dependencies. */
  install(read: (name: string) => string): string[];
  launcher: string;
}

const NPM: Route = {
  marks: ['package.json'],
  ending: '.tgz',
  advice:
    'put nudgecheck-VERSION.tgz in vendor/, run `npm install --save-dev ./vendor/nudgecheck-*.tgz`, and commit both with the lock file',
  // npm 12 fetches from git only when told to.
  install: (read) => [
    `${/"resolved": "git\+/.test(read('package-lock.json')) ? 'npm_config_allow_git=all ' : ''}npm ci`,
  ],
  launcher: 'npx --no nudgecheck',
};

const PYTHON: Route = {
  marks: ['pyproject.toml', 'setup.py', 'setup.cfg', 'requirements.txt', 'environment.yml'],
  ending: '.whl',
  advice: 'put the wheel of nudgecheck in vendor/, and commit it',
  install: (read) => [
    'python3 -m venv .venv',
    '.venv/bin/pip install --no-index --find-links vendor nudgecheck',
    ...(read('requirements.txt') ? ['.venv/bin/pip install -r requirements.txt'] : []),
    ...(read('setup.py') || /^\[build-system\]/m.test(read('pyproject.toml')) ? ['.venv/bin/pip install .'] : []),
  ],
  launcher: 'PATH="$PWD/.venv/bin:$PATH" nudgecheck',
};

const ARCHIVE: Route = {
  marks: ['CMakeLists.txt'],
  ending: '-linux-x64.tar.gz',
  advice: 'put nudgecheck-VERSION-linux-x64.tar.gz in vendor/, and commit it',
  install: () => [
    'mkdir -p .nudgecheck',
    'tar -xzf vendor/nudgecheck-*-linux-x64.tar.gz -C .nudgecheck --strip-components=1',
  ],
  launcher: '.nudgecheck/bin/nudgecheck',
};

const ROUTES = [NPM, PYTHON, ARCHIVE];
const CMAKE_BUILD = ['cmake -S . -B build -DCMAKE_PREFIX_PATH="$PWD/.nudgecheck"', 'cmake --build build'];

/** The workflow for the project in this folder, and what it still lacks. */
export function workflowFor(folder: string, suite: string): { text: string; lacks?: string } {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const read = (name: string): string => (has(name) ? readFileSync(join(folder, name), 'utf8') : '');
  const vendored = has('vendor/.')
    ? readdirSync(join(folder, 'vendor')).filter((name) => name.startsWith('nudgecheck-'))
    : [];
  const isVendored = ({ ending }: Route): boolean => vendored.some((name) => name.endsWith(ending));
  const marked = ROUTES.filter(({ marks }) => marks.some(has));
  const route = marked.find(isVendored) ?? ROUTES.find(isVendored) ?? marked[0] ?? ARCHIVE;
  // A path outside the repository does not exist on another machine.
  const isReady =
    route === NPM
      ? /"nudgecheck": "(?:file:(?:\.\/)?vendor\/|git\+(?!file)|github:|https:)/.test(read('package.json'))
      : isVendored(route);
  const commands = [
    ...route.install(read),
    ...(has('CMakeLists.txt') ? CMAKE_BUILD : []),
    `${route.launcher} verify ${suite}`,
  ];
  const steps = [
    { uses: 'actions/checkout@v4' },
    ...(route === NPM ? [{ uses: 'actions/setup-node@v4', with: { 'node-version': 22 } }] : []),
    ...commands.map((run) => ({ run })),
    { if: 'always()', run: 'cat nudgecheck-out/summary.md >> "$GITHUB_STEP_SUMMARY"' },
    { if: 'always()', uses: 'actions/upload-artifact@v4', with: { name: 'nudgecheck-report', path: 'nudgecheck-out' } },
  ];
  const workflow = {
    name: 'nudgecheck',
    on: ['push', 'pull_request'],
    permissions: { contents: 'read' },
    jobs: { verify: { 'runs-on': 'ubuntu-latest', steps } },
  };
  const text = `# Add a step before verify for whatever else your solver needs.\n${stringify(workflow, { lineWidth: 0 })}`;
  return { text, ...(!isReady && { lacks: route.advice }) };
}
