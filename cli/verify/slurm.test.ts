import { chmodSync, existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readResults } from '../../verification/formats/results/file.js';
import { openSession } from '../../verification/runner/session.js';
import { runOnSlurm } from '../../verification/runner/slurm.js';
import { loadSuite } from '../../verification/check/load.js';
import { project, sh } from '../../verification/check/suite.testkit.js';

const MAIN = resolve('dist/cli/main.js');
const quick = (id, a = 0) => ({ id, command: ['echo', `{"a": ${a}}`], bound: 'a <= 1' });

/** What the stand-in for sbatch can use: `task N` runs a task, and `tasks` all of them in turn. */
const SBATCH = `for word; do case $word in --array=1-*) count=\${word#--array=1-};; esac; done
task() { SLURM_ARRAY_TASK_ID=$1 sh "$word" >/dev/null 2>&1; }
tasks() { for index in $(seq "$count"); do task "$index"; done; }`;

/** Hides all three of Slurm's programs, so that no test reaches a real cluster. Each notes its arguments. */
function mockSlurm(made, { sbatch = 'echo 77; tasks', squeue = '', scancel = '' } = {}) {
  for (const [name, script] of Object.entries({ sbatch: `${SBATCH}\n${sbatch}`, squeue, scancel })) {
    made.write(`bin/${name}`, `#!/bin/sh\ncd "${made.folder}"\necho "$@" > ${name}-arguments\n${script}\n`);
    chmodSync(made.path(`bin/${name}`), 0o755);
  }
  vi.stubEnv('PATH', made.path('bin') + delimiter + process.env.PATH);
  onTestFinished(() => vi.unstubAllEnvs());
  return made;
}

function submit({ suite, folder }, options = {}) {
  const defaults = { tasks: 5, sbatchOptions: [], launcher: [process.execPath, MAIN], out: folder, lagSeconds: 0 };
  const session = openSession(loadSuite(suite), { suite, seed: 1 });
  return runOnSlurm(session, { ...defaults, signal: new AbortController().signal, ...options });
}
const passed = [{ verdict: 'pass' }];

test('a Slurm run equals a local one, after one setup', async () => {
  const random = {
    id: 'c',
    command: ['echo', '{"a": {x}}'],
    forall: { x: { min: 0, max: 1 } },
    runs: 3,
    bound: 'a <= 1',
  };
  const made = mockSlurm(project([quick('a'), quick('b', 2), random], {}, { setup: sh('echo once >> log') }));
  const args = ['verify', made.suite, '--seed', '1', '--slurm', '2', '--out', "it's out", '--', '-p', 'long'];
  const { exitCode } = await execaNode(MAIN, args, { cwd: made.folder, reject: false });
  expect([exitCode, made.read('log')]).toEqual([1, 'once\n']);
  expect(made.read('sbatch-arguments')).toContain('-p long --array=1-2');
  const untimed = (parts) => parts.map((part) => ({ ...part, seconds: 0 }));
  const { checks } = readResults(made.path("it's out"));
  expect(untimed(checks.flatMap(({ parts }) => parts))).toEqual(untimed(await made.verify()));
});

test('a lost task fails, and is named', async () => {
  const made = mockSlurm(project([quick('a'), quick('b')]), { sbatch: 'echo 77; task 1' });
  expect(await submit(made)).toMatchObject([
    { verdict: 'pass' },
    { verdict: 'fail', summary: expect.stringContaining('Slurm task 2 of 2 (job 77_2) was killed') },
  ]);
});

test('results that reach the shared disk late count', async () => {
  const made = mockSlurm(project(quick('a')), { sbatch: 'echo 77; (sleep 0.3; tasks) >/dev/null 2>&1 &' });
  expect(await submit(made, { lagSeconds: 20 })).toMatchObject(passed);
});

test('a job on another cluster is cancelled there', async () => {
  const sbatch = 'echo "77;far"; until [ -e scancel-arguments ]; do sleep 0.05; done';
  const made = mockSlurm(project(quick('a')), { sbatch });
  const stop = new AbortController();
  await submit(made, { signal: stop.signal, onSubmit: () => stop.abort() });
  expect(made.read('scancel-arguments')).toBe('--clusters=far 77\n');
});

test('a job that outlives sbatch is followed to its end', async () => {
  const sbatch =
    'echo "77;far"; (until [ -e asked ]; do sleep 0.05; done; tasks; touch ended) >/dev/null 2>&1 & kill -9 $$';
  const made = mockSlurm(project(quick('a')), { sbatch, squeue: 'touch asked; [ -e ended ] || echo 77' });
  onTestFinished(() => made.write('asked', ''));
  expect(await submit(made)).toMatchObject(passed);
  expect(made.read('squeue-arguments')).toContain('--clusters=far');
  expect(existsSync(made.path('scancel-arguments'))).toBe(false);
});

test('a job that cannot be followed is cancelled, and the cause is kept', async () => {
  const sbatch = 'echo 77; echo "sbatch: error: Socket timed out" >&2; exit 1';
  const made = mockSlurm(project(quick('a')), { sbatch, squeue: 'echo no controller >&2; exit 1' });
  const [{ verdict, details }] = await submit(made);
  expect(verdict).toBe('fail');
  expect(details).toMatch(/Socket timed out[^]*no controller/);
  expect(made.read('scancel-arguments')).toBe('77\n');
});

test('no spelling of --quiet reaches sbatch', async () => {
  const made = mockSlurm(project(quick('a')), { sbatch: 'echo 77' });
  await submit(made, { sbatchOptions: '--quiet --qu -Q -OQ -QsQplong -JQ --qos=Q'.split(' ') });
  expect(made.read('sbatch-arguments')).toContain('.log -O -splong -JQ --qos=Q --array');
});

test('results count even if a wrapper of sbatch hides the id, and without either no job was submitted', async () => {
  const made = project(quick('a'));
  expect(await submit(mockSlurm(made, { sbatch: 'tasks' }))).toMatchObject(passed);
  const refused = submit(mockSlurm(made, { sbatch: 'echo invalid partition >&2; exit 1' }));
  await expect(refused).rejects.toThrow(/no job was submitted[^]*invalid partition/);
});
