import { CLEAR_LINE, drawBar, isAnimated, type Terminal } from '../../verification/core/progress.js';

export interface Progress {
  done(result: { id: string; verdict: string; seconds: number }): void;
  end(): void;
}

/** One line for each finished part, under which a terminal also shows a bar that advances by cost. */
export function showProgress(
  plan: { id: string; part: { cost: number } }[],
  stream: Terminal = process.stderr,
): Progress {
  const waiting = new Map(plan.map(({ id, part }) => [id, part.cost + 0.01]));
  const costLeft = (): number => [...waiting.values()].reduce((sum, cost) => sum + cost, 0);
  const total = costLeft();
  const started = Date.now();
  const animated = isAnimated(stream) && plan.length > 0;
  const count = (): string =>
    `${String(plan.length - waiting.size).padStart(String(plan.length).length)}/${plan.length}`;
  const draw = (): void =>
    drawBar(stream, 1 - costLeft() / total, `${count()}  ${Math.round((Date.now() - started) / 1000)} s`);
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
