import { OutOfMemory, SolveError } from '../errors.js';
import { factorised, type Inverse, iterated, type Operands } from './inverses.js';
import { Iteration, Stall } from './iterative/iteration.js';
import type { SaddlePoint } from './iterative/preconditioner.js';
import { Gmres, type Search } from './krylov.js';
import type { Layout, Term } from './layout.js';
import { CellOperator } from './operator.js';
import type { Scaling } from './scaling.js';
import { addAt, multiplyEach, norm, pick, range } from './vector.js';
import { Workspace } from './workspace.js';

/** The backward error that counts as solved: some fifty roundings. */
const TOLERANCE = 1e-14;
/** The backward error that is still accepted when fresh factors cannot improve on it. */
const STALL_TOLERANCE = 1e-11;
/** The residual that needs no refinement, relative to the unknowns other than multipliers. */
const REFINED_TOLERANCE = 1e-13;
/** Squares of smaller residuals underflow. */
const NEGLIGIBLE = 1e-140;
/** Iterations tried with old factors, and rounds of iteration in one solve. */
const MOST_ITERATIONS = 30;
const MOST_ROUNDS = 6;

interface Factors extends Inverse {
  solves: number;
  iterations: number;
  magnitudes: number[];
}

/** Old scaling factors would misjudge the residual of a matrix that has grown or shrunk. */
function hasDrifted(before: number[], now: number[]): boolean {
  return before.some((old, field) => old > 4 * now[field] || now[field] > 4 * old);
}

/**
 * Solves a sequence of related linear systems. The true residual decides convergence; one approximate inverse
 * preconditions GMRES until a new one would pay for itself.
 */
export class LinearSystem {
  /** The solves so far, and the iterations in them. */
  private readonly counts = { solves: 0, iterations: 0 };
  private readonly workspace = Workspace.take();
  private readonly operator: CellOperator;
  private readonly gmres: Gmres;
  private readonly primary: Float64Array;
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;
  /** For each free unknown, its place in a full vector. */
  private readonly places: Int32Array;
  /** Addresses of two full vectors and two free ones. */
  private readonly at: Record<'load' | 'x' | 'r' | 'z', number>;
  private factors?: Factors;
  private iteration?: Iteration;
  private isTooLargeForLu = false;

  /** With `saddle` it needs no LU, unless the iteration stalls. */
  constructor(
    readonly layout: Layout,
    saddle?: SaddlePoint,
  ) {
    const { size, pattern, fields, starts, freePlaces } = layout;
    this.gmres = new Gmres(pattern.size);
    this.places = freePlaces;
    [this.primary, this.residual, this.correction] = range(3).map(() => new Float64Array(pattern.size));
    const primary = new Float64Array(size);
    fields.forEach(({ multiplier }, f) => primary.fill(multiplier ? 0 : 1, starts[f], starts[f + 1]));
    pick(primary, freePlaces, this.primary);
    const [load, x, r, z] = [size, size, pattern.size, pattern.size].map((count) => this.workspace.allocate(count));
    this.at = { load, x, r, z };
    this.operator = new CellOperator(this.workspace, layout);
    this.iteration = saddle && new Iteration(layout, saddle);
  }

  /** In a solve. It is NaN if the LU has served. */
  get meanIterations(): number {
    return this.iteration ? this.counts.iterations / this.counts.solves : NaN;
  }

  /** A x on full vectors, with no regard to fixed or dependent values. */
  multiply(terms: readonly Term[], x: Float64Array): Float64Array {
    this.operator.set(terms);
    this.fullVector(this.at.x).set(x);
    this.operator.multiply(this.at.x, this.at.load);
    return this.fullVector(this.at.load).slice();
  }

  /**
   * Solves A x = load in place: x brings the fixed values and a guess. With `reduction`, it may stop once the residual
   * has shrunk by that factor, which is enough for a Newton step. It throws a `Stall` that no LU can follow.
   */
  solve(terms: readonly Term[], load: Float64Array, x: Float64Array, reduction = 0, reaction = 0): void {
    this.operator.set(terms);
    this.fullVector(this.at.load).set(load);
    this.counts.solves++;
    const attempt = (): void => this.converge(terms, x, reduction, reaction);
    for (;;) {
      const isOld = this.factors !== undefined;
      try {
        return attempt();
      } catch (error) {
        if (!(error instanceof Stall)) throw error;
        this.factors = undefined;
        if (isOld) continue;
        if (!this.goesOnByLu(attempt)) throw error;
        return;
      }
    }
  }

  /** If the LU does not fit, the iteration stays, since continuation may come back with an easier system. */
  private goesOnByLu(attempt: () => void): boolean {
    const { iteration } = this;
    if (!iteration?.saddle.mayFactorise || this.isTooLargeForLu) return false;
    this.iteration = undefined;
    try {
      attempt();
      return true;
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      this.workspace.top = this.operator.end;
      this.iteration = iteration;
      this.isTooLargeForLu = true;
      return false;
    }
  }

  private converge(terms: readonly Term[], x: Float64Array, reduction: number, reaction: number): void {
    this.fullVector(this.at.x).set(x);
    const magnitudes = this.magnitudes(terms);
    const renewed = (): Factors => {
      const { workspace, layout, operator, primary, iteration } = this;
      const operands: Operands = { workspace, layout, operator, primary };
      this.factors = undefined;
      const inverse = iteration ? iterated(operands, iteration, terms, reaction) : factorised(operands);
      return (this.factors = { ...inverse, solves: 0, iterations: 0, magnitudes });
    };
    const reusable = this.factors && !hasDrifted(this.factors.magnitudes, magnitudes) ? this.factors : undefined;
    let factors = reusable ?? renewed();
    let fresh = !reusable;
    reusable?.reuse(terms, reaction);
    let iterations = 0;
    let firstError = 0;
    let previousError = Infinity;
    for (let round = 0; ; round++) {
      const scale = this.computeResidual(factors);
      const error = norm(this.residual);
      if (!Number.isFinite(error + scale)) throw new SolveError('the linear system holds a NaN or an infinity');
      if (round === 0) firstError = error;
      const target = Math.max(TOLERANCE * scale, Math.max(reduction, TOLERANCE ** 2) * firstError, NEGLIGIBLE);
      const stalled = error > previousError / 2;
      if (error <= target || (fresh && stalled && error <= STALL_TOLERANCE * scale)) {
        if (reduction > 0) break;
        const refined = this.refine(factors);
        if (refined || fresh) break;
        // Old factors that cannot finish the refinement leave their error in the equations with small terms.
        factors = renewed();
        this.computeResidual(factors);
        this.refine(factors);
        break;
      }
      if (round === MOST_ROUNDS) {
        if (this.iteration) throw new Stall();
        throw new SolveError(
          `the linear solve did not converge: its relative residual is ${(error / scale).toExponential(1)}`,
        );
      }
      if (round > 0 && !fresh && (stalled || error > 10 * target)) {
        factors = renewed();
        fresh = true;
        iterations = 0;
        previousError = Infinity;
        continue;
      }
      iterations += this.iterate(factors, target / 2);
      previousError = error;
    }
    x.set(this.fullVector(this.at.x));
    factors.solves++;
    factors.iterations += iterations;
    // Factors have served their time when one more solve costs more than the average, their own cost included.
    if (iterations * factors.solves > factors.cost + factors.iterations) this.factors = undefined;
  }

  /**
   * A load that the multipliers absorb, as the pressure does a gradient, can dwarf the other unknowns. A small backward
   * error then says little of the equations whose own terms are small. Refinement brings each to its own rounding.
   * Returns whether its last iteration reached its target.
   */
  private refine(factors: Factors): boolean {
    const { residual, places, primary } = this;
    let reached = true;
    for (let round = 0; round < 2; round++) {
      const x = this.fullVector(this.at.x);
      let squares = 0;
      for (let i = 0; i < places.length; i++) squares += ((primary[i] * x[places[i]]) / factors.columns[i]) ** 2;
      const target = Math.max(REFINED_TOLERANCE * Math.sqrt(squares), NEGLIGIBLE);
      if (norm(residual) <= target) return true;
      const goal = Math.max(target / 2, TOLERANCE * norm(residual));
      this.iterate(factors, goal);
      reached = norm(residual) <= 2 * goal;
      this.computeResidual(factors);
    }
    return reached;
  }

  /** Lets the next system use this one's memory. */
  release(): void {
    this.workspace.release();
  }

  private fullVector(address: number): Float64Array {
    return this.workspace.numbers(address, this.layout.size);
  }

  private freeVector(address: number): Float64Array {
    return this.workspace.numbers(address, this.places.length);
  }

  /** Computes the scaled residual, and returns the size of the terms whose rounding it holds. */
  private computeResidual({ rows, columns }: Scaling): number {
    const { at, places, residual } = this;
    this.operator.residual(at.load, at.x, at.r);
    const [x, load, r] = [this.fullVector(at.x), this.fullVector(at.load), this.freeVector(at.r)];
    let squares = 0;
    for (let i = 0; i < residual.length; i++) {
      residual[i] = r[i] * rows[i];
      const value = x[places[i]] / columns[i];
      const source = load[places[i]] * rows[i];
      squares += value * value + source * source;
    }
    return Math.sqrt(squares);
  }

  /** Corrects x by GMRES, and returns the number of iterations. */
  private iterate({ solve, rows, cost }: Factors, target: number): number {
    const { at, places, residual, correction } = this;
    const [r, z] = [this.freeVector(at.r), this.freeVector(at.z)];
    let iterations = 0;
    const search: Search = (remaining, direction, image) => {
      iterations += solve(remaining, direction, target);
      z.set(direction);
      this.operator.multiplyFree(at.z, at.r);
      multiplyEach(r, rows, image);
    };
    correction.fill(0);
    this.gmres.reduce(search, residual, correction, target, Math.min(MOST_ITERATIONS, 4 + cost));
    addAt(this.fullVector(at.x), places, correction);
    this.counts.iterations += iterations;
    return iterations;
  }

  /** A rough size of each field's equations, from a sample of the cells. */
  private magnitudes(terms: readonly Term[]): number[] {
    const { fields } = this.layout;
    const sizes = fields.map(() => 0);
    terms.forEach(({ row, column }, i) => {
      if (!fields[column].multiplier) sizes[row] += this.operator.sample(i);
    });
    return sizes;
  }
}
