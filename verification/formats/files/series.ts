import type { Mesh, Series, Snapshot } from '../../core/dataset.js';
import { InputError } from '../../core/errors.js';
import { enforceLimit } from './limits.js';

/** The snapshots come in the order of their writing, which equal times keep. */
export function seriesOf(source: string, snapshots: Snapshot[]): Series {
  enforceLimit(source, 'times', snapshots.length);
  if (snapshots.length === 0) throw new InputError(`${source}: lists no data`);
  if (snapshots.some(({ time }) => !Number.isFinite(time)))
    throw new InputError(`${source}: has a time that is not a number`);
  const series = snapshots.map(({ time, read }) => ({ time, read: (): Mesh => ({ ...read(), source, time }) }));
  const end = series[series.length - 1];
  const last = end.read();
  const sorted = series.with(-1, { time: end.time, read: () => last }).sort((a, b) => a.time - b.time);
  return { ...last, kind: 'series', snapshots: sorted };
}
