// A few numbers that stand for a whole result. They let `diff` and `history` follow it across golden updates, which
// set its difference from the golden file back to nothing.
import type { Column, Dataset } from '../core/dataset.js';
import { borrowed } from '../core/deferred.js';
import { withoutGhosts } from '../fields/ghosts.js';
import { largestFinite } from '../core/round-off.js';
import { rounding } from '../core/round-off.js';

const MAX_COLUMNS = 100;

function summarise(column: Column): [string, number][] {
  const { values, on } = column;
  const name = on === 'cells' ? `${column.name} (cells)` : column.name;
  if (values.length === 1) return [[name, values[0]]];
  const scale = largestFinite(values) || 1;
  let count = 0;
  let squares = 0;
  let moment = 0;
  let least = Infinity;
  let most = -Infinity;
  values.forEach((value, row) => {
    if (!Number.isFinite(value)) return;
    const square = (value / scale) ** 2;
    count++;
    squares += square;
    moment += square * (row + 1);
    least = Math.min(least, value);
    most = Math.max(most, value);
  });
  const noise = 4 * rounding(column);
  const clean = (value: number): number => (Math.abs(value) < noise ? 0 : value);
  return [
    [`rms of ${name}`, scale * Math.sqrt(squares / count)],
    [`minimum of ${name}`, clean(least)],
    [`maximum of ${name}`, clean(most)],
    // It moves when a wave shifts and keeps its size. The numbering of a mesh means nothing.
    [`central row of ${name}`, on ? NaN : moment / squares],
  ];
}

export function digestOf(data: Dataset, suffix = ''): Record<string, number> {
  const { columns } = withoutGhosts(data);
  const entries = columns.slice(0, MAX_COLUMNS).flatMap((column) => summarise(borrowed(column)));
  return Object.fromEntries(
    entries.filter(([, value]) => Number.isFinite(value)).map(([name, value]) => [name + suffix, value]),
  );
}
