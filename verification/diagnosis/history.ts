// The error of a level at each time that it stores.
import { lengthsOf, weightedRms } from '../fields/errors.js';
import { fieldOf, meshOf } from '../fields/field.js';
import type { MeasureOptions } from '../fields/options.js';
import { meanErrors } from '../fields/plain-cause.js';
import { type Samples, samplesOf } from '../fields/samples.js';
import { differencesAt, placed, samplesIn, targetOf } from '../fields/target.js';
import type { Level, Problem } from './problem.js';

export interface Snapshot {
  samples: Samples;
  differences: Float64Array;
  components: number;
}

export const sizeOfError = ({ differences, components, samples }: Snapshot): number =>
  weightedRms(lengthsOf(differences, components), samples.weights);

/** Of a long series, this many times follow the error well enough. */
const MOST_TIMES = 41;
/** A large field gets fewer, down to the least that give a second derivative with some check, to hold this many values. */
const MOST_VALUES = 4e6;
const FEWEST_TIMES = 7;

export class History {
  /** Up to the time that is judged, which is the last. A steady equation has only that. */
  readonly times: number[];
  private readonly known = new Map<string, Snapshot>();
  private readonly blends = new Map<string, Snapshot[]>();

  constructor(
    readonly level: Level,
    private readonly problem: Problem,
    private readonly options: MeasureOptions,
  ) {
    const [{ name, exact }] = problem.unknowns;
    const last = level.measured[0].field.time ?? 0;
    const mesh = problem.isUnsteady ? meshOf(level.data, name, exact.length, placed(level.data, options)) : undefined;
    const stored = mesh?.kind === 'series' ? mesh.snapshots.map(({ time }) => time) : [];
    this.times = [...new Set(stored.filter((time) => time < last - 1e-6 * Math.abs(last))), last];
  }

  /** Evenly spread over the times from `first` on. */
  spread(first = 0): number[] {
    const times = this.times.slice(first);
    const affordable = Math.max(FEWEST_TIMES, MOST_VALUES / this.level.measured[0].field.values.length);
    const stride = Math.ceil(times.length / Math.min(MOST_TIMES, affordable));
    const even = times.length / stride >= FEWEST_TIMES ? stride : Math.max(1, stride - 1);
    return times.filter((_, k) => (times.length - 1 - k) % even === 0);
  }

  at(unknown: number, time: number): Snapshot {
    const { samples, differences, field } = this.level.measured[unknown];
    if (time === this.times.at(-1)) return { samples, differences, components: field.components };
    const key = `${unknown} ${time}`;
    const snapshot = this.known.get(key) ?? this.read(unknown, time);
    this.known.set(key, snapshot);
    return snapshot;
  }

  /** The weighted sum of the errors at these times, as one snapshot for each mesh among them. */
  blend(unknown: number, times: number[], weights: number[]): Snapshot[] {
    const key = `${unknown} ${times.join()} ${weights.join()}`;
    const known = this.blends.get(key);
    if (known) return known;
    const sums = new Map<Samples, Snapshot>();
    times.forEach((time, k) => {
      const weight = weights[k];
      if (weight === 0) return;
      const { samples, differences, components } = this.at(unknown, time);
      const sum = sums.get(samples) ?? { samples, components, differences: new Float64Array(differences.length) };
      for (let place = 0; place < differences.length; place++) sum.differences[place] += weight * differences[place];
      sums.set(samples, sum);
    });
    this.blends.set(key, [...sums.values()]);
    return [...sums.values()];
  }

  /** It is judged up to a constant. */
  isFree(unknown: number): boolean {
    return (this.problem.unknowns[unknown].upTo ?? this.options.upTo) !== undefined;
  }

  private read(unknown: number, time: number): Snapshot {
    const { data, measured } = this.level;
    const { name, exact } = this.problem.unknowns[unknown];
    const last = measured[unknown].samples;
    const field = fieldOf(data, name, exact.length, { ...placed(data, this.options), time });
    const { components } = field;
    const target = targetOf(field, exact, this.options);
    const samples = samplesIn(field, samplesOf(field), target);
    const differences = differencesAt(field, samples, target);
    if (this.isFree(unknown)) {
      const means = meanErrors(differences, samples.weights);
      differences.forEach((difference, k) => (differences[k] = difference - means[k % components]));
    }
    // Times on one mesh share their stencils.
    const stays = Buffer.from(samples.positions.buffer).equals(Buffer.from(last.positions.buffer));
    return { samples: stays ? last : samples, differences, components };
  }
}
