// How far a run has come, and how long it may still take.
import { statSync } from 'node:fs';
import type { News } from '../../solver/flow/news.js';
import { statusOn, type Terminal } from '../../verification/core/progress.js';
import type { Case } from '../../verification/nudging/case/case.js';

export interface RunProgress {
  hear(k: number, news: Exclude<News, { kind: 'unstable' }>): void;
  done(k: number, seconds: number): void;
  /** Makes room for other text. */
  wipe(): void;
}

/** A share of some work, and when it was reached. */
type Mark = { share: number; at: number };

/** About what a cell takes up in a Gmsh file. */
const BYTES_PER_CELL = 50;

/** Cells times steps. Only its ratios within a sweep matter. */
function costOf({ mesh, scheme, time, twin }: Case): number {
  const cells =
    'gmsh' in mesh
      ? statSync(mesh.gmsh).size / BYTES_PER_CELL
      : 'cube' in mesh
        ? 6 * mesh.cube ** 3
        : 2 * mesh.square ** 2;
  if (scheme === 'steady' || !time) return cells;
  return cells * time.steps * ((twin ? 2 : 1) + (time.spinUp ?? 0) / time.end);
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** At the pace since `from`, or 0 if there is none yet. */
const timeLeft = (from: Mark, { share, at }: Mark): number =>
  share > from.share ? ((at - from.at) * (1 - share)) / (share - from.share) : 0;

export function showRuns(cases: Case[], labels: string[], stream: Terminal = process.stderr): RunProgress {
  const status = statusOn(stream);
  const costs = cases.map(costOf);
  const total = costs.reduce((sum, cost) => sum + cost);
  const started = { share: 0, at: performance.now() };
  const running = new Map<number, { text: string; s?: number; first?: Mark; latest?: Mark }>();
  const finished = { count: 0, cost: 0 };
  const count = (): string => `${String(finished.count).padStart(String(cases.length).length)}/${cases.length}`;

  function describe(): [share: number, text: string] {
    const runs = [...running];
    const cost = runs.reduce((sum, [k, { latest }]) => sum + costs[k] * (latest?.share ?? 0), finished.cost);
    const now = { share: cost / total, at: performance.now() };
    // A run's own pace leaves out its setting up. A sweep ends no sooner than its slowest run.
    const own = runs.map(([, { first, latest }]) => (first && latest ? timeLeft(first, latest) : 0));
    const left = Math.max(...own, finished.count + runs.length < cases.length ? timeLeft(started, now) : 0);
    const mayStopEarly = cases.some(({ time }) => time?.steadyTolerance);
    const clock =
      left > 0
        ? `${mayStopEarly ? 'up to' : 'about'} ${duration(left)} left`
        : `${duration(now.at - started.at)} so far`;
    if (cases.length === 1) return [now.share, `${clock}; ${runs[0][1].text}`];
    return [
      now.share,
      [clock, `${count().trim()} solved`, ...runs.map(([k, { text }]) => `${labels[k]}: ${text}`)].join('; '),
    ];
  }

  return {
    hear(k, news) {
      const run = running.get(k) ?? { text: 'Newton step 1' };
      running.set(k, run);
      if (news.kind === 'step') {
        const { step, first, last, share } = news;
        run.text = step > 0 ? `step ${step} of ${last}` : `spin-up step ${step - first} of ${-first}`;
        run.latest = { share, at: performance.now() };
        // A cavity's figures take a second march.
        if (!run.first || step === first + 1) run.first = run.latest;
      } else if (news.kind === 'path') run.s = news.s;
      else {
        const where = run.s !== undefined && run.s < 1 ? `continuation at ${Math.floor(100 * run.s)}%, ` : '';
        run.text = `${where}Newton step ${news.step}, change ${news.change.toExponential(0)}`;
      }
      status.show(describe);
    },
    done(k, seconds) {
      running.delete(k);
      finished.count++;
      finished.cost += costs[k];
      status.wipe();
      stream.write(`[${count()}] solved  ${labels[k]} (${seconds.toFixed(1)} s)\n`);
    },
    wipe: status.wipe,
  };
}
