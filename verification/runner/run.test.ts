import { describe, expect, test } from 'vitest';
import { atMost, conclude, refute } from '../judge/measure.js';
import { assemble, exitCode } from './assemble.js';
import { mergeShards } from './merge.js';
import { planParts, shardOf } from './plan.js';
import { defaultSeed } from './provenance.js';
import { repeatCommand } from './repeat.js';
import { runParts } from './run.js';
import { selectParts } from './select.js';

const evidence = (value) => ({ summary: 'It is small.', measures: [atMost('error', value, 1)] });
const RUNS = {
  pass: () => conclude(evidence(0.5)),
  fail: () => conclude(evidence(2)),
  refuted: () => refute(evidence(0.5)),
  inconclusive: () => conclude({ summary: '', measures: [] }),
  unmet: () => conclude({ ...evidence(2), hypotheses: [{ name: 'A4', holds: false, evidence: '1 < 2' }] }),
  crash: () => null.field,
  nan: () => conclude({ ...evidence(0.5), values: { order: NaN } }),
};
const check = (id, names, runs = RUNS) => ({
  id,
  title: id,
  claim: id,
  hint: 'Look at the signs.',
  parts: () => names.map((name, index) => ({ name, title: name, cost: index + 1, run: runs[name] })),
});
const provenance = { version: '1', commit: 'abc', seed: 5, full: false, startedAt: '', seconds: 0 };
const subject = { worker: new URL('./fixtures/worker.js', import.meta.url) };
const verify = async (plan, facts, options) =>
  assemble(plan, await runParts(plan, { ...provenance, subject, ...options }), { ...provenance, ...facts });

test.each([
  [['pass', 'unmet'], 'pass', 0],
  [['pass', 'refuted'], 'refuted', 0],
  [['refuted', 'inconclusive'], 'inconclusive', 1],
  [['inconclusive', 'fail', 'pass'], 'fail', 1],
  [['unmet'], 'not-applicable', 1],
])('parts %s make a check %s, with exit %i', async (names, verdict, code) => {
  const results = await verify(planParts([check('a', names)], false));
  expect([results.checks[0].verdict, exitCode(results)]).toEqual([verdict, code]);
});

test('a crash or a NaN fails that part alone, and a wrong value gets the hint', async () => {
  const { checks } = await verify(planParts([check('a', ['crash', 'nan', 'fail', 'pass'])], false));
  expect(checks[0].parts).toMatchObject([
    { verdict: 'fail', summary: expect.stringContaining('crashed'), details: expect.stringContaining('run.test.ts') },
    { verdict: 'fail', summary: 'order is NaN.' },
    { verdict: 'fail', hint: 'Look at the signs.' },
    { verdict: 'pass', command: 'npx nudgecheck verify --only a/pass --seed 5' },
  ]);
});

test('an interrupted run keeps what finished and never passes', async () => {
  const controller = new AbortController();
  const slow = ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject));
  const plan = planParts([check('a', ['pass', 'slow'], { ...RUNS, slow }), check('b', ['pass'])], false);
  const onResult = () => setImmediate(() => controller.abort());
  const results = await verify(plan, {}, { signal: controller.signal, onResult });
  expect(results).toMatchObject({
    verdict: 'inconclusive',
    incomplete: ['a/slow'],
    checks: [{ verdict: 'inconclusive' }, { verdict: 'pass' }],
  });
});

test('--only takes checks and parts, and suggests the nearest id', () => {
  const plan = planParts([check('time-order', ['pass', 'fail']), check('time', ['pass'])], false);
  const ids = (...only) => selectParts(plan, only).map(({ id }) => id);
  expect(ids('time')).toEqual(['time/pass']);
  expect(ids('time-order/fail', 'time')).toEqual(['time-order/fail', 'time/pass']);
  expect(() => ids('time-oder')).toThrow('did you mean "time-order"?');
  expect(() => selectParts([], ['time'], plan)).toThrow('--full');
});

test('a printed command keeps a suite path as one word', () => {
  expect(repeatCommand('a', { suite: "it's $(here).yaml", seed: 1, full: true })).toBe(
    "npx nudgecheck verify 'it'\\''s $(here).yaml' --only a --full --seed 1",
  );
});

describe('shards', () => {
  const plan = planParts([check('a', ['pass', 'fail', 'refuted']), check('b', ['unmet', 'pass', 'refuted'])], false);
  const ids = plan.map(({ id }) => id);
  const shard = async (index, count, facts) => ({
    folder: `out-${index}`,
    results: await verify(shardOf(plan, { index, count }), { shard: { index, count, plan: ids }, ...facts }),
  });
  const shards = (count) => Promise.all(Array.from({ length: count }, (_, index) => shard(count - index, count)));

  test('are even, and agree on a seed', () => {
    const load = (index) => shardOf(plan, { index, count: 3 }).reduce((sum, { part }) => sum + part.cost, 0);
    expect([1, 2, 3].map(load)).toEqual([4, 4, 4]);
    expect(defaultSeed(provenance, true)).toBe(defaultSeed(provenance, true));
    expect(defaultSeed(provenance, true)).not.toBe(defaultSeed({ ...provenance, commit: 'abd' }, true));
  });

  test.each([1, 3, 8])('%i of them merge into the unsharded run', async (count) => {
    expect(mergeShards(await shards(count))).toEqual(await verify(plan));
  });

  test('one with no work exits 0', async () => {
    expect(exitCode((await shard(8, 8)).results)).toBe(0);
  });

  test('a missing or repeated one is refused', async () => {
    const [third, second, first] = await shards(3);
    expect(() => mergeShards([first, third])).toThrow('missing shard 2 of 3');
    expect(() => mergeShards([first, second, third, second])).toThrow('shard 2/3 is repeated');
  });

  test.each([
    [{ commit: 'abd' }, 'another commit'],
    [{ seed: 6 }, 'another seed'],
    [{ full: true }, '--full'],
    [{ suite: { path: 's.yaml', digest: 'f00' } }, 'another suite'],
    [{ shard: { index: 2, count: 2, plan: ids.slice(1) } }, 'another selection'],
    [{ shard: undefined }, 'not a shard'],
  ])('one with %j is refused', async (facts, message) => {
    const both = [await shard(1, 2), await shard(2, 2, facts)];
    expect(() => mergeShards(both)).toThrow(message);
  });

  test('an interrupted one leaves the merge incomplete', async () => {
    const all = await shards(6);
    all.find(({ results }) => results.verdict === 'fail').results.checks = [];
    expect(mergeShards(all)).toMatchObject({ verdict: 'inconclusive', incomplete: ['a/fail'] });
  });
});
