// Seeded property tests whose failures shrink. The same seed draws the same cases, so a part's command replays them.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { conclude, type Evidence } from './measure.js';
import type { Measure, Outcome } from '../core/results.js';
import { RunError } from '../core/failure.js';

/** What one trial finds. It fails when a measure does not hold, which a NaN never does, or when it throws. */
export type Trial = Measure | Measure[];

export interface PropertyOptions<T> {
  seed: number;
  runs: number;
  /** Tried first, and counted among the runs. */
  examples?: T[];
  /** Limits the trials spent on shrinking. The default is 300. */
  maxShrinks?: number;
}

export interface PropertyResult<T> {
  /** Trials up to and including the first failure. */
  runs: number;
  /** For each name, the measure with the least margin; after a failure, those of the counterexample. */
  measures: Measure[];
  failure?: { counterexample: T; cause: string; details?: string };
}

/** Keeps the record of a property's trials while fast-check drives them. */
class Trials<T> {
  private readonly tightest = new Map<string, Measure>();
  private latestFailure?: { measures: Measure[]; cause: string; details?: string };
  private shrinks = 0;

  constructor(private readonly options: PropertyOptions<T>) {}

  get parameters(): fc.Parameters<[T]> {
    const { seed, runs, examples = [] } = this.options;
    return { seed, numRuns: runs, examples: examples.map((example) => [example]) };
  }

  /** Once this says yes, candidates are passed untried, which ends the shrinking at the smallest failure so far. */
  spent(): boolean {
    return this.latestFailure !== undefined && ++this.shrinks > (this.options.maxShrinks ?? 300);
  }

  judge(trial: Trial): boolean {
    const measures = [trial].flat().map((measure) => ({ ...measure, noisy: true }));
    const { verdict, summary } = conclude({ summary: '', measures });
    if (verdict !== 'pass') this.latestFailure = { measures, cause: summary };
    for (const measure of measures)
      if (measure.margin < (this.tightest.get(measure.name)?.margin ?? Infinity))
        this.tightest.set(measure.name, measure);
    return verdict === 'pass';
  }

  crashed(error: unknown): false {
    if (fc.PreconditionFailure.isFailure(error)) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    this.latestFailure = { measures: [], cause, details: error instanceof RunError ? error.details : undefined };
    return false;
  }

  result({ failed, numRuns, counterexample }: fc.RunDetails<[T]>): PropertyResult<T> {
    if (!failed) return { runs: numRuns, measures: [...this.tightest.values()] };
    if (!counterexample || !this.latestFailure) throw new RunError('Too few random cases met the precondition.');
    const { measures, ...why } = this.latestFailure;
    return { runs: numRuns, measures, failure: { counterexample: counterexample[0], ...why } };
  }
}

export function checkProperty<T>(
  arbitrary: fc.Arbitrary<T>,
  test: (value: T) => Trial,
  options: PropertyOptions<T>,
): PropertyResult<T> {
  const trials = new Trials(options);
  const property = fc.property(arbitrary, (value) => {
    try {
      return trials.spent() || trials.judge(test(value));
    } catch (error) {
      return trials.crashed(error);
    }
  });
  return trials.result(fc.check(property, trials.parameters));
}

/** The verdict on a property. The evidence may add hypotheses, tables, plots, a hint or another summary of success. */
export function propertyOutcome<T>(
  { runs, measures, failure }: PropertyResult<T>,
  evidence: Partial<Omit<Evidence, 'measures'>> = {},
): Outcome {
  if (!failure) return conclude({ summary: `It holds on ${runs} random cases.`, ...evidence, measures });
  const counterexample = inspect(failure.counterexample, { depth: 6, breakLength: 100 });
  return {
    ...evidence,
    verdict: 'fail',
    summary: `Case ${runs} fails. After shrinking: ${failure.cause}`,
    measures,
    details: [`Counterexample: ${counterexample}`, failure.details].filter(Boolean).join('\n\n'),
  };
}
