// The equation at the probes: what is left of it, and each suspect, for a solver's field.
import { compileBatch, differentiate, type Expr } from '../../solver/formula/index.js';
import { dot, norm } from '../core/sums.js';
import type { Balls } from './balls.js';
import { coordinatesAt, derivativeOf, inSpace, type Sites, type Values } from './jets.js';
import { type Jet, jetOf, type Problem, sidesOf } from './problem.js';
import type { Suspect } from './suspects.js';

/** With one entry for each equation at each probe. */
export type Vector = number[];

export interface Balance {
  /** Σ terms − forcing. */
  residual: Vector;
  /** For each suspect, what a factor of 1 + δ in it would add to the residual, over δ. */
  columns: Vector[];
}

/** Round-off, as a share of the terms, which are scaled to 1. */
export const NOTHING = 1e-9;

export const combined = (a: Vector, b: Vector, factor: number): Vector => a.map((x, k) => x + factor * b[k]);
export const distance = (a: Vector, b: Vector): number => norm(combined(a, b, -1));

/** What is left of a vector, without its part along each of these directions, which are orthogonal. */
export const across = (directions: Vector[], vector: Vector): Vector =>
  directions.reduce((rest, along) => combined(rest, along, -dot(rest, along) / (dot(along, along) || 1)), vector);

/** A series shows a change that takes a few times its length. */
const SLOWEST_CHANGE = 4;

export class Probes implements Sites {
  /** The coordinates, and the jets of the exact solution. */
  readonly exact: Values;
  /** The equation has dt, but there is only one time to read it at. */
  readonly lacksRates: boolean;
  /** Each term of the exact solution. */
  readonly terms: Vector[];
  readonly forcing: Vector;
  /** The left side of each equation. */
  private readonly sides: Expr[];
  /** Each equation is divided by the size of its terms, so that none outweighs another by its units. */
  private readonly scales: number[];
  /** For each jet of the equation, what a change of 1 in it adds to the residual. */
  private readonly coefficients: Vector[];

  constructor(
    readonly problem: Problem,
    readonly balls: Balls,
    readonly times: number[],
    readonly jets: Jet[],
  ) {
    const coordinates = coordinatesAt(balls.centres, times);
    const formulas = jets.map(({ unknown, component, axes }) => derivativeOf(unknown.exact[component], axes));
    const values = compileBatch(formulas, {})(coordinates);
    this.exact = { ...coordinates, ...Object.fromEntries(jets.map(({ name }, k) => [name, values[k]])) };
    this.lacksRates = problem.isUnsteady && times.length === 1;
    this.sides = sidesOf(problem.terms);
    this.scales = this.sides.map((_, row) => {
      const parts = problem.terms.flatMap(({ rows }) => [
        rows[row],
        ...problem.jets.map(({ name }) => differentiate(rows[row], name)),
      ]);
      const evaluate = compileBatch(parts, {});
      const sizes = evaluate(this.exact).map((own, k) => {
        const jet = problem.jets[(k % (problem.jets.length + 1)) - 1];
        return norm(jet ? own.map((value, probe) => value * this.exact[jet.name][probe]) : own);
      });
      return Math.max(...sizes) || 1;
    });
    this.terms = problem.terms.map(({ rows }) => this.vectorOf(rows));
    this.forcing = this.vectorOf(this.sides);
    this.coefficients = problem.jets.map(({ name }) =>
      this.vectorOf(this.sides.map((row) => differentiate(row, name))),
    );
  }

  vectorOf(rows: Expr[], values = this.exact): Vector {
    return compileBatch(rows, {})(values).flatMap((own, row) => Array.from(own, (value) => value / this.scales[row]));
  }

  /** A vector's part in each equation. */
  rowsOf(vector: Vector): Vector[] {
    const count = this.exact.x.length;
    return this.sides.map((_, row) => vector.slice(row * count, (row + 1) * count));
  }

  /** What each derivative of the error adds to the residual. Where the equation holds, these cancel. */
  sharesOf(errors: Values): Vector[] {
    return this.problem.jets.map(({ name }, k) => this.timesCoefficient(k, errors[name]));
  }

  /** Where ∂ₜe is not known: for each component, what it would add to the residual if it were e itself. */
  ratesOf(errors: Values): Vector[] {
    if (!this.lacksRates) return [];
    return this.problem.jets.flatMap((jet, k) =>
      jet.axes.includes('t')
        ? [this.timesCoefficient(k, errors[jetOf(jet.unknown, jet.component, inSpace(jet)).name])]
        : [],
    );
  }

  /**
   * Orthogonal directions in which the residual says nothing, since the unknown ∂ₜe may have made them. If
   * tilted, ∂ₜe/e may vary linearly in space.
   */
  blindTo(errors: Values, isTilted = false): Vector[] {
    const tilted = (rate: Vector): Vector[] =>
      this.balls.axes.map((axis) => rate.map((value, k) => value * this.exact['xyz'[axis]][k % this.exact.x.length]));
    return this.ratesOf(errors)
      .flatMap((rate) => [rate, ...(isTilted ? tilted(rate) : [])])
      .reduce<Vector[]>((all, rate) => {
        const rest = across(all, rate);
        return norm(rest) > 1e-6 * norm(rate) ? [...all, rest] : all;
      }, []);
  }

  balanceOf(errors: Values, suspects: Suspect[]): Balance {
    const values = { ...this.exact };
    for (const [name, error] of Object.entries(errors))
      values[name] = error.map((x, probe) => x + this.exact[name][probe]);
    const columns = suspects.map(({ rows, inForcing }) =>
      inForcing ? this.vectorOf(rows).map((x) => -x) : this.vectorOf(rows, values),
    );
    const blind = this.blindTo(errors);
    return {
      residual: across(blind, combined(this.vectorOf(this.sides, values), this.forcing, -1)),
      columns: columns.map((column) => across(blind, column)),
    };
  }

  /** The residual that it would take to make smooth errors of these sizes from inside the domain. */
  residualFor(errors: number[], duration: number): number {
    const { balls, problem } = this;
    const waveNumber = (letter: string): number => {
      if (letter === 't') return duration > 0 ? 1 / (SLOWEST_CHANGE * duration) : 0;
      const axis = 'xyz'.indexOf(letter);
      return balls.axes.includes(axis) ? Math.PI / balls.extents[axis] : 0;
    };
    const shares = problem.jets.map(({ unknown, axes }, k) =>
      [...axes].reduce(
        (product, axis) => product * waveNumber(axis),
        norm(this.coefficients[k]) * errors[problem.unknowns.indexOf(unknown)],
      ),
    );
    return shares.reduce((a, b) => a + b);
  }

  /** The inverse of the length or the time over which the exact solution changes. */
  rateAlong(axes: string): number {
    const sizeOf = (expr: Expr, order: number): number => {
      const derivatives = [...axes].map((axis) => derivativeOf(expr, axis.repeat(order)));
      return norm(compileBatch(derivatives, {})(this.exact).map(norm));
    };
    const rates = this.problem.unknowns.flatMap(({ exact }) => {
      const [first, second, third, fourth] = [1, 2, 3, 4].map((order) =>
        norm(exact.map((expr) => sizeOf(expr, order))),
      );
      return [second / first, Math.sqrt(third / first), Math.cbrt(fourth / first)];
    });
    return Math.max(0, ...rates.filter(Number.isFinite));
  }

  private timesCoefficient(jet: number, values: Float64Array): Vector {
    return this.coefficients[jet].map((coefficient, k) => coefficient * values[k % values.length]);
  }
}
