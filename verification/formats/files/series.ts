import type { Mesh, Series, Snapshot } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from './limits.js';

/** Equal times keep the order of the file. */
export function seriesOf(source: string, snapshots: Snapshot[]): Series {
  enforceLimit(source, 'times', snapshots.length);
  if (snapshots.length === 0) throw new InputError(`${source}: lists no data`);
  if (snapshots.some(({ time }) => !Number.isFinite(time)))
    throw new InputError(`${source}: has a time that is not a number`);
  const series = snapshots
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, read }) => ({ time, read: (): Mesh => ({ ...read(), source, time }) }));
  const end = series[series.length - 1];
  const last = end.read();
  return { ...last, kind: 'series', snapshots: series.with(-1, { time: end.time, read: () => last }) };
}
