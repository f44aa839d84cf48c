// Gathers what the fields show of their equation.
import type { MeasureOptions } from '../fields/options.js';
import { Probes } from './balance.js';
import { ballsIn } from './balls.js';
import { limitOf, type Limit, type Reading } from './factors.js';
import { fitErrors, timesIn } from './jets.js';
import type { Level, Problem } from './problem.js';

export interface Evidence {
  probes: Probes;
  /** Of up to three of the finest levels, from coarse to fine. */
  readings: Reading[];
  limit: Limit;
  /** The coordinates that the field has, as in "xyt". */
  axes: string;
  /** The mean step between the times of the finest series. */
  interval: number;
}

/** Or a sentence that says why there is none. `steps` are those of the levels. */
export function evidenceOf(
  levels: Level[],
  steps: number[],
  problem: Problem,
  order: number,
  options: MeasureOptions,
): Evidence | string {
  const finest = levels[levels.length - 1];
  // Any level shows the shape of the domain, so a large one is spared.
  const [shape] = (levels.find(({ measured }) => measured[0].sizes.length > 3000) ?? finest).measured;
  const balls = ballsIn(shape);
  if (!balls) return 'Its derivatives are not known on a surface or a curve.';
  const times = problem.isUnsteady ? timesIn(finest.data, problem, options) : [];
  if (problem.isUnsteady && times.length < 3) return 'An equation with dt needs a series of three or more times.';
  const [first, last] = [times[0], times[times.length - 1]];
  const probeTimes = problem.isUnsteady
    ? [0.375, 0.5, 0.625].map((share) => first + share * (last - first))
    : [finest.measured[0].field.time ?? 0];
  const probes = new Probes(problem, balls, probeTimes);
  const readings: Reading[] = [];
  for (let k = levels.length - 1; k >= 0 && readings.length < 3 && !(steps[k] < 1.1 * readings[0]?.step); k--) {
    const [best, rough] =
      fitErrors(levels[k], problem, balls, probeTimes, options)?.map((errors) => probes.balanceOf(errors)) ?? [];
    if (!best || ![best, rough].every(({ residual, columns }) => [residual, ...columns].flat().every(Number.isFinite)))
      break;
    readings.unshift({ step: steps[k], best, rough });
  }
  if (readings.length === 0)
    return 'The mesh is too coarse to read the equation from, or the equation has no value on it.';
  const axes = balls.axes.map((axis) => 'xyz'[axis]).join('') + (problem.isUnsteady ? 't' : '');
  const { data } = finest;
  const count =
    data.kind === 'series' ? data.snapshots.filter(({ time }) => time >= first && time <= last).length : times.length;
  return { probes, readings, limit: limitOf(readings, order), axes, interval: (last - first) / (count - 1) || 0 };
}
