// Shows on a terminal how far long work has come. The work is synchronous, so it reports, and no timer draws.

export type Terminal = Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>;

export const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 24;
/** In milliseconds. */
const QUIET = 2000;
const BETWEEN_DRAWINGS = 100;

export const isAnimated = (stream: Terminal): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export function drawBar(stream: Terminal, share: number, text: string): void {
  const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
  stream.write(CLEAR_LINE + `${bar} ${text.replace(/\p{Cc}/gu, ' ')}`.slice(0, (stream.columns || 80) - 1));
}

let shown: { stream: Terminal; from: number } | undefined;

/** From two seconds after this call, work is shown if the stream is a terminal. The library never calls it. */
export function showWorkOn(stream: Terminal): void {
  shown = isAnimated(stream) ? { stream, from: performance.now() + QUIET } : undefined;
}

/** `work` reports the share that it has done, from 0 to 1. The bar is wiped however it ends. */
export function withProgress<T>(label: string, work: (report: (share: number) => void) => T): T {
  if (!shown) return work(() => undefined);
  const { stream, from } = shown;
  let due = Math.max(from, performance.now() + BETWEEN_DRAWINGS);
  let isDrawn = false;
  try {
    return work((share) => {
      if (performance.now() < due) return;
      due = performance.now() + BETWEEN_DRAWINGS;
      isDrawn = true;
      drawBar(stream, share, `${Math.floor(100 * share)}%  ${label}`);
    });
  } finally {
    if (isDrawn) stream.write(CLEAR_LINE);
  }
}
