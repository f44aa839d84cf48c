// A lock between processes. Each that wants it lays down a ticket, and has the lock if it then sees no other.
// Libraries take a holder for dead once it is silent, as one is that copies a large file or was suspended. We ask the system.
import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { InputError } from '../core/errors.js';
import { isRunning, machineName, startOf } from './process-tree.js';

/** The system cannot be asked about a holder on another machine, so holders also renew their tickets. */
const RENEW_MS = 5000;
const SILENT_MS = 300_000;
const ANNOUNCE_MS = 2000;

export interface Lock {
  /** Where the tickets lie. */
  folder: string;
  /** What is locked. */
  name: string;
}

const short = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 10);

/** A ticket is named prefix-machine-pid-start-random. Those of the dead are removed: no name is ever used again. */
function rivalOf(own: string, folder: string): string | undefined {
  const [prefix, here] = own.split('-');
  return readdirSync(folder).find((ticket) => {
    if (ticket === own || !ticket.startsWith(`${prefix}-`)) return false;
    const [, machine, pid, start] = ticket.split('-');
    const renewed = statSync(join(folder, ticket), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const isLive = machine === here ? isRunning(Number(pid), Number(start)) : Date.now() - renewed < SILENT_MS;
    if (!isLive) rmSync(join(folder, ticket), { force: true });
    return isLive;
  });
}

/** Gives the ticket's path. */
async function acquire({ folder, name }: Lock, signal?: AbortSignal): Promise<string> {
  const holder = [short(machineName()), process.pid, startOf(process.pid), randomBytes(4).toString('hex')];
  const ticket = `.nudgecheck.${short(name)}-${holder.join('-')}.lock`;
  const path = join(folder, ticket);
  let announceAt = Date.now() + ANNOUNCE_MS;
  mkdirSync(folder, { recursive: true });
  for (;;) {
    writeFileSync(path, '');
    const rival = rivalOf(ticket, folder);
    if (!rival) return path;
    rmSync(path);
    if (Date.now() > announceAt) {
      console.error(`Waiting for process ${rival.split('-')[2]}, which is writing ${name} (${join(folder, rival)}).`);
      announceAt = Infinity;
    }
    // At random, so that two that met do not meet again.
    await delay(20 + 100 * Math.random());
    if (signal?.aborted) throw new InputError(`${name}: the wait for another process was interrupted`);
  }
}

function renew(ticket: string): void {
  try {
    utimesSync(ticket, new Date(), new Date());
  } catch {
    // The work has cleared the folder.
  }
}

/** Does the work while no other holds any of these locks. A folder that cannot be written goes without its lock. */
export async function withLocks<T>(locks: Lock[], work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  const distinct = new Map(locks.map((lock) => [`${lock.folder}\0${lock.name}`, lock]));
  const tickets: string[] = [];
  const timer = setInterval(() => tickets.forEach(renew), RENEW_MS).unref();
  try {
    // All take them in one order, so that no two wait for each other.
    for (const [, lock] of [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)))
      try {
        tickets.push(await acquire(lock, signal));
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (error instanceof InputError) throw error;
        if (code !== 'EACCES' && code !== 'EROFS') throw new InputError(`${lock.name}: cannot be written (${message})`);
      }
    return await work();
  } finally {
    clearInterval(timer);
    for (const ticket of tickets) rmSync(ticket, { force: true });
  }
}
