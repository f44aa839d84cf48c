import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { execaNode } from 'execa';
import { expect, test } from 'vitest';
import { project } from '../../verification/check/suite.testkit.js';

test('a bare update writes the built-in baseline only from inside a clone', async () => {
  const { path, read } = project([], { 'copy-user/nudgecheck.yaml': '' });
  for (const name of ['dist', 'golden', 'examples', 'verification/nudging/suite.yaml', 'package.json'])
    cpSync(name, path(`copy/${name}`), { recursive: true });
  symlinkSync(resolve('node_modules'), path('copy/node_modules'));
  const baseline = 'copy/golden/baseline/steady.json';
  rmSync(path(baseline));
  const args = ['golden', 'update', '--only', 'baseline/steady'];
  const updateIn = (folder) => execaNode(path('copy/dist/cli/main.js'), args, { cwd: path(folder), reject: false });
  const refused = (suite) => ({ exitCode: 2, stderr: expect.stringContaining(`nudgecheck golden update ${suite}`) });

  expect(await updateIn('copy')).toMatchObject(refused('SUITE'));
  mkdirSync(path('copy/.git'));
  expect(await updateIn('copy-user')).toMatchObject(refused('nudgecheck.yaml'));
  expect(() => read(baseline)).toThrow('ENOENT');
  expect((await updateIn('copy/examples')).exitCode).toBe(0);
  expect(read(baseline)).toContain('formatVersion');
});
