// The CI workflow that `init` writes. nudgecheck is on no registry, so the repository carries its package.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';

/** The text of a file of the project, which is empty if there is none. */
type Read = (name: string) => string;

interface Route {
  /** Files that mark a project of this kind. */
  marks: string[];
  /** The name of the package ends so. */
  ending: string;
  /** Where the repository may carry it, the best place first. */
  places: string[];
  /** What the user does once. */
  advice: string;
  /** Installs nudgecheck and the project's dependencies. */
  install(read: Read, place: string): string[];
  /** Configures a CMake project so that it finds our module. */
  configure: string;
  launcher: string;
}

const CONFIGURE = 'cmake -S . -B build';
const IN_VENV = 'PATH="$PWD/.venv/bin:$PATH"';

const NPM: Route = {
  marks: ['package.json'],
  ending: '.tgz',
  places: ['vendor'],
  advice:
    'put nudgecheck-VERSION.tgz in vendor/, run `npm install --save-dev ./vendor/nudgecheck-*.tgz`, and commit both with the lock file',
  // npm 12 fetches from git only when told to.
  install: (read) => [
    `${/"resolved": "git\+/.test(read('package-lock.json')) ? 'npm_config_allow_git=all ' : ''}npm ci`,
  ],
  configure: `${CONFIGURE} -DNudgecheck_DIR="$PWD/node_modules/nudgecheck/packaging/cmake"`,
  launcher: 'npx --no nudgecheck',
};

const isInstallable = (read: Read): boolean =>
  read('setup.py') !== '' || /^\[build-system\]/m.test(read('pyproject.toml'));

/** Whether setuptools is left to find the packages. It then refuses a project with a second folder at its top. */
function discoversPackages(read: Read): boolean {
  const settings = ['pyproject.toml', 'setup.py', 'setup.cfg'].map(read).join('\n');
  const hasOtherBackend = /^\s*build-backend\s*=\s*["'](?!setuptools)/m.test(settings);
  const namesThem = /\b(?:packages|py[-_]modules|package[-_]dir|ext[-_]modules)\s*[=.\]]/.test(settings);
  return isInstallable(read) && !hasOtherBackend && !namesThem;
}

const PYTHON: Route = {
  marks: ['pyproject.toml', 'setup.py', 'setup.cfg', 'requirements.txt', 'environment.yml'],
  ending: '.whl',
  // setuptools takes a folder for a package if Python could import its name.
  places: ['third-party', 'vendor'],
  advice: 'put the wheel of nudgecheck in third-party/, and commit it',
  install: (read, place) => [
    'python3 -m venv .venv',
    `.venv/bin/pip install --no-index --find-links ${place} nudgecheck`,
    ...(read('requirements.txt') ? ['.venv/bin/pip install -r requirements.txt'] : []),
    ...(isInstallable(read) ? [`${IN_VENV} pip install .`] : []),
  ],
  configure: `${IN_VENV} ${CONFIGURE}`,
  launcher: `${IN_VENV} nudgecheck`,
};

const ARCHIVE: Route = {
  marks: ['CMakeLists.txt'],
  ending: '-linux-x64.tar.gz',
  places: ['vendor', 'third-party'],
  advice: 'put nudgecheck-VERSION-linux-x64.tar.gz in vendor/, and commit it',
  install: (_, place) => [
    'mkdir -p .nudgecheck',
    `tar -xzf ${place}/nudgecheck-*-linux-x64.tar.gz -C .nudgecheck --strip-components=1`,
  ],
  configure: `${CONFIGURE} -DCMAKE_PREFIX_PATH="$PWD/.nudgecheck"`,
  launcher: '.nudgecheck/bin/nudgecheck',
};

const ROUTES = [NPM, PYTHON, ARCHIVE];

/** The workflow for the project in this folder, and what it still lacks. */
export function workflowFor(folder: string, suite: string): { text: string; lacks?: string } {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const read = (name: string): string => (has(name) ? readFileSync(join(folder, name), 'utf8') : '');
  const list = (place: string): string[] => (has(`${place}/.`) ? readdirSync(join(folder, place)) : []);
  const placeOf = ({ places, ending }: Route): string | undefined =>
    places.find((place) => list(place).some((name) => name.startsWith('nudgecheck-') && name.endsWith(ending)));
  const isVendored = (route: Route): boolean => placeOf(route) !== undefined;
  const marked = ROUTES.filter(({ marks }) => marks.some(has));
  const route = marked.find(isVendored) ?? ROUTES.find(isVendored) ?? marked[0] ?? ARCHIVE;
  // A path outside the repository does not exist on another machine.
  const isReady =
    route === NPM
      ? /"nudgecheck": "(?:file:(?:\.\/)?vendor\/|git\+(?!file)|github:|https:)/.test(read('package.json'))
      : isVendored(route);
  const mustMove = route === PYTHON && placeOf(route) === 'vendor' && !has('src/.') && discoversPackages(read);
  const place = (mustMove ? undefined : placeOf(route)) ?? route.places[0];
  const lacks = mustMove
    ? `rename vendor/ to ${place}/, since setuptools takes vendor/ for a package and \`pip install .\` fails`
    : !isReady && route.advice;
  const commands = [
    ...route.install(read, place),
    ...(has('CMakeLists.txt') ? [route.configure, 'cmake --build build'] : []),
    `${route.launcher} verify ${suite}`,
  ];
  const steps = [
    // A pull request is checked out as a merge, whose first parent is the base.
    { uses: 'actions/checkout@v4', with: { 'fetch-depth': 2 } },
    ...(route === NPM ? [{ uses: 'actions/setup-node@v4', with: { 'node-version': 22 } }] : []),
    ...commands.map((run) => ({ run })),
    {
      name: 'Compare with the base of the pull request',
      if: "${{ !cancelled() && github.event_name == 'pull_request' }}",
      run: `${route.launcher} diff HEAD^1 nudgecheck-out --suite ${suite} >> "$GITHUB_STEP_SUMMARY"`,
    },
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
  return { text, ...(lacks && { lacks }) };
}
