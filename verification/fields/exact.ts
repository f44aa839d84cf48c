// The formulas of an exact field.
import { compileBatch, constant, type Expr, substitute } from '../../solver/formula/index.js';
import { InputError } from '../core/errors.js';
import { readDefinitions, readFormulas } from '../mms/definitions.js';
import { componentsOf, NORMAL } from '../mms/manufactured.js';
import { shapeOf } from '../mms/operators.js';
import { sampled } from '../mms/terms.js';
import type { Field } from './field.js';
import type { Scope } from './options.js';
import { samplesOf } from './samples.js';

/** One formula for each component, in x, y, z, t and the mesh size h. A matrix goes row by row. */
export type Exact = readonly Expr[];

/** `place` names the formulas in a message. A matrix that `isSpatial` has three rows, even if it is one of the plane. */
export function parseInScope(place: string, formulas: string[], scope: Scope, isSpatial = false): Exact {
  const texts = readDefinitions(scope.definitions ?? []);
  const given = Object.entries(scope.numbers ?? {});
  const numbers = Object.fromEntries(given.filter(([key]) => !/^[xyzt]$/.test(key)));
  const options = { numbers, parameters: ['h'], dim: isSpatial ? 3 : undefined };
  const exprs = readFormulas(place, formulas, texts, options).values.flatMap((value) => {
    const own = componentsOf(value).map(([, expr]) => expr);
    const isPlane = isSpatial && shapeOf(value).join() === '2,2';
    return isPlane ? [0, 1, 4, 2, 3, 4, 4, 4, 4].map((k) => own[k] ?? constant(0)) : own;
  });
  if (exprs.some(({ names }) => names.some((name) => NORMAL.includes(name))))
    throw new InputError(`${place}: unknown name "n"; add --define 'n=…'`);
  // Time is put in last, so that dt(…) still sees it.
  const time = scope.numbers?.t;
  return time === undefined ? exprs : exprs.map((expr) => substitute(expr, { t: constant(time) }));
}

/** A vector is a list of formulas, or one text such as "[f1, f2]". `components` are those of the stored field, if known. */
export const parseExact = (name: string, exact: string | readonly string[], scope: Scope = {}, components = 1): Exact =>
  parseInScope(`The exact formula of "${name}"`, [exact].flat(), scope, components === 6 || components === 9);

/** Six components are a symmetric matrix in VTK's order: xx, yy, zz, xy, yz, xz. */
function asSymmetric({ source, name }: Field, matrix: Exact): Exact {
  const [upper, lower] = [
    [0, 4, 8, 1, 5, 2],
    [0, 4, 8, 3, 7, 6],
  ].map((places) => places.map((k) => matrix[k]));
  const [above, below] = [upper, lower].map((entries) => sampled(entries, [...'xyzth']));
  const size = Math.max(...above.filter(Number.isFinite).map(Math.abs));
  if (above.some((value, k) => Math.abs(value - below[k]) > 1e-9 * size))
    throw new InputError(
      `${source}: "${name}" has the 6 components of a symmetric matrix, but its exact formula is not symmetric`,
    );
  return upper;
}

/** At the field's time, and with a zero for the third component of a plane vector. */
export function exactFor(field: Field, formulas: Exact): Exact {
  const { components, time, source, name } = field;
  const exact = components === 6 && formulas.length === 9 ? asSymmetric(field, formulas) : formulas;
  if (time === undefined && exact.some(({ names }) => names.includes('t')))
    throw new InputError(
      `${source}: states no time, but the exact formula of "${name}" has t. Give it with --time ("time" in a suite)`,
    );
  const values: Record<string, Expr> = { t: constant(time ?? 0) };
  if (exact.some(({ names }) => names.includes('h'))) {
    values.h = constant(samplesOf(field).h);
    const note = 'the name h is taken for the mesh size, since nothing defines it';
    if (!field.notes.includes(note)) field.notes.push(note);
  }
  return Array.from({ length: components }, (_, c) => substitute(exact[c] ?? constant(0), values));
}

/** The formulas at these positions, with the components of each together. */
export function evaluateAt(exact: Exact, positions: Float64Array): Float64Array {
  const count = positions.length / 3;
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const along = new Float64Array(count);
    for (let k = 0; k < count; k++) along[k] = positions[3 * k + axis];
    return along;
  });
  const values = new Float64Array(count * exact.length);
  compileBatch(
    [...exact],
    {},
  )({ x, y, z }).forEach((component, c) => {
    for (let k = 0; k < count; k++) values[k * exact.length + c] = component[k];
  });
  return values;
}
