// Node gives a child sockets for its output, and Linux cannot open a socket by name, as /dev/stdout or /dev/stderr.
// A regular file would do no better: opening it again truncates it, and it grows without limit. So we make real pipes.
import { spawnSync } from 'node:child_process';
import { constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Pipe {
  reader: Socket;
  /** The descriptor for the child. Close it once the child has started, or the reader never ends. */
  writer: number;
}

function openPipe(path: string): Pipe {
  // Opening either end waits for the other, unless it is the reading end and does not block.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(path, constants.O_WRONLY);
  return { reader: new Socket({ fd, readable: true, writable: false }), writer };
}

/** For standard output and standard error. There are none where they are not needed, or cannot be made. */
export function outputPipes(): Pipe[] {
  if (process.platform !== 'linux') return [];
  const folder = mkdtempSync(join(tmpdir(), 'nudgecheck-pipes-'));
  try {
    const paths = [join(folder, 'stdout'), join(folder, 'stderr')];
    return spawnSync('mkfifo', paths).status === 0 ? paths.map(openPipe) : [];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
