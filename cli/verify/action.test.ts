import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, test, vi } from 'vitest';
import { readResults } from '../../verification/formats/results/file.js';
import { writeStarter } from '../../verification/suite/starter.js';
import { project, sh } from '../../verification/suite/suite.testkit.js';

const nudgecheck = ({ folder }, args, env) =>
  execaNode(resolve('dist/cli/main.js'), args, { cwd: folder, env, reject: false });
const quick = (id, a = 0) => ({ id, command: ['echo', `{"a": ${a}}`], bound: 'a <= 1' });
const untimed = ({ checks }) =>
  checks.map((check) => ({ ...check, parts: check.parts.map((part) => ({ ...part, seconds: 0 })) }));

test('the starter passes, overwrites nothing, and leaves no green files behind a mistake', async () => {
  const made = project(quick('a'), { '.github/workflows/nudgecheck.yml': 'mine' });
  expect(writeStarter(made.folder).map(({ written }) => written)).toEqual([true, true, true, false]);
  expect(made.read('.github/workflows/nudgecheck.yml')).toBe('mine');
  expect(await nudgecheck(made, ['verify', 'nudgecheck.yaml'])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('All 4'),
  });
  expect((await nudgecheck(made, ['verify', 'nudgecheck.yaml', '--only', 'stabel'])).exitCode).toBe(2);
  expect(
    readdirSync(made.path('nudgecheck-out')).filter((name) => /^\w.*\.(json|xml|html|md|csv)$/.test(name)),
  ).toEqual([]);
});

test('a setup that fails runs no check, and fails them all', async () => {
  const made = project({ ...quick('a'), command: ['touch', 'ran'] }, {}, { setup: sh('echo no compiler; exit 2') });
  expect(await nudgecheck(made, ['verify', 'suite.json'])).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('no compiler'),
  });
  expect(existsSync(made.path('ran'))).toBe(false);
});

test('Ctrl-C ends the children and keeps the finished checks', async () => {
  const made = project([quick('done'), { ...quick('slow'), command: sh('echo $$ > pid; exec sleep 100') }]);
  const run = nudgecheck(made, ['verify', 'suite.json', '--jobs', '2']);
  for await (const line of run.iterable({ from: 'stderr' }))
    if (line.includes('done')) {
      await vi.waitFor(() => expect(made.read('pid')).toMatch(/\d/), 20_000);
      run.kill('SIGINT');
    }
  expect((await run).exitCode).toBe(130);
  expect(readResults(made.path('nudgecheck-out'))).toMatchObject({
    incomplete: ['slow'],
    checks: [{ id: 'done', verdict: 'pass' }],
  });
  expect(() => process.kill(Number(made.read('pid')), 0)).toThrow('ESRCH');
});

/** Runs the tasks of an array one after another, and loses the one named by LOST. */
const SBATCH = `#!/bin/sh
echo "$@" > sbatch-arguments
for word; do case $word in --array=1-*) count=\${word#--array=1-};; esac; done
echo 77
for task in $(seq "$count"); do [ "$task" = "$LOST" ] || SLURM_ARRAY_TASK_ID=$task sh "$word" >&2; done
`;

async function onMockSlurm(made, tasks, env) {
  made.write('bin/sbatch', SBATCH);
  chmodSync(made.path('bin/sbatch'), 0o755);
  const args = ['verify', made.suite, '--seed', '1', '--slurm', tasks, '--out', "it's out", '--', '-p', 'long'];
  const { exitCode } = await nudgecheck(made, args, { PATH: made.path('bin') + delimiter + process.env.PATH, ...env });
  return { exitCode, results: readResults(made.path("it's out")) };
}

test('a Slurm run equals a local one, after one setup', async () => {
  const random = {
    id: 'c',
    command: ['echo', '{"a": {x}}'],
    forall: { x: { min: 0, max: 1 } },
    runs: 3,
    bound: 'a <= 1',
  };
  const made = project([quick('a'), quick('b', 2), random], {}, { setup: sh('echo once >> log') });
  const { exitCode, results } = await onMockSlurm(made, '2');
  expect([exitCode, made.read('log')]).toEqual([1, 'once\n']);
  expect(made.read('sbatch-arguments')).toContain('-p long --array=1-2');
  const local = (await made.verify()).map((part) => ({ ...part, seconds: 0 }));
  expect(untimed(results).flatMap(({ parts }) => parts)).toEqual(local);
});

test('a lost Slurm task fails the run, and is named', async () => {
  const { exitCode, results } = await onMockSlurm(project([quick('a'), quick('b')]), '5', { LOST: '2' });
  expect(exitCode).toBe(1);
  expect(results.checks).toMatchObject([
    { verdict: 'pass' },
    { verdict: 'fail', parts: [{ summary: expect.stringContaining('Slurm task 2 of 2 (job 77_2) was killed') }] },
  ]);
});
