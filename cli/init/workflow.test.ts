import { expect, test } from 'vitest';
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
