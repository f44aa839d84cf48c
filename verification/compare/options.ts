// What a comparison may be told.
import { z } from 'zod';
import { type Laxity, name, nonNegative, option, type OptionsOf } from '../core/options.js';

/** One number for all columns, or numbers by column, where "*" stands for the rest. */
const perColumn = z.union([nonNegative, z.record(z.string(), nonNegative)]);
const column = { value: 'column' };

type PerColumn = z.infer<typeof perColumn>;

/** What `atol` excuses by default is round-off, which counts as nothing here. */
export const UNSTATED = { rtol: 1e-8, atol: 0 };

export function statedFor(column: string, given: PerColumn | undefined, otherwise: number): number {
  if (typeof given !== 'object') return given ?? otherwise;
  return (Object.hasOwn(given, column) ? given[column] : given['*']) ?? otherwise;
}

const widerOnAnyColumn =
  (otherwise: number) =>
  (before?: PerColumn, after?: PerColumn): Laxity => {
    const columns = ['*', ...Object.keys(before ?? {}), ...Object.keys(after ?? {})];
    const isWider = (name: string): boolean => statedFor(name, after, otherwise) > statedFor(name, before, otherwise);
    return columns.some(isWider) ? 'weaker' : undefined;
  };

export const compareOptions = z.strictObject({
  rtol: option(perColumn, 'The relative tolerance, for all columns or by column. The default is 1e-8.', {
    value: '[column=]r',
    weaker: widerOnAnyColumn(UNSTATED.rtol),
  }),
  atol: option(perColumn, 'The absolute tolerance, likewise. The default excuses only round-off.', {
    value: '[column=]a',
    weaker: widerOnAnyColumn(UNSTATED.atol),
  }),
  ignore: option(z.array(name), 'Columns and named numbers that are left out, such as run times.', {
    ...column,
    weaker: 'more',
  }),
  allowNan: option(z.array(name), 'Columns that may hold NaN or infinity where the golden value is the same.', {
    ...column,
    weaker: 'more',
  }),
  key: option(z.union([name, z.array(name)]), 'Matches rows by these columns, in any order.', column),
  interpolate: option(name, 'Interpolates the result linearly in this column, to the golden rows.', column),
  upTo: option(z.record(name, z.enum(['sign', 'constant'])), 'By column, one sign or one constant that may differ.', {
    value: 'column=sign|constant',
    weaker: 'more',
  }),
  fill: option(
    z.array(z.number()),
    'Values that mark missing data. They take no part in a norm, a sign or a constant.',
    { value: 'value' },
  ),
  norm: option(z.enum(['max', 'l2']), 'Applies the tolerances to the norm of each column, and not to each value.'),
});

export type Tolerances = OptionsOf<typeof compareOptions>;
