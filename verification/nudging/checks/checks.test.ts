import { expect, test } from 'vitest';
import { loadSuite } from '../../check/load.js';
import { failOnNaN } from '../../core/failure.js';
import { planParts } from '../../runner/plan.js';
import { canonicalJson } from '../../runner/pool.js';
import { solveCase } from '../case/solve.js';
import { NUDGING } from '../case/source.js';
import { rowsOf } from '../theorems/views.js';
import { CONTENTS } from './coded.js';
import { BUILT_IN_CHECKS } from './index.js';

const solved = new Map();
const context = {
  seed: 20_240_601,
  signal: new AbortController().signal,
  follow: rowsOf,
  async solve(flowCase) {
    const key = canonicalJson(flowCase);
    if (!solved.has(key)) solved.set(key, solveCase(flowCase));
    return { ...solved.get(key) };
  },
};

test.each([false, true])('ids are distinct and fit a command line (full: %s)', (full) => {
  const ids = planParts(BUILT_IN_CHECKS, full).map(({ id }) => id);
  expect(ids.filter((id) => !/^\w[\w.=+-]*(\/[\w.=+-]+)*$/.test(id))).toEqual([]);
});

test("the shipped suite is valid as a user's suite, with the cases of --full, and has each id of the contents", () => {
  const ids = loadSuite('verification/nudging/suite.yaml', [], NUDGING).checks.map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(CONTENTS.filter((entry) => typeof entry === 'string')));
});

for (const { id, part } of planParts(BUILT_IN_CHECKS, false))
  test(id, async () => {
    const { verdict, summary, details } = failOnNaN(await part.run(context));
    expect(['pass', 'refuted'], [summary, details].join('\n')).toContain(verdict);
  });
