import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { newRepository } from '../../verification/history/repository.testkit.js';

test('when git distrusts the owner of a repository, the run and its record say that they lack a commit', async () => {
  const { folder, commit } = newRepository();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  commit('first', {
    'suite.json': '{"checks": [{"id": "a", "command": ["echo", "{\\"a\\": 0}"], "bound": "a <= 1"}]}',
  });
  const nudgecheck = (env, ...args) => execaNode(resolve('dist/cli/main.js'), args, { cwd: folder, env });
  // Git's own switch stands in for another owner, and no safe.directory of this machine applies.
  const foreign = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: '/dev/null' };
  const warning = /No commit is recorded[^]*safe\.directory/;
  expect((await nudgecheck(foreign, 'verify', 'suite.json')).stderr).toMatch(warning);
  expect((await nudgecheck(foreign, 'history', 'record', 'nudgecheck-out')).stderr).toContain('names no commit');
  rmSync(join(folder, '.git'), { recursive: true });
  expect((await nudgecheck({}, 'verify', 'suite.json')).stderr).not.toContain('No commit');
});
