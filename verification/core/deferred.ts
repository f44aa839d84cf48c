// Columns whose values stay in their file until they are needed.
import type { Column } from './dataset.js';
import { isPending, withLazy } from './lazy.js';

/** A part of an array: along each axis, the first index and how many follow. */
export interface Box {
  start: readonly number[];
  count: readonly number[];
}

export type Values = Pick<Column, 'values' | 'integers' | 'missing'>;

interface Origin {
  size: number;
  /** Only an array with axes is asked for a box. */
  read(box?: Box): Values;
  /** Hears of the values that are about to be kept, and may refuse. */
  onKeep?(size: number): void;
}

const origins = new WeakMap<object, Origin>();

const originOf = (column: Values): Origin | undefined =>
  isPending(column, 'values') ? origins.get(column) : undefined;

/**
 * Gives `head` its `size` values. To touch them, or to spread the column, reads and keeps them all, so code that knows
 * nothing of this is right. Code that looks over columns uses `lengthOf`, and so reads none that it does not need.
 */
export function deferred<Head extends object>(head: Head, size: number, read: Origin['read']): Head & Values {
  const origin: Origin = { size, read };
  let kept: Values | undefined;
  const all = (): Values => {
    if (kept) return kept;
    origin.onKeep?.(size);
    kept = read();
    if (isPending(column, 'values')) column.values = kept.values;
    for (const key of ['integers', 'missing'] as const)
      if (!kept[key] && isPending(column, key)) Reflect.deleteProperty(column, key);
    return kept;
  };
  const column: Head & Values = withLazy<Head, Values>(head, {
    values: () => all().values,
    integers: () => all().integers,
    missing: () => all().missing,
  });
  origins.set(column, origin);
  return column;
}

export const isDeferred = (column: Values): boolean => originOf(column) !== undefined;

export const lengthOf = (column: Values): number => originOf(column)?.size ?? column.values.length;

export function watchKeeping(column: Values, onKeep: Origin['onKeep']): void {
  Object.assign(originOf(column) ?? {}, { onKeep });
}

/** All but the values. */
export function headOf<C extends Values>(column: C): Omit<C, keyof Values> {
  const keys = Object.keys(column).filter((key) => !['values', 'integers', 'missing'].includes(key));
  return Object.fromEntries(keys.map((key) => [key, column[key as keyof C]])) as Omit<C, keyof Values>;
}

/** The column for one use. Values that are read for it go with it, and are not kept. */
export function borrowed<C extends Values>(column: C): C {
  const origin = originOf(column);
  if (!origin) return column;
  const { values, integers, missing } = origin.read();
  return { ...headOf(column), values, integers, missing } as C;
}

/** That part of an array, or nothing if the whole is in memory anyway. */
export const boxOfFile = (column: Values, box: Box): Values | undefined => originOf(column)?.read(box);

/** `head` with the values that `change` makes of those of `column`, at once only if those are at hand. */
export function derived<Head extends object, C extends Values>(
  head: Head,
  column: C,
  size = lengthOf(column),
  change: (column: C) => Values = (same) => same,
): Head & Values {
  const read = (): Values => {
    const { values, integers, missing } = change(borrowed(column));
    return { values, ...(integers && { integers }), ...(missing && { missing }) };
  };
  return isDeferred(column) ? deferred(head, size, read) : { ...head, ...read() };
}
