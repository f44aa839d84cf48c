// The errors of a field on several meshes, in words and as a table.
import { storable } from '../core/dataset.js';
import { brief } from '../core/format-number.js';
import type { Outcome, Table } from '../core/results.js';
import { ERROR_NAMES, isIntegral, type Measured } from './errors.js';

export const placeText = (point: readonly number[]): string =>
  `(${point.map((x) => brief(Math.abs(x) < 1e-14 * Math.hypot(...point) ? 0 : x, 4)).join(', ')})`;

export function errorTable(levels: Measured[]): Table {
  const names = (['h', ...ERROR_NAMES] as const).filter((name) =>
    levels.some(({ errors, field }) => errors[name] !== undefined && (!isIntegral(name) || field.degree > 0)),
  );
  const rows = levels.map(({ field, errors }) => [
    field.source,
    ...names.map((name) => storable(errors[name] ?? null)),
    placeText(errors.worstAt),
  ]);
  return { title: 'Errors', columns: ['file', ...names, 'worstAt'], rows };
}

/** Without an expected order, only values that are no numbers can be judged. */
export function finiteOutcome(levels: Measured[]): Outcome {
  const broken = levels.find(({ errors }) => !Number.isFinite(errors.errorMax));
  if (!broken)
    return {
      verdict: 'pass',
      summary: 'No order is judged. For that, give three or more files and --expect.',
      measures: [],
    };
  const summary = `The error of "${broken.field.name}" in ${broken.field.source} is ${broken.errors.errorMax} at ${placeText(broken.errors.worstAt)}.`;
  return { verdict: 'fail', summary, measures: [], hint: 'The run blew up, or the formula has no value there.' };
}
