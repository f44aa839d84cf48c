import { expect, onTestFinished, test } from 'vitest';
import { Pool } from './pool.js';
import { Slots } from './slots.js';

function mockPool(jobs) {
  const pool = new Pool(new URL('./fixtures/worker.js', import.meta.url), jobs);
  onTestFinished(() => pool.close());
  return pool;
}

test('equal cases are solved once, whatever the order of their keys', async () => {
  const pool = mockPool(1);
  const [first, same] = await Promise.all([
    pool.solve({ a: 1, b: { c: 2, d: 3 } }),
    pool.solve({ b: { d: 3, c: 2 }, a: 1 }),
  ]);
  expect([first, same, await pool.solve({ a: 2 })]).toEqual([{ calls: 1 }, { calls: 1 }, { calls: 2 }]);
  expect(first).not.toBe(same);
});

test('a dead thread, a hang and an error each fail their own solve alone', async () => {
  const pool = mockPool(2);
  const results = await Promise.allSettled([
    pool.solve({ first: true }),
    pool.solve({ mishap: 'die' }),
    pool.solve({ mishap: 'hang' }, { timeout: 0.2 }),
    pool.solve({ mishap: 'diverge' }),
    pool.solve({ last: true }),
  ]);
  expect(results.map(({ reason }) => reason && `${reason.name}: ${reason.message}`)).toEqual([
    undefined,
    expect.stringContaining('worker thread died'),
    expect.stringContaining('time limit of 0.2 s'),
    'SolveError: step 3 diverged',
    undefined,
  ]);
});

test('closing ends running and waiting work', async () => {
  const pool = mockPool(1);
  const work = Promise.allSettled([1, 2].map((n) => pool.solve({ mishap: 'hang', n })));
  await new Promise((resolve) => setTimeout(resolve, 50));
  await pool.close();
  expect((await work).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
});

test('slots start the costliest first and never exceed their number', async () => {
  const slots = new Slots(2);
  const started = [];
  let [busy, busiest] = [0, 0];
  const task = (priority) =>
    slots.use(priority, async () => {
      started.push(priority);
      busiest = Math.max(busiest, ++busy);
      await new Promise((resolve) => setTimeout(resolve, 5));
      busy--;
    });
  await Promise.all([2, 9, 1, 5, 7].map(task));
  expect({ started, busiest }).toEqual({ started: [9, 7, 5, 2, 1], busiest: 2 });
});
