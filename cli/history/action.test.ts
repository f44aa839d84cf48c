// A small solver with a past: one commit that does not build, a slow drift, and a breakage that is later mended.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fillHistory } from '../../verification/history/fill.js';
import { newRepository } from '../../verification/history/repository.testkit.js';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';

/** The θ-method for y′ = −rate·y, which is of second order only at θ = ½. */
const solver = (rate, theta) => `
const steps = Number(process.argv[2]), dt = 1 / steps, rate = ${rate}, theta = ${theta};
const y = ((1 - (1 - theta) * rate * dt) / (1 + theta * rate * dt)) ** steps;
console.log(JSON.stringify({ dt, y, error: Math.abs(y - Math.exp(-rate)) }));
`;

const SUITE = `
setup: [node, -e, "new vm.Script(fs.readFileSync('../solver.js', 'utf8')); fs.copyFileSync('../solver.js', 'built.cjs')"]
checks:
  - id: time-order
    command: [node, built.cjs, "{steps}"]
    sweep: { steps: [8, 16, 32] }
    order: { of: error, against: dt, expect: 2 }
`;

const PAST = {
  first: solver(1, 0.5),
  drift1: solver(1.0001, 0.5),
  unbuildable: `${solver(1.0001, 0.5)})`,
  drift2: solver(1.0002, 0.5),
  drift3: solver(1.0003, 0.5),
  drift4: solver(1.0004, 0.5),
  breaking: solver(1.0004, 1),
  broken: `${solver(1.0004, 1)}// A harmless comment.`,
  mended: solver(1.0004, 0.5),
};

const { folder, git, commit } = newRepository();
const at: Record<string, string> = {};
const nudgecheck = (...args) =>
  spawnSync(process.execPath, [join(PACKAGE_ROOT, 'dist/cli/main.js'), ...args], { cwd: folder, encoding: 'utf8' });
const userState = () => [git('status', '--porcelain'), git('diff'), git('bisect', 'log'), git('worktree', 'list')];
let before;

beforeAll(() => {
  const files = { 'tests/suite.yaml': SUITE, '.gitignore': 'nudgecheck-*\n' };
  for (const [name, code] of Object.entries(PAST)) at[name] = commit(name, { ...files, 'solver.js': code });
  // The user is in the middle of an edit that would not build, and of a search of their own.
  appendFileSync(join(folder, 'solver.js'), 'unfinished (');
  git('bisect', 'start', '--no-checkout', at.mended, at.first);
  before = userState();
});
afterAll(() => rmSync(folder, { recursive: true }));

test('history run resumes after an interruption, and skips the commit that does not build', async () => {
  const [store, stop] = [join(folder, 'nudgecheck-history'), new AbortController()];
  const trial = { repository: folder, suite: 'tests/suite.yaml', full: false, seed: 1, signal: stop.signal };
  await fillHistory('HEAD', { ...trial, store, onCommit: (_, { done }) => done === 2 && stop.abort() });
  expect(readdirSync(store)).toHaveLength(2);

  const { status, stdout, stderr } = nudgecheck('history', 'run', 'HEAD', 'tests/suite.yaml');
  expect(stderr.match(/recorded earlier/g)).toHaveLength(2);
  expect(stdout).toContain(`${at.unbuildable.slice(0, 10)} unbuildable: skipped`);
  expect([status, readdirSync(store).length]).toEqual([0, 9]);
});

test('history run fails on an id that no commit has, even if all are recorded', () => {
  const { status, stderr } = nudgecheck('history', 'run', 'HEAD', 'tests/suite.yaml', '--only', 'tpyo');
  expect([status, stderr]).toEqual([1, expect.stringContaining('No commit of the range has "tpyo"')]);
});

test('history report finds the breakage, its recovery, the drift and the skipped commit', () => {
  const [{ runs, events }] = JSON.parse(nudgecheck('history', 'report', '--json').stdout).tracks;
  expect(runs.map((run) => run.subject)).toEqual(Object.keys(PAST));
  expect(runs.filter((run) => run.skipped)).toMatchObject([{ commit: at.unbuildable }]);
  const found = (kind) => events.filter((event) => event.kind === kind);
  const breakage = { toCommit: at.breaking, recoveredCommit: at.mended };
  expect(found('regression')).toMatchObject([breakage]);
  expect(found('drift')[0]).toMatchObject({ fromCommit: at.first, toCommit: at.drift4 });
  expect(found('step')[0]).toMatchObject(breakage);
  expect(readFileSync(join(folder, 'nudgecheck-out/history.html'), 'utf8')).toMatch(/drift[^]*SyntaxError/);
});

test('history bisect passes the commit that does not build, and names the one that breaks', () => {
  const { status, stdout } = nudgecheck(
    'history',
    'bisect',
    at.first,
    at.broken,
    'tests/suite.yaml',
    '--only',
    'time-order',
  );
  expect(stdout).toContain(`First bad commit: ${at.breaking} breaking`);
  expect(status).toBe(0);
});

test("the user's files, index and bisect state are as they were", () => {
  expect(userState()).toEqual(before);
  expect(existsSync(join(folder, 'tests/built.cjs'))).toBe(false);
});

test('diff exits 1 on the breakage, and a recorded run joins those of history run', () => {
  for (const name of ['drift4', 'breaking']) {
    git('checkout', '--force', at[name]);
    nudgecheck('verify', 'tests/suite.yaml', '--out', `nudgecheck-${name}`);
  }
  const { status, stdout } = nudgecheck('diff', 'nudgecheck-drift4', 'nudgecheck-breaking');
  expect(stdout).toMatch(/time-order +\| ✓ pass +\| ✗ fail/);
  expect(status).toBe(1);
  nudgecheck('history', 'record', 'nudgecheck-breaking');
  expect(nudgecheck('history', 'report').stdout).toMatch(
    /1 recovered regression, 1 step, 1 drift in 9 runs, with 1 skipped/,
  );
});
