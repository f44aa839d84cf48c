import { withDistinctNames } from '../core/names.js';
import type { Measure, PartResult } from '../core/results.js';

/** A number that is followed from version to version. One that was held against a limit has a margin. */
export type Quantity = Pick<Measure, 'name' | 'value' | 'noisy'> &
  Partial<Pick<Measure, 'margin' | 'relation' | 'limit' | 'target'>>;

/** A part's measures and further values, under distinct names. Where every measure is noisy, so are the values. */
export function quantitiesOf({ measures, values = {} }: PartResult): Quantity[] {
  const allNoisy = measures.length > 0 && measures.every((measure) => measure.noisy);
  const quantities: Quantity[] = [
    ...measures.map(({ name, value, margin, relation, limit, target, noisy }) => ({
      name,
      value,
      margin,
      relation,
      limit,
      target,
      ...(noisy && { noisy }),
    })),
    ...Object.entries(values)
      .filter(([name, value]) => !measures.some((measure) => measure.name === name && measure.value === value))
      .map(([name, value]) => ({ name, value, ...(allNoisy && { noisy: true }) })),
  ];
  return withDistinctNames(quantities);
}
