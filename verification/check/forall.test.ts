import { expect, test } from 'vitest';
import { RunError } from '../core/failure.js';
import { atMost } from '../judge/measure.js';
import { POCKETS, searched, unit } from './forall.testkit.js';

const SEEDS = Number(process.env.POCKET_SEEDS ?? 10);
const forall = { a: unit, b: unit };
const bare = (verdict) => ({ verdict, summary: 'No telling.', measures: [] });

test.each(Object.keys(POCKETS))('finds the pocket: %s', { timeout: 120_000 }, async (name) => {
  let found = 0;
  for (let seed = 1; seed <= SEEDS; seed++) found += Number((await searched(POCKETS[name], seed)).verdict === 'fail');
  if (process.env.POCKET_SEEDS) console.log(`${name}: ${found} of ${SEEDS}`);
  expect(found).toBeGreaterThanOrEqual(0.9 * SEEDS);
});

test('a pass keeps to its runs, and gives the worst case, a table and figures', async () => {
  const judge = ({ a, b }) => atMost('g', 1 - (a - 0.3) ** 2 - (b - 0.6) ** 2, 1.001);
  const { summary, measures, tables, plots } = await searched({ forall, judge, runs: 100 });
  expect(summary).toMatch(
    /^It holds on 104 cases of a, b: 4 at corners.* The worst is a = 0\.(29|30)\d*, b = 0\.(59|60)/,
  );
  expect(measures).toMatchObject([{ value: expect.closeTo(1, 4), noisy: true }]);
  expect([tables[0].rows.length, plots.length]).toEqual([104, 2]);
});

test('a failure gives the worst and the simplest case, alike for any number of jobs', async () => {
  let [running, most] = [0, 0];
  const judge = async ({ a, b }) => {
    most = Math.max(most, ++running);
    await new Promise((done) => setTimeout(done, b * 2));
    running--;
    return atMost('g', a + b, 0.5);
  };
  const outcome = await searched({ forall, judge, runs: 20 });
  expect(outcome.summary).toMatch(/worst is a = 1, b = 1: g is 2,.* simplest is a = 0\.50001, b = 0:/);
  expect(await searched({ forall, judge, runs: 20 }, 1, 4)).toEqual(outcome);
  expect(most).toBe(4);
});

test('tries every corner of six parameters', async () => {
  const judge = (p) => atMost('g', Number(Object.values(p).join('') === '101101'), 0);
  expect((await searched({ ...POCKETS['six parameters'], judge, runs: 1 })).verdict).toBe('fail');
});

test('what misses the hypothesis is neither run nor counted', async () => {
  const check = { forall, runs: 20, judge: ({ a, b }) => atMost('a', a + b / 1e6, 0.0011) };
  const rare = await searched({ ...check, admits: ({ a }) => a <= 0.001 });
  expect(rare.summary).toMatch(/^It holds on 22 cases of a, b that met the hypothesis/);
  expect(rare.warnings).toBeUndefined();
  expect((await searched({ ...check, admits: ({ a }) => a === 0 })).warnings).toEqual([expect.stringMatching(/^Few/)]);
  expect((await searched({ ...check, admits: () => false })).verdict).toBe('not-applicable');
  expect((await searched({ ...check, judge: () => bare('not-applicable') })).verdict).toBe('not-applicable');
});

test('an inconclusive run decides unless one fails', async () => {
  const under = (limit) =>
    searched({ forall, judge: ({ a }) => (a < 0.1 ? bare('inconclusive') : atMost('a', a, limit)) });
  expect([(await under(2)).verdict, (await under(0.9)).verdict]).toEqual(['inconclusive', 'fail']);
});

test('a NaN ends the search, unless a counterexample is wanted', async () => {
  const judge = ({ a }) => atMost('a', a < 0.1 ? NaN : a, 0.9);
  expect((await searched({ forall, judge })).measures).toMatchObject([{ value: NaN }]);
  expect((await searched({ forall, judge, refute: true })).measures).toMatchObject([{ value: 1, holds: false }]);
});

test('three time-outs end it', async () => {
  let count = 0;
  const judge = () => Promise.reject(new RunError(`Time-out ${++count}.`, undefined, true));
  expect([(await searched({ forall, judge, refute: true })).verdict, count]).toEqual(['fail', 3]);
});
