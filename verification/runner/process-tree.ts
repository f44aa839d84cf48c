import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

interface Process {
  pid: number;
  parent: number;
  /** Without /proc, its group. */
  session: number;
  name: string;
  /** In ticks since the machine started, or 0 if that is not known. */
  start: number;
  /** It has ended, and waits to be collected. */
  isZombie: boolean;
}

const hasProc = (): boolean => existsSync('/proc/self/stat');

function processOf(pid: number): Process | undefined {
  try {
    // "pid (name) state parent group session …", where the name may hold anything.
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const end = stat.lastIndexOf(')');
    const words = stat.slice(end + 2).split(' ');
    const [parent, session, start] = [1, 3, 19].map((k) => Number(words[k]));
    return { pid, parent, session, start, name: stat.slice(stat.indexOf('(') + 1, end), isZombie: words[0] === 'Z' };
  } catch {
    return undefined; // It ended meanwhile.
  }
}

function listProcesses(): Process[] {
  if (hasProc()) return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && processOf(Number(name))) || []);
  const columns = ['pid', 'ppid', 'pgid', 'stat', 'comm'].flatMap((name) => ['-o', `${name}=`]);
  const lines = spawnSync('ps', ['-A', ...columns], { encoding: 'utf8' }).stdout?.split('\n') ?? [];
  return lines.filter(Boolean).map((line) => {
    const [pid, parent, group, state, name] = line.trim().split(/\s+/);
    return {
      pid: Number(pid),
      parent: Number(parent),
      session: Number(group),
      name,
      start: 0,
      isZombie: /^Z/.test(state),
    };
  });
}

/** Where process numbers mean the same. A container has its own. */
export const machineName = (): string =>
  hostname() + (existsSync('/proc/self/ns/pid') ? readlinkSync('/proc/self/ns/pid') : '');

/** Tells a process from a later one with its number. */
export const startOf = (pid: number): number => processOf(pid)?.start ?? 0;

export function isRunning(pid: number, start: number): boolean {
  const found = processOf(pid);
  if (found) return found.start === start && !found.isZombie;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isWriting(pid: number, isOutput: (path: string) => boolean): boolean {
  try {
    return readdirSync(`/proc/${pid}/fd`)
      .map((number) => `/proc/${pid}/fd/${number}`)
      .some((link) => isOutput(readlinkSync(link)) && (lstatSync(link).mode & 0o200) !== 0);
  } catch {
    return false; // It has ended, or is another user's.
  }
}

/**
 * The names of what outlives a process that led its own session and began at `start`: the rest of that session, and
 * whatever began since and has an output open for writing.
 */
export function survivorsOf(leader: number, start: number, isOutput: (path: string) => boolean): string[] {
  if (process.platform === 'win32') return [];
  return listProcesses()
    .filter(({ isZombie, pid }) => !isZombie && pid !== process.pid)
    .filter((each) => each.session === leader || (each.start >= start && isWriting(each.pid, isOutput)))
    .map(({ name }) => name);
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** Ends what a process that led its own group left behind. */
export function killGroup(leader: number): void {
  if (process.platform !== 'win32') kill(-leader);
}

/** Ends a process that leads its own session, and all it started. The group is not enough: mpirun's ranks leave it. */
export function killTree(leader: number): void {
  if (process.platform === 'win32') return void spawnSync('taskkill', ['/pid', String(leader), '/t', '/f']);
  const all = listProcesses();
  const tree = new Set([leader, ...all.filter(({ session }) => session === leader).map(({ pid }) => pid)]);
  for (const member of tree) for (const { pid, parent } of all) if (parent === member) tree.add(pid);
  killGroup(leader);
  tree.forEach(kill);
}
