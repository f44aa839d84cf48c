import { afterEach, expect, test, vi } from 'vitest';
import { CLEAR_LINE } from '../../verification/core/progress.js';
import { showRuns } from './progress.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Runs of so many steps, on a clock that the test sets. */
function runsOf(steps, isTTY = false) {
  const log = { now: 0, text: '' };
  vi.stubEnv('TERM', 'xterm');
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * log.now);
  const cases = steps.map((count) => ({ mesh: { square: 4 }, scheme: 'bdf2', time: { end: 1, steps: count } }));
  const progress = showRuns(cases, ['a', 'b', 'c'], { isTTY, columns: 100, write: (more) => (log.text += more) });
  const reach = (now, k, step) => {
    log.now = now;
    progress.hear(k, { kind: 'step', step, first: 0, last: steps[k], share: step / steps[k] });
  };
  return { log, progress, reach };
}

test('a log gets a line now and then, and the time left leaves out the setting up', () => {
  const { log, reach } = runsOf([64]);
  for (let step = 1; step <= 32; step++) reach(5 + step, 0, step);
  expect(log.text).toBe('about 59 s left; step 5 of 64\nabout 44 s left; step 20 of 64\n');
});

test('a sweep counts the runs that wait, by their size', () => {
  const { log, progress, reach } = runsOf([8, 16, 40]);
  reach(8, 0, 8);
  progress.done(0, 8);
  reach(16, 1, 8);
  expect(log.text).toBe('[1/3] solved  a (8.0 s)\nabout 48 s left; 1/3 solved; b: step 8 of 16\n');
});

test('runs side by side end with the slowest', () => {
  const { log, reach } = runsOf([16, 64]);
  for (let step = 1; step <= 10; step++) for (const k of [1, 0]) reach(step, k, step);
  expect(log.text).toBe('about 54 s left; 0/2 solved; b: step 10 of 64; a: step 9 of 16\n');
});

test('a terminal gets a bar, and a steady solve no guess at its end', () => {
  const { log, progress } = runsOf([1], true);
  progress.hear(0, { kind: 'path', s: 0.25 });
  log.now = 3;
  progress.hear(0, { kind: 'newton', step: 2, change: 0.003 });
  progress.wipe();
  expect(log.text).toBe(
    `${CLEAR_LINE}${'░'.repeat(24)} 3 s so far; continuation at 25%, Newton step 2, change 3e-3${CLEAR_LINE}`,
  );
});
