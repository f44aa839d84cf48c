import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, test, vi } from 'vitest';
import { readResults } from '../verification/formats/results/file.js';
import { writeStarter } from './init/starter.js';
import { project, sh } from '../verification/check/suite.testkit.js';

const nudgecheck = ({ folder }, args, env) =>
  execaNode(resolve('dist/cli/main.js'), args, { cwd: folder, env, reject: false });
const quick = (id, a = 0) => ({ id, command: ['echo', `{"a": ${a}}`], bound: 'a <= 1' });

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
