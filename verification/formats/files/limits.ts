// The limits of the readers of results. docs/formats.md states them.
import { InputError } from '../../core/errors.js';

const LIMITS = {
  lines: 5_000_000,
  tables: 1000,
  columns: 20_000,
  values: 40_000_000,
  'characters in a line': 1_000_000,
  'levels of nesting': 64,
  'XML elements': 100_000,
  pieces: 20_000,
  times: 100_000,
};

export function enforceLimit(source: string, what: keyof typeof LIMITS, count: number): void {
  if (count > LIMITS[what])
    throw new InputError(
      `${source}: has more than ${LIMITS[what].toLocaleString('en-US')} ${what}, which is the limit`,
    );
}
