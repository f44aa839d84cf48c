// A solver that stops early can leave a file of the full shape, with fill values where it wrote nothing.
import { pairColumns } from '../compare/columns.js';
import type { Tolerances } from '../compare/options.js';
import { toleranceOf } from '../compare/tolerance.js';
import { type Column, type Dataset, distinctTimes, hasMesh, UNWRITTEN } from '../core/dataset.js';
import { borrowed } from '../core/deferred.js';
import { InputError } from '../core/errors.js';
import type { Candidate } from './part.js';

interface Gaps {
  count: number;
  /** How many of them stand together at the end. */
  atEnd: number;
}

function gapsOf({ values, missing }: Column, data: Dataset, fill: readonly number[]): Gaps {
  // A block of a mesh need not have every field.
  const least = hasMesh(data) && data.grid.joined ? UNWRITTEN : 1;
  const gaps = { count: 0, atEnd: 0 };
  for (let k = 0; k < values.length && (missing || fill.length > 0); k++) {
    const isGap = (missing?.[k] ?? 0) >= least || fill.includes(values[k]);
    gaps.count += Number(isGap);
    gaps.atEnd = isGap ? gaps.atEnd + 1 : 0;
  }
  return gaps;
}

const isBlank = (value: number, fill: readonly number[]): boolean => Number.isNaN(value) || fill.includes(value);

/** A mask needs allowNan, and what was not written looks like more of it. So only the loss of half the values tells. */
function refuseGrownMask(column: Column, old: Column, fill: readonly number[], place: string): void {
  const [now, before] = [column, old].map(({ values }) => ({
    share: values.reduce((count, value) => count + Number(!isBlank(value, fill)), 0) / values.length,
    end: (values.findLastIndex((value) => !isBlank(value, fill)) + 1) / values.length,
  }));
  if (before.share < 1 && now.share <= before.share / 2 && now.end < before.end)
    throw new InputError(
      `${column.name} has at most half as many values in ${place} as in the golden file, as if it were not written to the end. ` +
        'If that is meant, delete the golden file first.',
    );
}

function refuseAtOneTime(actual: Dataset, golden: Dataset | undefined, tolerances: Tolerances, when = ''): void {
  const before = new Map(golden && [...pairColumns(actual, golden)].map(([old, now]) => [now, old]));
  for (const given of actual.columns) {
    const column = borrowed(given);
    const { allowNan, fill } = toleranceOf(column, tolerances, actual.columns);
    const { count, atEnd } = gapsOf(column, actual, fill);
    if (!allowNan && count === 0) continue;
    const { length } = column.values;
    const stored = before.get(given);
    const old = stored && borrowed(stored);
    if (allowNan) {
      if (old && (column.axes || column.on)) refuseGrownMask(column, old, fill, actual.source + when);
      continue;
    }
    // With nothing to go by, a mask is taken for meant, and so is a variable that only carries attributes.
    let isCut = length > 1 && column.missing?.at(-1) === UNWRITTEN;
    if (old && golden) {
      const had = old.values.filter((value) => isBlank(value, fill)).length;
      // On another grid a mask covers another share, so only the end tells.
      isCut = old.values.length === length ? count > had : atEnd / length > had / old.values.length;
    }
    if (isCut)
      throw new InputError(
        `${column.name} lacks ${count} of its ${length} values in ${actual.source}${when}, as if it were not written to the end. ` +
          'If the gaps are meant, name it under allowNan.',
      );
  }
}

/** Refuses a result with gaps that its golden file does not have, at any of its times. */
export function refuseUnwritten({ file, stored, actual }: Candidate): void {
  const golden = 'data' in stored ? stored.data : undefined;
  if (actual.kind !== 'series') return refuseAtOneTime(actual, golden, file.tolerances);
  const earlier = new Map(golden && distinctTimes(golden).map(({ time, read }) => [time, read]));
  for (const { time, read } of distinctTimes(actual))
    refuseAtOneTime(read(), earlier.get(time)?.() ?? golden, file.tolerances, ` at time ${time}`);
}
