import { afterEach, expect, test, vi } from 'vitest';
import { CLEAR_LINE, showWorkOn, withProgress } from './progress.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** What is written by work that is half done after so many milliseconds, and then fails. */
function written(isTTY: boolean, elapsed: number): string {
  let [now, text] = [0, ''];
  vi.stubEnv('TERM', 'xterm');
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  showWorkOn({ isTTY, columns: 80, write: (more) => Boolean((text += String(more))) });
  const work = (report: (share: number) => void): never => {
    now = elapsed;
    report(0.5);
    throw new Error('failed');
  };
  expect(() => withProgress('a\x1bb', work)).toThrow('failed');
  return text;
}

test('work shows a bar on a terminal after two seconds, and wipes it', () => {
  expect(written(true, 2100)).toBe(`${CLEAR_LINE}${'█'.repeat(12)}${'░'.repeat(12)} 50%  a b${CLEAR_LINE}`);
  expect([written(true, 1900), written(false, 2100)]).toEqual(['', '']);
});
