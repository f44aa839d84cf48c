// Builds the packages once, and uses them as the manual says, with no Node on the path.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa, execaNode } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { lacks } from '../verification/core/programs.testkit.js';
import { findRuntime } from './runtime.js';

const root = mkdtempSync(join(tmpdir(), 'nudgecheck-packages-'));
const env = { PATH: join(root, 'bin'), HOME: root, GITHUB_STEP_SUMMARY: join(root, 'summary.md') };
const shell = (cwd, script) =>
  execa('/bin/sh', ['-ec', script], { cwd, env, extendEnv: false, all: true, reject: false });
const BROKEN = "sed -i 's/expect: 2/expect: 3/' nudgecheck.yaml";
const LISTS =
  'cmake_minimum_required(VERSION 3.18)\nproject(a NONE)\nenable_testing()\nfind_package(Nudgecheck REQUIRED)\nnudgecheck_add_tests(nudgecheck.yaml)\n';
const unfit = lacks('portable Node');

beforeAll(async () => {
  if (unfit) return;
  mkdirSync(env.PATH);
  for (const name of readdirSync('/usr/bin'))
    if (!/^(?:node|nodejs|npm|npx)$/.test(name)) symlinkSync(join('/usr/bin', name), join(env.PATH, name));
  await execaNode('dist/packaging/main.js', ['--out', root]);
});
afterAll(() => rmSync(root, { recursive: true }));

/** Vendors the package, runs `install` and `init`, and then the steps of the workflow in a copy of what a user would commit. */
async function throughWorkflow(ending, place, files, install) {
  const [project, clone] = ['project', 'clone'].map((name) => join(root, `${place}-${name}`));
  const name = readdirSync(root).find((name) => name.startsWith('nudgecheck-') && name.endsWith(ending));
  cpSync(join(root, name), join(project, place, name));
  for (const [path, text] of Object.entries(files)) writeFileSync(join(project, path), text);
  const started = await shell(project, `! command -v node\n${install}\nnudgecheck init`);
  expect(started.all).toMatch(/nudgecheck.yml\nNext: nudgecheck verify/);
  cpSync(project, clone, { recursive: true });
  for (const { run, if: condition = '' } of parse(readFileSync(join(clone, '.github/workflows/nudgecheck.yml'), 'utf8'))
    .jobs.verify.steps) {
    // This is a push. cli/init/workflow.test.ts has the pull request.
    if (condition.includes('pull_request')) continue;
    const { exitCode, all } = await shell(clone, run ?? ':');
    expect(exitCode, `${run}\n${all}`).toBe(0);
  }
  expect(readFileSync(join(clone, 'nudgecheck-out/summary.md'), 'utf8')).toContain('All 4 checks passed');
  return clone;
}

test('the archive runs init, verify and the built-in solver, and CTest has a test for each check', async ({ skip }) => {
  skip(unfit);
  const withCmake = !lacks('cmake');
  const install =
    'tar -xzf vendor/*.tar.gz -C ..\nmkdir ../links\nln -s "$PWD"/../nudgecheck-*/bin/nudgecheck ../links\nPATH="$PWD/../links:$PATH"';
  const clone = await throughWorkflow('.tar.gz', 'vendor', withCmake ? { 'CMakeLists.txt': LISTS } : {}, install);
  expect((await shell(clone, '.nudgecheck/bin/nudgecheck verify --only baseline time-order')).all).toContain(
    '2 checks passed',
  );
  skip(!withCmake);
  const { all } = await shell(clone, `${BROKEN}\ncd build\nctest --output-on-failure`);
  expect(all).toMatch(/must be 3 ±[^]*2 tests failed out of 4/);
});

test('the wheel runs init and verify, leaves a flat project installable, and pytest has a test for each check', async ({
  skip,
}) => {
  skip(unfit || lacks('pytest'));
  const install =
    'python3 -m venv --system-site-packages ../venv\n. ../venv/bin/activate\npip install --no-index third-party/*.whl';
  const files = {
    'pyproject.toml': '[project]\nname = "heat"\nversion = "1"\n',
    'heat.py': '',
    ...(!lacks('cmake') && { 'CMakeLists.txt': LISTS }),
  };
  const clone = await throughWorkflow('.whl', 'third-party', files, install);
  expect((await shell(clone, '.venv/bin/nudgecheck verify --only time-order')).all).toContain('1 check passed');
  const own = 'pip install -q --no-index --no-build-isolation --target ../site .';
  expect((await shell(clone, `../venv/bin/${own}\nls ../site`)).all.split('\n')).toContain('heat.py');
  const { all } = await shell(clone, `${BROKEN}\n../venv/bin/python -m pytest`);
  expect(all).toMatch(/must be 3 ±[^]*Repeat: nudgecheck verify[^]*2 failed, 2 passed/);
});

test('a runtime for another platform is refused', () => {
  expect(() => findRuntime(process.platform === 'darwin' ? 'linux-x64' : 'darwin-arm64')).toThrow(
    /is not a program for/,
  );
});
