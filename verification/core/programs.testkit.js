// Every outside program that a test needs. This is JavaScript so that .ci/run can read it before the build.
import { spawnSync } from 'node:child_process';

/** `probe` succeeds where the program is there. CI installs the packages under `debian`, and may lack what is `leftOut`. */
const PROGRAMS = {
  ccx: { debian: 'calculix-ccx' },
  chromium: {
    probe: 'command -v chromium || command -v chromium-browser || command -v google-chrome',
    debian: 'chromium fonts-dejavu-core',
  },
  cmake: { probe: 'test -x /usr/bin/cmake && test -x /usr/bin/make', debian: 'cmake make' },
  'FreeFem++': { debian: 'freefem++' },
  gcc: { debian: 'gcc libc6-dev' },
  gfortran: { debian: 'gfortran' },
  'git-lfs': { debian: 'git-lfs' },
  ps: { debian: 'procps' },
  python3: { probe: 'python3 -c "import numpy"', debian: 'python3-numpy' },
  pytest: {
    probe: '/usr/bin/python3 -c "import ensurepip, pytest, wheel"',
    debian: 'python3-venv python3-pytest python3-wheel',
  },
  'pytest-xdist': { probe: '/usr/bin/python3 -c "import xdist"', debian: 'python3-pytest-xdist' },
  ufl: { probe: '/usr/bin/python3 -c "import ufl"', debian: 'python3-ufl' },
  'portable Node': { probe: `node -e "import('./dist/packaging/runtime.js').then((m) => m.findRuntime('linux-x64'))"` },
  dolfinx: {
    probe: '/usr/bin/python3 -c "import dolfinx" && command -v mpirun',
    debian: 'python3-dolfinx openmpi-bin',
  },
  'FreeFEM plug-ins': {
    probe: 'test -f /usr/lib/freefem++/splitmesh3.so && python3 -c "import sympy"',
    debian: 'libfreefem++ python3-sympy',
  },
  openfoam: { probe: 'command -v blockMesh', leftOut: 'it is large; files that it wrote are among the fixtures' },
};

const isMissing = (name) => spawnSync('sh', ['-c', PROGRAMS[name].probe ?? `command -v ${name}`]).status !== 0;

/** For `test.skipIf`. It says what is skipped, and under .ci/run it fails instead, unless the program is left out. */
export function lacks(name) {
  if (!isMissing(name)) return false;
  const { debian, leftOut } = PROGRAMS[name];
  if (process.env.NUDGECHECK_REQUIRE_PROGRAMS && !leftOut) throw new Error(`${name} is missing, and CI requires it`);
  const remark = leftOut ? ` CI leaves it out too: ${leftOut}.` : debian ? ` Debian has it in: ${debian}.` : '';
  process.stderr.write(`Skipping a test, since ${name} is missing.${remark}\n`);
  return true;
}

export const packagesToInstall = () =>
  Object.entries(PROGRAMS).flatMap(([name, { debian }]) => (debian && isMissing(name) ? [debian] : []));
