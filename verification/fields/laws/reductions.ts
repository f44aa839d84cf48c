// A formula of fields over their domain: its stored values, its extremes, its integral and its total variation.
import { add, compileBatch, COORDINATES, type Expr, multiply, power, constant } from '../../../solver/formula/index.js';
import { choose } from '../../../solver/formula/algebra.js';
import { isSameGrid } from '../../formats/files/grids.js';
import { samplesIn } from '../target.js';
import { InputError } from '../../core/errors.js';
import type { Field } from '../field.js';
import { integrate } from '../integrate.js';
import { samplesOf } from '../samples.js';
import { innerFaces } from './faces.js';

/** What a variable of a formula stands for: a component of a field, or its derivative along an axis. */
export interface Leaf {
  field: Field;
  component: number;
  axis?: number;
}

/** The fields of a formula as the components of one, on the cells where all have values. */
export class Joint {
  readonly field: Field;
  private readonly leaves: [name: string, leaf: Leaf][];

  /** `lead` gives the domain to a formula that has no field. `part` is 1 where the domain is judged. */
  constructor(
    leaves: Map<string, Leaf>,
    lead: Field,
    private readonly part?: Expr,
  ) {
    this.leaves = [...leaves];
    const fields = [...new Set([...leaves.values()].map(({ field }) => field))];
    const [first = lead] = fields;
    const count = first.values.length / first.components;
    const isAlike = ({ on, grid, values, components }: Field): boolean =>
      on === first.on && values.length === count * components && isSameGrid(grid, first.grid);
    const odd = fields.find((field) => !isAlike(field));
    if (odd)
      throw new InputError(
        `${odd.source}: "${odd.name}" and "${first.name}" are not stored at the same places, so one formula cannot join them`,
      );
    const components = this.leaves.length;
    const values = new Float64Array(count * components);
    this.leaves.forEach(([, { field, component }], c) => {
      for (let k = 0; k < count; k++) values[k * components + c] = field.values[k * field.components + component];
    });
    const shared = (cells: Int32Array, other: Field): Int32Array => {
      if (other === first || other.cells.length === other.grid.types.length) return cells;
      const own = new Set(other.cells);
      return cells.filter((cell) => own.has(cell));
    };
    this.field = components > 0 ? { ...first, components, values, cells: fields.reduce(shared, first.cells) } : first;
  }

  /** The formulas where the values are stored. Beside a value that is not finite, each is NaN. */
  stored(exprs: Expr[]): { values: Float64Array[]; positions: Float64Array; items: Int32Array } {
    const { source, components } = this.field;
    if (this.leaves.some(([, { axis }]) => axis !== undefined))
      throw new InputError(`${source}: stores no derivatives, so one may stand only inside integral(…)`);
    const { positions, values, items } = samplesIn(this.field, samplesOf(this.field), { part: this.part });
    const every = (data: Float64Array, width: number, first: number): Float64Array =>
      new Float64Array(items.length).map((_, k) => data[k * width + first]);
    const inputs = Object.fromEntries([
      ...COORDINATES.map((axis, k) => [axis, every(positions, 3, k)]),
      ...this.leaves.map(([name], c) => [name, every(values, components, c)]),
    ]);
    const results = compileBatch(exprs, inputs)().map((result) => result.slice());
    if (this.leaves.length > 0)
      values.forEach((value, k) => {
        if (!Number.isFinite(value)) for (const result of results) result[Math.floor(k / components)] = NaN;
      });
    return { values: results, positions, items };
  }

  integral(expr: Expr): number {
    const { field, leaves } = this;
    const { dim, components, on, source, name } = field;
    if (dim === 0) throw new InputError(`${source}: the points of "${name}" fill no lattice, so it has no integral`);
    if (on === 'cells' && leaves.some(([, { axis }]) => axis !== undefined))
      throw new InputError(`${source}: "${name}" is cell data, which has no derivatives; tv(…) sums its jumps`);
    const { part } = this;
    // As for an error, a cell's value is in the part if its centroid is.
    const cells = part ? samplesIn(field, samplesOf(field), { part }).items : field.cells;
    const evaluate = compileBatch([part && on === 'points' ? choose(part, expr, constant(0)) : expr], {});
    const isSteady = on === 'cells' && !COORDINATES.some((axis) => expr.names.includes(axis));
    // Conservation is judged to round-off, so the sum carries its own error along (Kahan).
    let [sum, lost] = [0, 0];
    integrate(
      on === 'cells' ? { ...field, cells } : field,
      ({ degree }) => (isSteady ? dim * degree : 2 * degree + 5),
      ({ count, x, y, z, weights, values, frames }) => {
        const at = (k: number, c: number, axis?: number): number => {
          const start = k * (1 + dim) * components + c;
          if (axis === undefined) return values[start];
          let slope = 0;
          for (let along = 0; along < dim; along++)
            slope += values[start + (1 + along) * components] * frames[3 * (k * dim + along) + axis];
          return slope;
        };
        const inputs = leaves.map(([key, { axis }], c): [string, Float64Array] => {
          const input = new Float64Array(x.length);
          for (let k = 0; k < count; k++) input[k] = at(k, c, axis);
          if (!input.every(Number.isFinite)) sum = NaN;
          return [key, input];
        });
        const [integrand] = evaluate({ x, y, z, ...Object.fromEntries(inputs) });
        for (let k = 0; k < count; k++) {
          const term = weights[k] * integrand[k] - lost;
          const next = sum + term;
          [sum, lost] = [next, next - sum - term];
        }
      },
    );
    return sum;
  }

  /** Of cell data: the length of each jump, times the size of its face. */
  jumps(exprs: Expr[]): number {
    const { values, items } = this.stored(exprs);
    const places = new Int32Array(this.field.grid.types.length);
    items.forEach((cell, k) => (places[cell] = k));
    let sum = values.every((own) => own.every(Number.isFinite)) ? 0 : NaN;
    for (const { cells, size } of innerFaces({ ...this.field, cells: items }))
      sum += size * Math.hypot(...values.map((own) => own[places[cells[0]]] - own[places[cells[1]]]));
    return sum;
  }
}

export const lengthOf = (exprs: Expr[]): Expr =>
  power(add(...exprs.map((expr) => multiply(expr, expr))), constant(0.5));
