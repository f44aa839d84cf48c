// The runs of a `forall`. Each case is run once, and recorded in the order asked for, so the jobs change no result.
import { failureOutcome, RunError } from '../core/failure.js';
import type { Measure, Outcome } from '../core/results.js';
import type { Point } from '../judge/search.js';
import type { RunContext } from '../runner/run.js';
import { drawn, TICKS, type Parameters } from './parameters.js';
import type { RunSpec } from './run-schema.js';

export type JudgeRun = (parameters: Parameters, context: RunContext) => Promise<Outcome>;

export interface Trial {
  point: Point;
  /** Only those under `forall`. */
  parameters: Parameters;
  outcome: Outcome;
  timedOut: boolean;
}

/** Each costs the whole time limit. */
const MOST_TIME_OUTS = 3;

export const isFiniteMeasure = ({ value, limit }: Measure): boolean => Number.isFinite(value) && Number.isFinite(limit);
export const isFailure = ({ outcome }: Trial): boolean => outcome.verdict === 'fail';
/** A failure that is none is a crash, a missing name or a NaN. */
export const isCounterexample = (trial: Trial): boolean =>
  isFailure(trial) && trial.outcome.measures.some((measure) => !measure.holds && isFiniteMeasure(measure));

export class Trials {
  /** The distinct cases that met the hypothesis. */
  readonly judged: Trial[] = [];
  /** How many runs were made whose result missed it. */
  unmet = 0;
  /** Whether any case was left out by its parameters alone. */
  excluded = false;
  crashed = false;
  private timeOuts = 0;
  private readonly started = new Map<string, Promise<Trial>>();
  private readonly recorded = new Set<Trial>();
  private readonly abandon = new AbortController();
  private readonly context: RunContext;

  constructor(
    private readonly spec: RunSpec,
    private readonly judgeRun: JudgeRun,
    private readonly assumes: (parameters: Parameters) => boolean,
    context: RunContext,
  ) {
    this.context = { ...context, signal: AbortSignal.any([context.signal, this.abandon.signal]) };
  }

  get hangs(): boolean {
    return this.timeOuts >= MOST_TIME_OUTS;
  }

  private parametersAt(point: Point): Parameters {
    const ticks = point.map((share) => Math.round(share * TICKS));
    return drawn(this.spec, ticks);
  }

  admits = (point: Point): boolean => {
    const admitted = this.assumes(this.parametersAt(point));
    this.excluded ||= !admitted;
    return admitted;
  };

  private start(point: Point): Promise<Trial> {
    const all = this.parametersAt(point);
    const parameters = Object.fromEntries(Object.keys(this.spec.forall ?? {}).map((name) => [name, all[name]]));
    const key = JSON.stringify(parameters);
    const run = async (): Promise<Trial> => {
      try {
        return { point, parameters, outcome: await this.judgeRun(all, this.context), timedOut: false };
      } catch (error) {
        const timedOut = error instanceof RunError && error.timedOut;
        return { point, parameters, outcome: failureOutcome(error), timedOut };
      }
    };
    const trial = this.started.get(key) ?? run();
    this.started.set(key, trial);
    return trial;
  }

  private record(trial: Trial, point: Point): void {
    if (this.recorded.has(trial)) return;
    this.recorded.add(trial);
    // Another point with the same parameters may have started it early.
    trial.point = point;
    if (trial.outcome.verdict === 'not-applicable') this.unmet++;
    else this.judged.push(trial);
    this.timeOuts += Number(trial.timedOut);
    this.crashed ||= isFailure(trial) && !isCounterexample(trial);
  }

  /** The trials of these admitted points, until it is time to `stop`. As many are started early as there are jobs. */
  async run(points: Point[], stop: () => boolean): Promise<Trial[]> {
    const trials: Trial[] = [];
    const ahead: Promise<Trial>[] = [];
    for (const [k, point] of points.entries()) {
      if (this.hangs || stop()) break;
      ahead.push(...points.slice(ahead.length, k + this.context.jobs).map((next) => this.start(next)));
      trials.push(await ahead[k]);
      this.context.signal.throwIfAborted();
      this.record(trials[k], point);
    }
    return trials;
  }

  async close(): Promise<void> {
    this.abandon.abort();
    await Promise.all(this.started.values());
  }
}

/** How far a measure is from its limit, in its own units. It is negative past the limit. */
export function gapOf({ relation, value, limit, target = 0 }: Measure): number {
  if (relation === 'within') return limit - Math.abs(value - target);
  return relation === '<=' ? limit - value : value - limit;
}

export const measureOf = (trial: Trial | undefined, name: string): Measure | undefined =>
  trial?.outcome.measures.find((measure) => measure.name === name && isFiniteMeasure(measure));

/**
 * For each measure, a slack that orders the cases as its margin does, but never saturates. Against a constant side,
 * which may be 0, that is the gap. If both sides vary it is relative, since a gap is small wherever both of them are.
 */
export function slacksOf(trials: Trial[]): { name: string; slackOf(trial?: Trial): number }[] {
  const measures = trials.flatMap(({ outcome }) => outcome.measures.filter(isFiniteMeasure));
  return [...new Set(measures.map(({ name }) => name))].map((name) => {
    const own = measures.filter((measure) => measure.name === name);
    const relative = (['value', 'limit'] as const).every((side) => own.some((each) => each[side] !== own[0][side]));
    const slackOf = (trial?: Trial): number => {
      const measure = measureOf(trial, name);
      if (!measure || trial?.outcome.verdict === 'not-applicable') return Infinity;
      const [upper, lower] =
        measure.relation === '>=' ? [measure.value, measure.limit] : [measure.limit, measure.value];
      return gapOf(measure) / (relative ? Math.abs(upper || lower || 1) : 1);
    };
    return { name, slackOf };
  });
}
