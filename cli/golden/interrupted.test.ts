import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../verification/check/suite.testkit.js';

/** Preloaded, it kills the process in a call of node:fs on a draft in golden/: after half of a write, or after a rename. */
const killer = (call, doFirst) => `
  const fs = require('node:fs');
  const { openSync, ${call}: real } = fs;
  let opened = '';
  fs.openSync = (path, ...rest) => ((opened = String(path)), openSync(path, ...rest));
  fs.${call} = (first, second) => {
    if (!/golden..g\\.csv\\./.test(opened)) return real(first, second);
    ${doFirst};
    process.kill(process.pid, 'SIGKILL');
  };
  require('node:module').syncBuiltinESMExports();`;

test.each([
  ['while it writes', killer('writeFileSync', 'real(first, second.slice(0, second.length / 2))'), /^u\n1\n$/],
  ['once it has renamed', killer('renameSync', 'real(first, second)'), /\nu\n2\n$/],
])('golden update, killed %s, leaves a whole file', (_, preload, content) => {
  const check = { command: ['echo', '{"u": 2}'], golden: { file: 'golden/g.csv' } };
  const made = project(check, { 'golden/g.csv': 'u\n1\n', 'kill.cjs': preload });
  const args = ['--require', made.path('kill.cjs'), 'dist/cli/main.js', 'golden', 'update', made.suite];
  expect(spawnSync(process.execPath, args).signal).toBe('SIGKILL');
  expect(made.read('golden/g.csv')).toMatch(content);
  expect(readdirSync(made.path('golden')).filter((name) => !/\.(?:tmp|lock)$/.test(name))).toEqual(['g.csv']);
});
