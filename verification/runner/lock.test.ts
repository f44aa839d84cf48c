import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { withLocks } from './lock.js';

function newLock() {
  const folder = mkdtempSync(join(tmpdir(), 'lock-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { folder, name: 'u.pvd' };
}

async function holderOf(lock) {
  const script = `import { withLocks } from './dist/verification/runner/lock.js';
    await withLocks([${JSON.stringify(lock)}], () => new Promise((end) => (console.log('held'), setTimeout(end, 6e4))));`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return { child, ticket: join(lock.folder, readdirSync(lock.folder)[0]) };
}

const attempt = (lock) => withLocks([lock], () => 'entered', AbortSignal.abort()).catch(() => 'kept out');

test('holders take turns, in whatever order they name the locks', async () => {
  const [a, b] = [newLock(), newLock()];
  let inside = 0;
  const work = async () => {
    const seen = ++inside;
    await delay(10);
    inside--;
    return seen;
  };
  const seen = await Promise.all([withLocks([a, b], work), withLocks([b, a, b], work), withLocks([a], work)]);
  expect([seen, readdirSync(a.folder)]).toEqual([[1, 1, 1], []]);
});

test('a silent holder keeps its lock, and a killed one loses it at once', async () => {
  const lock = newLock();
  const { child, ticket } = await holderOf(lock);
  utimesSync(ticket, 1, 1);
  expect([await attempt(lock), await attempt({ ...lock, name: 'v.pvd' })]).toEqual(['kept out', 'entered']);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect([await attempt(lock), readdirSync(lock.folder)]).toEqual(['entered', []]);
});

test('a holder on another machine keeps its lock until it has long been silent', async () => {
  const lock = newLock();
  const { ticket } = await holderOf(lock);
  const foreign = ticket.replace(/-\w+(?=-\d+-\d+-\w+\.lock$)/, '-elsewhere');
  renameSync(ticket, foreign);
  expect(await attempt(lock)).toBe('kept out');
  utimesSync(foreign, 1, 1);
  expect(await attempt(lock)).toBe('entered');
});
