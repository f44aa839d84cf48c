// What the stored values of a field are held against: the formula or its means, on the whole domain or a part.
import { isCondition } from '../../solver/formula/functions.js';
import { compileBatch, type Expr } from '../../solver/formula/index.js';
import { type Dataset, hasMesh } from '../core/dataset.js';
import { InputError } from '../core/errors.js';
import { evaluateAt, type Exact, exactFor, parseInScope } from './exact.js';
import type { Field } from './field.js';
import { indicesWhere } from './ghosts.js';
import { integrate } from './integrate.js';
import type { MeasureOptions, Scope } from './options.js';
import { type Samples, samplesAmong } from './samples.js';

export interface Target {
  /** At the field's time. */
  exact: Exact;
  /** It is 1 in the part that is judged, and 0 outside. */
  part?: Expr;
  /** The values are means over cells. */
  averages: boolean;
}

/** Six points along each axis: the means are right to order 12, beyond any scheme in use. */
export const EXACTNESS_OF_MEANS = 11;

export function parsePart(where: string, scope: Scope = {}): Expr {
  const place = "--where needs a condition on x, y, z and t, such as 'x < 0.4'";
  const parts = parseInScope(place, [where], scope);
  if (parts.length > 1 || !isCondition(parts[0])) throw new InputError(place);
  return parts[0];
}

/** Averages belong to cells, which an array or a table cannot say of itself. */
export const placed = (data: Dataset, options: MeasureOptions): MeasureOptions =>
  options.values === 'averages' && !options.at && !hasMesh(data) ? { ...options, at: 'cells' } : options;

export function targetOf(field: Field, formulas: Exact, { where, values, scope }: MeasureOptions): Target {
  const part = where === undefined ? undefined : parsePart(where, scope);
  if (field.time === undefined && part?.names.includes('t'))
    throw new InputError(`${field.source}: states no time, but --where has t. Give it with --time ("time" in a suite)`);
  return {
    exact: exactFor(field, formulas),
    part: part && exactFor(field, [part])[0],
    averages: values === 'averages' && field.on === 'cells',
  };
}

export function emptyPart({ source, name }: Field): InputError {
  return new InputError(`${source}: has no value of "${name}" where --where ("where" in a suite) holds`);
}

/** The samples in the part that is judged. A cell is in it if its centroid is. */
export function samplesIn(field: Field, all: Samples, { part }: Pick<Target, 'part'>): Samples {
  if (!part) return all;
  const inside = evaluateAt([part], all.positions);
  const places = indicesWhere(inside.length, (k) => inside[k]);
  if (places.length === 0) throw emptyPart(field);
  const others = indicesWhere(inside.length, (k) => !inside[k]);
  return { ...samplesAmong(all, places), outside: samplesAmong(all, others).positions };
}

function meansOn(field: Field, { items }: Samples, exact: Exact): Float64Array {
  const evaluate = compileBatch([...exact], {});
  const sums = new Float64Array(items.length * exact.length);
  const volumes = new Float64Array(items.length);
  integrate(
    { ...field, cells: items },
    ({ degree }) => EXACTNESS_OF_MEANS + 2 * (degree - 1),
    ({ count, cells, weights, x, y, z }) => {
      for (let k = 0; k < count; k++) volumes[cells[k]] += weights[k];
      evaluate({ x, y, z }).forEach((values, c) => {
        for (let k = 0; k < count; k++) sums[cells[k] * exact.length + c] += weights[k] * values[k];
      });
    },
  );
  return sums.map((sum, k) => sum / volumes[Math.floor(k / exact.length)]);
}

/** The stored values less the exact ones. */
export function differencesAt(field: Field, samples: Samples, { exact, averages }: Target): Float64Array {
  const differences = averages ? meansOn(field, samples, exact) : evaluateAt(exact, samples.positions);
  for (let k = 0; k < differences.length; k++) differences[k] = samples.values[k] - differences[k];
  return differences;
}
