// Finds steps and slow drift in a sequence of finite numbers, one for each version.
import { hasMoved, relativeChange, type Sensitivity } from './change.js';

export interface Trend {
  kind: 'step' | 'drift';
  /** The last position before the change, and the position at which it is complete. */
  from: number;
  to: number;
  /** The level at each end. A drift's `after` leaves out any step that fell within it. */
  before: number;
  after: number;
}

/** A move stands out when it is this many times its neighbours. */
const OUTSTANDING = 10;
const NEIGHBOURS = 4;
/** A drift has at least this many moves in one direction, with at most so many versions from one to the next. */
const DRIFT = { moves: 3, gap: 10 };
/** Scattered levels are medians of this many versions, and must differ by so many standard deviations. */
const SCATTER = { window: 5, leastWindow: 3, deviations: 6 };
/** Shared machines vary a lot. A run time must change by this factor, and by so many seconds. */
const RUN_TIME = { factor: 2, seconds: 1 };

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

interface Move {
  to: number;
  /** The difference itself. A relative one could not tell a doubling from a millionfold rise. */
  size: number;
}

/** Sorts moves into chains. Those that stand out are chained apart, so that a step does not cut a drift in two. */
function chains(moves: Move[]): Move[][] {
  const sizes = moves.map(({ size }) => Math.abs(size));
  const standsOut = sizes.map(
    (size, k) => size > OUTSTANDING * median(sizes.slice(Math.max(0, k - NEIGHBOURS), k + NEIGHBOURS + 1)),
  );
  const found: Move[][] = [];
  let last: Move | undefined;
  for (const move of moves.filter((_, k) => !standsOut[k])) {
    if (last && Math.sign(last.size) === Math.sign(move.size) && move.to - last.to <= DRIFT.gap)
      found[found.length - 1].push(move);
    else found.push([move]);
    last = move;
  }
  return standsOut.includes(true) ? [...found, ...chains(moves.filter((_, k) => standsOut[k]))] : found;
}

/** For numbers that repeat exactly until the code changes them. */
function exactTrends(values: number[], moves: Move[], sensitivity: Sensitivity): Trend[] {
  const trend = (chain: Move[]): Trend => {
    const from = chain[0].to - 1;
    const to = chain[chain.length - 1].to;
    const after = chain.slice(1).reduce((sum, move) => sum + values[move.to] - values[move.to - 1], values[from + 1]);
    return { kind: chain.length > 1 ? 'drift' : 'step', from, to, before: values[from], after };
  };
  return chains(moves)
    .flatMap((chain) => (chain.length >= DRIFT.moves ? [trend(chain)] : chain.map((move) => trend([move]))))
    .filter(({ before, after }) => hasMoved(before, after, sensitivity));
}

/** For numbers that scatter from run to run. Medians of several versions are compared, so a lone spike is no step. */
function scatteredTrends(values: number[], matters: (before: number, after: number) => boolean): Trend[] {
  const { window, leastWindow, deviations } = SCATTER;
  // Positive numbers scatter in proportion to their size.
  const scale = values.every((value) => value > 0) ? Math.log : (value: number): number => value;
  const scaled = values.map(scale);
  const jumps = scaled.slice(1).map((value, k) => value - scaled[k]);
  // Of normal scatter, the median jump is 0.95 standard deviations.
  const noise = (deviations * median(jumps.map(Math.abs))) / 0.95;
  const level = (from: number, to: number): number => median(values.slice(from, to));
  const differ = (before: number, after: number): boolean =>
    Math.abs(scale(after) - scale(before)) > noise && matters(before, after);

  const steps: Trend[] = [];
  for (let k = leastWindow, start = 0; k <= values.length - leastWindow; k++) {
    const before = level(Math.max(start, k - window), k);
    const after = level(k, k + window);
    if (!differ(before, after)) continue;
    // A median turns before its whole window has passed the step, which is the largest jump inside that window.
    const ahead = jumps.slice(k - 1, k + 2).map((jump) => jump * Math.sign(after - before));
    start = k + ahead.indexOf(Math.max(...ahead));
    if (start > values.length - leastWindow) break;
    steps.push({ kind: 'step', from: start - 1, to: start, before, after: level(start, start + window) });
    k = start + leastWindow - 1;
  }
  const edges = [0, ...steps.map((step) => step.to), values.length];
  const drifts = edges.slice(1).flatMap((end, k): Trend[] => {
    const from = edges[k];
    const before = level(from, from + window);
    const after = level(end - window, end);
    return end - from >= 2 * window && differ(before, after)
      ? [{ kind: 'drift', from, to: end - 1, before, after }]
      : [];
  });
  return [...steps, ...drifts];
}

const inOrder = (trends: Trend[]): Trend[] => trends.sort((a, b) => a.from - b.from);

export function findTrends(values: number[], sensitivity: Sensitivity): Trend[] {
  const moves: Move[] = [];
  for (let to = 1; to < values.length; to++) {
    const share = relativeChange(values[to - 1], values[to], sensitivity.floor);
    // Moves well under the tolerance are kept, since it is their sum that makes a drift.
    if (Math.abs(share) > sensitivity.rtol / 1000) moves.push({ to, size: values[to] - values[to - 1] });
  }
  // Pure scatter turns round at two versions in three.
  const turns = moves.filter((move, k) => k > 0 && Math.sign(move.size) !== Math.sign(moves[k - 1].size)).length;
  if (turns < 5 || turns < 0.3 * values.length) return inOrder(exactTrends(values, moves, sensitivity));
  return inOrder(scatteredTrends(values, (before, after) => hasMoved(before, after, sensitivity)));
}

export function findRunTimeTrends(seconds: number[]): Trend[] {
  const matters = (before: number, after: number): boolean =>
    Math.abs(after - before) >= RUN_TIME.seconds &&
    Math.max(before, after) >= RUN_TIME.factor * Math.min(before, after);
  return inOrder(scatteredTrends(seconds, matters));
}
