export interface Progress {
  done(result: { id: string; verdict: string; seconds: number }): void;
  end(): void;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** One line for each finished part, under which a terminal also shows a bar that advances by cost. */
export function showProgress(
  plan: { id: string; part: { cost: number } }[],
  stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'> = process.stderr,
): Progress {
  const waiting = new Map(plan.map(({ id, part }) => [id, part.cost + 0.01]));
  const costLeft = (): number => [...waiting.values()].reduce((sum, cost) => sum + cost, 0);
  const total = costLeft();
  const started = Date.now();
  const animated = stream.isTTY && process.env.TERM !== 'dumb' && plan.length > 0;
  const count = (): string =>
    `${String(plan.length - waiting.size).padStart(String(plan.length).length)}/${plan.length}`;
  const draw = (): void => {
    const bar = '█'.repeat(Math.round(BAR_WIDTH * (1 - costLeft() / total))).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${count()}  ${Math.round((Date.now() - started) / 1000)} s`;
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
  };
  const timer = animated ? setInterval(draw, 250).unref() : undefined;
  return {
    done({ id, verdict, seconds }) {
      waiting.delete(id);
      stream.write(`${animated ? CLEAR_LINE : ''}[${count()}] ${verdict.padEnd(7)} ${id} (${seconds.toFixed(1)} s)\n`);
      if (animated) draw();
    },
    end() {
      clearInterval(timer);
      if (animated) stream.write(CLEAR_LINE);
    },
  };
}
