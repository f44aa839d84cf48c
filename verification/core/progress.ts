// Shows how far long work has come. The work is synchronous, so it reports, and no timer draws.

export type Terminal = Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>;

export const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 24;
/** In milliseconds. */
const QUIET = 2000;
const BETWEEN_DRAWINGS = 100;
/** A log gets its lines ever more seldom, from the first of these gaps to the last. */
const BETWEEN_LINES = { first: 10_000, last: 300_000 };

export const isAnimated = (stream: Terminal): boolean => stream.isTTY && process.env.TERM !== 'dumb';

export function drawBar(stream: Terminal, share: number, text: string): void {
  const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
  stream.write(CLEAR_LINE + `${bar} ${text.replace(/\p{Cc}/gu, ' ')}`.slice(0, (stream.columns || 80) - 1));
}

interface Status {
  /** `describe` is called only when something is due. */
  show(describe: () => [share: number, text: string]): void;
  wipe(): void;
}

/** A bar on a terminal from the time `from` on, and elsewhere a plain line now and then. */
export function statusOn(stream: Terminal, from = performance.now() + QUIET): Status {
  const animated = isAnimated(stream);
  let gap = animated ? BETWEEN_DRAWINGS : BETWEEN_LINES.first;
  let due = Math.max(from, performance.now() + gap);
  let isDrawn = false;
  return {
    show(describe) {
      if (performance.now() < due) return;
      const [share, text] = describe();
      if (animated) drawBar(stream, share, text);
      else {
        stream.write(`${text}\n`);
        gap = Math.min(1.5 * gap, BETWEEN_LINES.last);
      }
      isDrawn = animated;
      due = performance.now() + gap;
    },
    wipe() {
      if (isDrawn) stream.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}

let shown: { stream: Terminal; from: number } | undefined;

/** From two seconds after this call, work is shown if the stream is a terminal. The library never calls it. */
export function showWorkOn(stream: Terminal): void {
  shown = isAnimated(stream) ? { stream, from: performance.now() + QUIET } : undefined;
}

/** `work` reports the share that it has done, from 0 to 1. The bar is wiped however it ends. */
export function withProgress<T>(label: string, work: (report: (share: number) => void) => T): T {
  if (!shown) return work(() => undefined);
  const status = statusOn(shown.stream, shown.from);
  try {
    return work((share) => status.show(() => [share, `${Math.floor(100 * share)}%  ${label}`]));
  } finally {
    status.wipe();
  }
}
