import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { PACKAGE_ROOT } from '../../verification/core/package-root.js';
import { newRepository } from '../../verification/history/repository.testkit.js';
import { project } from '../../verification/check/suite.testkit.js';
import { workflowFor } from './workflow.js';

const WHEEL = 'nudgecheck-1-py3-none-any.whl';
const built = (backend, more = '') => `[build-system]\nbuild-backend = "${backend}"\n${more}`;

test.each([
  ['third-party', built('setuptools.build_meta'), 'third-party', undefined],
  ['vendor', built('setuptools.build_meta'), 'third-party', expect.stringContaining('rename vendor/')],
  ['vendor', built('setuptools.build_meta', '[tool.setuptools]\npackages = ["a"]'), 'vendor', undefined],
  ['vendor', built('hatchling.build'), 'vendor', undefined],
  ['elsewhere', '', 'third-party', expect.stringContaining('put the wheel')],
])('a wheel in %s beside %j is installed from %s', (place, settings, from, advice) => {
  const { folder } = project({ id: 'unused' }, { [`${place}/${WHEEL}`]: '', 'pyproject.toml': settings });
  const { text, lacks } = workflowFor(folder, 'nudgecheck.yaml');
  expect(text).toContain(`--find-links ${from} `);
  expect(lacks).toEqual(advice);
});

test('on a pull request, the workflow puts the comparison with the base in the summary, and fails by it', () => {
  const { folder, git, commit } = newRepository();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const version = (drag, most) => ({
    'nudgecheck.yaml': `checks: [{ id: a, files: a.json, bound: drag <= ${most} }]`,
    'a.json': `{"drag": ${drag}}`,
  });
  commit('base', version(1, 2));
  git('checkout', '-b', 'change');
  commit('change', version(3, 4));
  commit('polish');
  git('checkout', 'main');
  git('merge', '--no-ff', '--no-edit', 'change');

  const [checkout, ...steps] = parse(workflowFor(folder, 'nudgecheck.yaml').text).jobs.verify.steps;
  git('clone', `--depth=${checkout.with['fetch-depth']}`, `file://${folder}`, 'job');
  const env = {
    ...process.env,
    GITHUB_STEP_SUMMARY: join(folder, 'summary'),
    MAIN: `${PACKAGE_ROOT}/dist/cli/main.js`,
  };
  const statuses = steps
    .filter(({ run }) => run?.startsWith('.nudgecheck/bin/'))
    .map(
      ({ run }) =>
        spawnSync('sh', ['-c', run.replace(/\S+/, 'node "$MAIN"')], { cwd: join(folder, 'job'), env }).status,
    );
  expect(statuses).toEqual([0, 1]);
  expect(readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8')).toMatch(/would have failed before, 1 check weakened/);
});
