import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lacks } from '../core/programs.testkit.js';
import { fillHistory } from './fill.js';
import { newRepository } from './repository.testkit.js';

function repository() {
  const made = newRepository();
  onTestFinished(() => rmSync(made.folder, { recursive: true }));
  return made;
}

const suite = (file, setup = 'true') =>
  JSON.stringify({ setup: ['sh', '-c', setup], checks: [{ id: 'a', command: ['cat', file], bound: 'value <= 1' }] });

function history({ folder }) {
  const trial = { repository: folder, suite: 'suite.json', full: false, seed: 1, signal: new AbortController().signal };
  return fillHistory('HEAD', { ...trial, store: join(folder, 'store') });
}
const verdicts = (records) => records.map(({ skipped, parts }) => (skipped ? 'skipped' : parts[0].verdict));

/** A solver whose library, a submodule, breaks in the second commit. Like make, its build keeps what is there. */
function withSubmodule() {
  const [library, solver] = [repository(), repository()];
  library.commit('right', { source: '{"value": 0}', '.gitignore': 'built\n' });
  solver.git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.folder, 'lib');
  const fetch = 'git -c protocol.file.allow=always submodule update --init';
  solver.commit('right', {
    'suite.json': suite('lib/built', `${fetch} && cd lib && (test -e built || cp source built)`),
  });
  library.commit('wrong', { source: '{"value": 2}' });
  solver.git('-C', 'lib', '-c', 'protocol.file.allow=always', 'pull');
  solver.commit('wrong');
  return solver;
}

test.each(['false', 'true'])('each commit builds its submodule afresh, with submodule.recurse=%s', async (recurse) => {
  const solver = withSubmodule();
  solver.git('config', 'submodule.recurse', recurse);
  const userState = () => [solver.git('config', '--list'), solver.git('submodule', 'status')];
  const before = userState();
  expect(verdicts(await history(solver))).toEqual(['pass', 'fail']);
  expect(userState()).toEqual(before);
});

test.skipIf(lacks('git-lfs'))('a lost LFS object skips its commit alone', async () => {
  const solver = repository();
  solver.git('lfs', 'install', '--local');
  solver.git('lfs', 'track', 'data');
  for (const value of [0, 0.5, 2]) solver.commit('data', { 'suite.json': suite('data'), data: `{"value": ${value}}` });
  const [, oid] = /sha256:(\w+)/.exec(solver.git('show', 'HEAD~:data'));
  rmSync(join(solver.folder, '.git/lfs/objects', oid.slice(0, 2), oid.slice(2, 4), oid));
  const records = await history(solver);
  expect(verdicts(records)).toEqual(['pass', 'skipped', 'fail']);
  expect(records[1].skipped.reason).toMatch(/could not check it out.*data: smudge filter lfs failed/);
});
