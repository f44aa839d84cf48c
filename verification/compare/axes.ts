// Arrays match by their named axes and coordinates, whatever their direction or order.
import { reordered } from '../core/columns.js';
import { type ArrayAxis, type Column, type Dataset, distinctTimes, snapshotsOf } from '../core/dataset.js';
import { derived, headOf } from '../core/deferred.js';
import { brief } from '../core/format-number.js';
import { roleOf } from '../fields/array-axes.js';
import { indicesWhere } from '../fields/ghosts.js';
import { productOf } from '../formats/files/binary.js';

const coordinatesOf = ({ columns }: Dataset, axis?: string): Column | undefined =>
  columns.find(({ name, axes }) => name === axis && axes?.length === 1 && axes[0].name === axis);

/** Such as "entry [2, 0] (lat = 15, lon = 52.5)", counted from 0. */
export function entryOf(data: Dataset, axes: ArrayAxis[], index: number): string {
  const indices = axes.map(
    ({ size }, axis) => Math.floor(axes.slice(axis + 1).reduce((rest, inner) => rest / inner.size, index)) % size,
  );
  const place = axes.flatMap(({ name }, axis) => {
    const value = coordinatesOf(data, name)?.values[indices[axis]];
    return value === undefined ? [] : `${name} = ${brief(value, 6)}`;
  });
  const entry = axes.length > 1 ? `entry [${indices.join(', ')}]` : `row ${index + 1}`;
  return place.length > 0 ? `${entry} (${place.join(', ')})` : entry;
}

/** The array with its axes in the order of `like`, if it has the same, and with these indices along them. */
function rearranged(column: Column, picks: Map<string | undefined, Int32Array>, like: ArrayAxis[] = []): Column {
  const { axes = [] } = column;
  const wanted = like.map(({ name }) => axes.findIndex((axis) => name !== undefined && axis.name === name));
  const isPermuted = like.length === axes.length && new Set([-1, ...wanted]).size === axes.length + 1;
  const order = isPermuted ? wanted : [...axes.keys()];
  if (order.every((from, to) => from === to && !picks.has(axes[from].name))) return column;
  const steps = order.map((from) => {
    const { name, size } = axes[from];
    const stride = productOf(axes.slice(from + 1).map((inner) => inner.size));
    return (picks.get(name) ?? indicesWhere(size, () => true)).map((index) => index * stride);
  });
  const rows = (): Int32Array =>
    steps.reduce(
      (outer, inner) =>
        new Int32Array(outer.length * inner.length).map(
          (_, k) => outer[Math.floor(k / inner.length)] + inner[k % inner.length],
        ),
      Int32Array.of(0),
    );
  const moved = order.map((from, to) => ({ ...axes[from], size: steps[to].length }));
  const size = productOf(moved.map((axis) => axis.size));
  return derived({ ...headOf(column), axes: moved }, column, size, (whole) => reordered(whole, rows()));
}

const ranked = (values: Float64Array): Int32Array =>
  indicesWhere(values.length, () => true).sort((a, b) => values[a] - values[b]);

/** The result's arrays, laid out as the golden ones are. The coordinates themselves are still compared. */
export function alignArrays(actual: Dataset, golden: Dataset): Dataset {
  if (actual.kind !== 'arrays' || golden.kind !== 'arrays') return actual;
  const picks = new Map<string | undefined, Int32Array>();
  for (const { name } of golden.columns) {
    const [mine, theirs] = [actual, golden].map((data) => coordinatesOf(data, name)?.values);
    if (!mine || mine.length !== theirs?.length || mine.includes(NaN) || theirs.includes(NaN)) continue;
    const [from, to] = [ranked(mine), ranked(theirs)];
    const pick = new Int32Array(from.length);
    to.forEach((index, rank) => (pick[index] = from[rank]));
    if (pick.some((index, k) => index !== k)) picks.set(name, pick);
  }
  const like = ({ name }: Column): Column | undefined => golden.columns.find((other) => other.name === name);
  return { ...actual, columns: actual.columns.map((column) => rearranged(column, picks, like(column)?.axes)) };
}

const clockOf = (data: Dataset): Column | undefined =>
  data.columns.find((column) => roleOf(column.name) === 't' && coordinatesOf(data, column.name) === column);

const timesIn = (data: Dataset): number[] =>
  data.kind === 'series' ? snapshotsOf(data).map(({ time }) => time) : [...(clockOf(data)?.values ?? [])];

function withTimesOnce(data: Dataset): { data: Dataset; leftOut: string[] } {
  const times = timesIn(data);
  const last = new Map(times.map((time, k) => [time, k]));
  if (last.size === times.length) return { data, leftOut: [] };
  const again = [...new Set(times.filter((time, k) => last.get(time) !== k))];
  const listed =
    again
      .slice(0, 5)
      .map((time) => brief(time, 6))
      .join(', ') + (again.length > 5 ? ', …' : '');
  const leftOut = [`the earlier records at t = ${listed} in ${data.source} (written again)`];
  if (data.kind === 'series') return { data: { ...data, snapshots: distinctTimes(data) }, leftOut };
  const picks = new Map([[clockOf(data)?.name, Int32Array.from(last.values()).sort()]]);
  return { data: { ...data, columns: data.columns.map((column) => rearranged(column, picks)) }, leftOut };
}

/** Where a restart gave one side more records than the other, each time counts as it was written last. */
export function withoutRestarts(actual: Dataset, golden: Dataset): { sides: Dataset[]; leftOut: string[] } {
  const sides = [actual, golden];
  const [mine, theirs] = sides.map(timesIn);
  const distinct = new Set(mine).size;
  // Records that all have one time are told apart by something else.
  if (mine.length === theirs.length || distinct !== new Set(theirs).size || distinct === 1)
    return { sides, leftOut: [] };
  const once = sides.map(withTimesOnce);
  return { sides: once.map(({ data }) => data), leftOut: once.flatMap(({ leftOut }) => leftOut) };
}
