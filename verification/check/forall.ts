// `forall`: the corners of the ranges, seeded draws, a search for the least margin, and the shrinking of a failure.
import fc from 'fast-check';
import type { Outcome } from '../core/results.js';
import { corners, descend, type Point, shrink, startsAmong } from '../judge/search.js';
import type { RunContext } from '../runner/run.js';
import { forallReport } from './forall-report.js';
import { TICKS, type Parameters } from './parameters.js';
import { DEFAULTS, type Range, type RunSpec } from './run-schema.js';
import { isCounterexample, isFailure, type JudgeRun, slacksOf, type Trial, Trials } from './trials.js';

/** The share of `runs` that is drawn before the search begins. */
const DRAWN_SHARE = 0.4;
/** For each of `runs`: how many draws may miss the hypothesis by their parameters, and how many by their result. */
const MISSES_PER_RUN = { excluded: 2000, unmet: 4 };
const MOST_DRAWS = 500_000;
const DRAWS_AT_ONCE = 500;
const SHRINK_TRIALS = 120;
/** The edge of a search's first simplex, as a share of each range. */
const FIRST_STEP = 0.2;

function* draws(axes: number, seed: number, count: number): Generator<Point, undefined> {
  const share = fc.integer({ min: 0, max: TICKS }).map((tick) => tick / TICKS);
  const points = fc.noBias(fc.array(share, { minLength: axes, maxLength: axes }));
  const seeds = fc.sample(fc.noBias(fc.integer()), { seed, numRuns: Math.ceil(count / DRAWS_AT_ONCE) });
  for (const own of seeds) yield* fc.sample(points, { seed: own, numRuns: DRAWS_AT_ONCE });
}

/** A step that reaches no other whole number would show no slope. */
const firstStep = ({ min, max, integer }: Range): number => Math.max(FIRST_STEP, integer ? 1 / (max - min + 1) : 0);

/** Descends on each measure by itself, since their units differ. The one that comes nearest to failing goes first. */
async function search(trials: Trials, ranges: Range[], spent: () => boolean): Promise<void> {
  const aims = slacksOf(trials.judged).flatMap(({ slackOf }) => {
    const samples = trials.judged
      .map((trial) => ({ point: trial.point, slack: slackOf(trial) }))
      .filter(({ slack }) => Number.isFinite(slack));
    const slacks = samples.map(({ slack }) => slack).sort((a, b) => a - b);
    const [least, typical, most] = [0, slacks.length >> 1, slacks.length - 1].map((k) => slacks[k]);
    return least < most ? { slackOf, starts: startsAmong(samples), typical, reach: least / (most - least) } : [];
  });
  aims.sort((a, b) => a.reach - b.reach);
  while (aims.some(({ starts }) => starts.length > 0))
    for (const { slackOf, starts, typical } of aims) {
      if (spent()) return;
      const slacksAt = async (points: Point[]): Promise<number[]> => {
        const made = await trials.run(points, spent);
        return points.map((_, k) => slackOf(made[k]));
      };
      const start = starts.shift();
      if (start) await descend(start, ranges.map(firstStep), typical, { slacksAt, admits: trials.admits, spent });
    }
}

/** The failure nearest to the minima that shrinking finds from the first. */
async function simplestFailure(trials: Trials, counts: (trial: Trial) => boolean): Promise<Trial | undefined> {
  let simplest = trials.judged.find(counts);
  if (!simplest) return undefined;
  const made = (): number => trials.judged.length + trials.unmet;
  const last = made() + SHRINK_TRIALS;
  await shrink(simplest.point, async (point) => {
    const tried = await trials.run([point].filter(trials.admits), () => made() >= last);
    simplest = tried.find(counts) ?? simplest;
    return tried.some(counts);
  });
  return simplest;
}

/** `admits` is false for parameters that miss the hypothesis. A run whose result misses it is `not-applicable`. */
export async function forallOutcome(
  spec: RunSpec,
  judgeRun: JudgeRun,
  context: RunContext,
  admits: (parameters: Parameters) => boolean = () => true,
): Promise<Outcome> {
  const ranges = Object.values(spec.forall ?? {});
  const runs = spec.runs ?? DEFAULTS.runs;
  const { refute = false } = spec;
  const trials = new Trials(spec, judgeRun, admits, context);
  // Nothing is worse than a crash, but it refutes nothing.
  const halted = (): boolean => trials.hangs || (trials.crashed && !refute);
  let unmetCorners = 0;
  const ended = (): boolean => halted() || trials.unmet >= MISSES_PER_RUN.unmet * runs + unmetCorners;

  const coming = draws(ranges.length, context.seed, Math.min(MOST_DRAWS, MISSES_PER_RUN.excluded * runs));
  /** Gives how many of them met the hypothesis, which is all unless a limit is reached. */
  async function draw(wanted: number): Promise<number> {
    let met = 0;
    while (met < wanted && !ended()) {
      const points: Point[] = [];
      while (points.length < wanted - met) {
        const { value: point } = coming.next();
        if (!point) break;
        if (trials.admits(point)) points.push(point);
      }
      if (points.length === 0) break;
      met += (await trials.run(points, ended)).filter(({ outcome }) => outcome.verdict !== 'not-applicable').length;
    }
    return met;
  }

  try {
    await trials.run(corners(ranges.length).filter(trials.admits), halted);
    const cornered = trials.judged.length;
    unmetCorners = trials.unmet;
    const wanted = Math.ceil(DRAWN_SHARE * runs);
    const met = await draw(wanted);
    const before = trials.judged.length;
    await search(trials, ranges, () => ended() || met + trials.judged.length - before >= runs);
    const searched = trials.judged.length - before;
    // What the search cannot use, as on a level landscape, goes to further draws.
    const counted = met + searched + (await draw(runs - met - searched));
    const counts = refute && trials.judged.some(isCounterexample) ? isCounterexample : isFailure;
    const simplest = await simplestFailure(trials, counts);
    // A search among few draws stays near them, and makes up for none.
    const scarce = !halted() && (met < wanted / 2 || counted < runs / 2);
    return forallReport(spec.forall ?? {}, trials, { cornered, searched, simplest, scarce, refute });
  } finally {
    await trials.close();
  }
}
