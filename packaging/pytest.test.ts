// The plugin, with the built command in place of the wheel's.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { project } from '../verification/check/suite.testkit.js';
import { lacks } from '../verification/core/programs.testkit.js';

function python(files, ...args) {
  const made = project({ id: 'unused' }, files);
  cpSync('packaging/python/nudgecheck', made.path('site/nudgecheck'), { recursive: true });
  mkdirSync(made.path('site/nudgecheck/app/runtime'), { recursive: true });
  symlinkSync(process.execPath, made.path('site/nudgecheck/app/runtime/node'));
  symlinkSync(resolve('dist'), made.path('site/nudgecheck/app/dist'));
  const env = { PYTHONPATH: made.path('site') };
  return { made, run: execa('/usr/bin/python3', args, { cwd: made.folder, env, all: true, reject: false }) };
}

test.skipIf(lacks('pytest-xdist'))(
  'two workers share one setup, and no check reads the result of another',
  async () => {
    const check = (id, error) => ({
      id,
      command: ['sh', '-c', `echo ${id} >> log; echo error = ${error} > result.txt; sleep 0.3; echo ${id} >> log`],
      result: 'result.txt',
      bound: 'error <= 1',
    });
    const suite = {
      setup: ['sh', '-c', 'echo setup >> log'],
      checks: [check('right', 0), check('wrong', 5), check('unwanted', 0)],
    };
    const args = '-m pytest -p nudgecheck.pytest_plugin -n 2 --deselect nudgecheck.yaml::unwanted'.split(' ');
    const { made, run } = python({ 'nudgecheck.yaml': JSON.stringify(suite) }, ...args);
    expect((await run).all).toMatch(/FAILED nudgecheck.yaml::wrong[^]*1 failed, 1 passed/);
    expect(made.read('log')).toMatch(/^setup\n(right|wrong)\n\1\n(right|wrong)\n\2\n$/);
  },
);

test.skipIf(lacks('pytest'))('the hook asks pytest 6 only for the arguments that it has', async () => {
  const script = `import inspect, pytest
del pytest.version_tuple
from nudgecheck.pytest_plugin import pytest_collect_file
print(inspect.signature(pytest_collect_file))`;
  expect((await python({}, '-c', script).run).all).toBe('(path, parent)');
});
