// How a field is taken from a file and measured.
import { z } from 'zod';
import { admitsLess } from '../core/chains.js';
import { name, oneOrMore, option, type OptionsOf } from '../core/options.js';

/** What a formula may use besides the coordinates. */
export interface Scope {
  /** Each as name=formula. */
  definitions?: string[];
  /** The parameters of the run. */
  numbers?: Readonly<Record<string, number>>;
}

export const measureOptions = z.strictObject({
  at: option(z.enum(['points', 'cells']), 'Where the values are, if the file has both or does not say.'),
  values: option(
    z.enum(['averages']),
    "Cell data are means over their cells, and are compared with the formula's means.",
  ),
  where: option(name, 'Judges only the part of the domain where this holds, such as "x < 0.4".', {
    value: 'condition',
    weaker: admitsLess,
  }),
  ghosts: option(z.int().min(0), 'Drops so many layers from each side of a structured grid.', {
    value: 'n',
    weaker: 'larger',
    otherwise: 0,
  }),
  allowNan: option(oneOrMore(name), 'Fields in which NaN is a mask.', { value: 'name', weaker: 'more' }),
  upTo: option(z.enum(['constant']), 'Takes the mean error out of each component, as for a pressure.', {
    weaker: 'more',
  }),
  grid: option(name, 'The axes of an array in its order, such as "y=0:1,x=0:1".', { value: 'axes' }),
  time: option(z.number(), 'Which time of a series, or the time of a single field. The default is the last.', {
    value: 't',
  }),
});

export type MeasureOptions = OptionsOf<typeof measureOptions> & { scope?: Scope };
