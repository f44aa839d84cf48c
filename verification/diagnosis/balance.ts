// The equation at the probes: what is left of it, and each suspect, for a solver's field.
import { compileBatch, differentiate, type Expr } from '../../solver/formula/index.js';
import type { Balls } from './balls.js';
import { coordinatesAt, derivativeOf, type Values } from './jets.js';
import type { Problem } from './problem.js';
import { type Suspect, suspectsOf } from './suspects.js';
import { norm } from '../core/sums.js';

/** With one entry for each equation at each probe. */
export type Vector = number[];

export interface Balance {
  /** Σ terms − forcing. */
  residual: Vector;
  /** For each suspect, what a factor of 1 + δ in it would add to the residual, over δ. */
  columns: Vector[];
}

export const combined = (a: Vector, b: Vector, factor: number): Vector => a.map((x, k) => x + factor * b[k]);

export class Probes {
  readonly suspects: Suspect[];
  /** The coordinates, and the jets of the exact solution. */
  readonly exact: Values;
  readonly exactColumns: Vector[];
  /** Each equation is divided by the size of its terms, so that none outweighs another by its units. */
  private readonly scales: number[];

  constructor(
    readonly problem: Problem,
    readonly balls: Balls,
    readonly times: number[],
  ) {
    const coordinates = coordinatesAt(balls, times);
    const jets = compileBatch(
      problem.jets.map(({ unknown, component, axes }) => derivativeOf(unknown.exact[component], axes)),
      {},
    )(coordinates);
    this.exact = { ...coordinates, ...Object.fromEntries(problem.jets.map(({ name }, k) => [name, jets[k]])) };
    this.suspects = suspectsOf(problem);
    this.scales = problem.terms[0].rows.map((_, row) => {
      const parts = problem.terms.flatMap(({ rows }) => [
        rows[row],
        ...problem.jets.map(({ name }) => differentiate(rows[row], name)),
      ]);
      const sizes = compileBatch(
        parts,
        {},
      )(this.exact).map((values, k) => {
        const jet = problem.jets[(k % (problem.jets.length + 1)) - 1];
        return norm(jet ? values.map((value, probe) => value * this.exact[jet.name][probe]) : values);
      });
      return Math.max(...sizes) || 1;
    });
    this.exactColumns = this.suspects.map(({ rows }) => this.vectorOf(rows, this.exact));
  }

  vectorOf(rows: Expr[], values: Values): Vector {
    return compileBatch(rows, {})(values).flatMap((own, row) => Array.from(own, (value) => value / this.scales[row]));
  }

  balanceOf(errors: Values): Balance {
    const values = { ...this.exact };
    for (const [name, error] of Object.entries(errors))
      values[name] = error.map((x, probe) => x + this.exact[name][probe]);
    const columns = this.suspects.map(({ rows, inForcing }, k) =>
      inForcing ? this.exactColumns[k].map((x) => -x) : this.vectorOf(rows, values),
    );
    const { length } = this.problem.terms;
    return {
      residual: columns.slice(0, length).reduce((sum, column) => combined(sum, column, 1), columns[length]),
      columns,
    };
  }

  /** The residual that it would take to make smooth errors of these sizes from inside the domain. */
  residualFor(errors: number[]): number {
    const { balls, problem, times } = this;
    const span = 4 * (times[times.length - 1] - times[0]);
    const waveNumber = (axis: string): number =>
      axis === 't'
        ? 1 / span
        : balls.axes.includes('xyz'.indexOf(axis))
          ? Math.PI / balls.extents['xyz'.indexOf(axis)]
          : 0;
    const shares = problem.jets.map(({ name, unknown, axes }) => {
      const coefficients = problem.terms.map(({ rows }) =>
        this.vectorOf(
          rows.map((row) => differentiate(row, name)),
          this.exact,
        ),
      );
      const size = norm(coefficients.reduce((a, b) => combined(a, b, 1)));
      return [...axes].reduce(
        (product, axis) => product * waveNumber(axis),
        size * errors[problem.unknowns.indexOf(unknown)],
      );
    });
    return shares.reduce((a, b) => a + b);
  }

  /** The inverse of the length or the time over which the exact solution changes. */
  rateAlong(axes: string): number {
    const sizeOf = (expr: Expr, order: number): number =>
      Math.hypot(
        ...compileBatch(
          [...axes].map((axis) => derivativeOf(expr, axis.repeat(order))),
          {},
        )(this.exact).map(norm),
      );
    const rates = this.problem.unknowns.flatMap(({ exact }) => {
      const [first, second, third, fourth] = [1, 2, 3, 4].map((order) =>
        Math.hypot(...exact.map((expr) => sizeOf(expr, order))),
      );
      return [second / first, Math.sqrt(third / first), Math.cbrt(fourth / first)];
    });
    return Math.max(0, ...rates.filter(Number.isFinite));
  }
}
