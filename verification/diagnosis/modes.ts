// The lowest sines and cosines of a box, and Galerkin's method in them for the equation of the error.
import { add, compileBatch, constant, differentiate, type Expr } from '../../solver/formula/index.js';
import { multiply, subtract, variable } from '../../solver/formula/index.js';
import { dot, norm } from '../core/sums.js';
import { gaussRule } from '../fields/lattice.js';
import type { Domain } from './balls.js';
import type { Cloud } from './cloud.js';
import { coordinatesAt, inSpace, jetsNamed, type Values, withExactJets } from './jets.js';
import { monomials } from './polynomial.js';
import { type Jet, jetOf, type Problem } from './problem.js';

/** By dimension: the modes of each component. Half of them are compared, and the rest make those right. */
const COUNTS = [16, 48, 48];
/** Gauss's rule with this many points for each half wave integrates the product of two modes. */
const POINTS_PER_HALF_WAVE = 1.8;

/** A rule for the box, or for one side. Side 2k is the low end of the k-th axis, and 2k + 1 the high one. */
interface Rule {
  positions: Float64Array;
  weights: number[];
  /** Of the exact solution at each time, filled as they are needed. */
  values: Values;
  modes: Map<string, Float64Array[]>;
}

/** Each unknown's components, in the order of the equations. */
export const componentsIn = ({ unknowns }: Problem): Jet[] =>
  unknowns.flatMap((unknown) => unknown.exact.map((_, c) => jetOf(unknown, c, '')));

/** A vector holds the modes of each component together. The modes vanish on a fixed side, and are flat on a free one. */
export class Modes {
  readonly count: number;
  readonly components: Jet[];
  /** Of each mode, the half waves along each axis. */
  readonly waves: number[][];
  private readonly rules = new Map<number | undefined, Rule>();

  constructor(
    readonly problem: Problem,
    readonly domain: Domain,
    readonly isFixed: boolean[],
    readonly times: number[],
  ) {
    const { length } = domain.axes;
    this.count = COUNTS[length - 1];
    this.components = componentsIn(problem);
    this.waves = monomials(length, COUNTS[0])
      .map((own) => own.map((wave, k) => wave + (Number(isFixed[2 * k]) + Number(isFixed[2 * k + 1])) / 2))
      .sort((a, b) => norm(a) - norm(b))
      .slice(0, this.count);
  }

  letterOf = (side: number): string => 'xyz'[this.domain.axes[side >> 1]];

  /** The coefficients of an error. */
  of(clouds: Cloud[]): number[] {
    return clouds.flatMap(({ positions, errors }) => {
      const modes = this.at(positions, '');
      return errors.flatMap((error) => modes.map((mode) => dot(mode, error)));
    });
  }

  /** At each time, the integral of these formulas of the exact solution against each mode, or against its derivative. */
  load(rows: Expr[], side?: number, derivative = ''): Float64Array[] {
    const rule = this.ruleOn(side);
    const [values, modes] = [this.weighted(rows, rule), this.modesOn(rule, derivative)];
    const { length } = rule.weights;
    return this.times.map((_, time) => {
      const load = new Float64Array(rows.length * this.count);
      values.forEach((row, r) => {
        const own = row?.subarray(time * length, (time + 1) * length);
        if (own) modes.forEach((mode, m) => (load[r * this.count + m] = dot(mode, own)));
      });
      return load;
    });
  }

  /** What these terms let through the free sides. A solver that is given the flux there leaves it out of its balance. */
  leak(rows: Expr[]): Float64Array[] {
    const sum = this.times.map(() => new Float64Array(rows.length * this.count));
    for (const side of this.freeSides())
      this.load(this.flux(rows, side), side).forEach((load, time) => load.forEach((x, k) => (sum[time][k] += x)));
    return sum;
  }

  /** The matrix of these terms, linearised at one of the times, in the derivatives of that order in time. By rows. */
  matrix(rows: Expr[], order: number, time: number): Float64Array {
    const size = rows.length * this.count;
    const matrix = new Float64Array(size * size);
    const jets = jetsNamed(this.problem, rows).filter((jet) => jet.axes.length - inSpace(jet).length === order);
    for (const side of [undefined, ...(order === 0 ? this.freeSides() : [])]) {
      const rule = this.ruleOn(side);
      const own = side === undefined ? rows : this.flux(rows, side);
      const { length } = rule.weights;
      const tests = this.modesOn(rule, '');
      this.components.forEach(({ unknown, component }, c) => {
        const used = (side === undefined ? jets : jetsNamed(this.problem, own)).filter(
          (jet) => jet.unknown === unknown && jet.component === component,
        );
        own.forEach((row, r) => {
          const factors = this.weighted(
            used.map(({ name }) => differentiate(row, name)),
            rule,
          );
          if (!factors.some(Boolean)) return;
          for (let j = 0; j < this.count; j++) {
            const image = new Float64Array(length);
            factors.forEach((factor, k) => {
              const mode = this.modesOn(rule, inSpace(used[k]))[j];
              if (factor) for (let q = 0; q < length; q++) image[q] += factor[time * length + q] * mode[q];
            });
            for (let i = 0; i < this.count; i++)
              matrix[(r * this.count + i) * size + c * this.count + j] += dot(tests[i], image);
          }
        });
      });
    }
    return matrix;
  }

  /**
   * The outward flux k ∂ₙu of terms like −div(k grad u). A mixed derivative is shared equally between its two axes,
   * except in a stress, where the shear has the modulus that the equation's own component has across that side.
   */
  flux(rows: Expr[], side: number): Expr[] {
    const normal = this.letterOf(side);
    const second = jetsNamed(this.problem, rows).filter(({ axes }) => /^[xyz]{2}$/.test(axes) && axes.includes(normal));
    return rows.map((row, r) => {
      const own = this.components[r];
      const parts = second.map(({ name, unknown, component, axes }) => {
        const [whole, other] = [differentiate(row, name), axes.replace(normal, '')];
        const across = 'xyz'[component];
        const isStress = unknown === own.unknown && component !== own.component && axes.includes(across);
        const shear = differentiate(row, jetOf(unknown, own.component, across + across).name);
        const mixed = !isStress ? multiply(constant(0.5), whole) : normal === across ? shear : subtract(whole, shear);
        return multiply(other === normal ? whole : mixed, variable(jetOf(unknown, component, other).name));
      });
      return multiply(constant(side % 2 ? -1 : 1), add(constant(0), ...parts));
    });
  }

  private freeSides(): number[] {
    return [...this.isFixed.keys()].filter((side) => !this.isFixed[side]);
  }

  /** Times the rule's weights. Nothing for a formula that is 0. */
  private weighted(rows: Expr[], { values, weights }: Rule): (Float64Array | undefined)[] {
    return rows.map((row) => {
      if (row.value === 0) return undefined;
      const own = compileBatch([row], {})(withExactJets(values, this.problem, [row]))[0].slice();
      for (let k = 0; k < own.length; k++) own[k] *= weights[k % weights.length];
      return own;
    });
  }

  private modesOn({ modes, positions }: Rule, derivative: string): Float64Array[] {
    if (!modes.has(derivative)) modes.set(derivative, this.at(positions, derivative));
    return modes.get(derivative) as Float64Array[];
  }

  /** Each mode has a mean square of 1. */
  private at(positions: Float64Array, derivative: string): Float64Array[] {
    const { axes, extents, box } = this.domain;
    const ones = new Float64Array(positions.length / 3).fill(
      [...derivative].every((letter) => axes.includes('xyz'.indexOf(letter))) ? 1 : 0,
    );
    const lines = axes.map((axis, k) => {
      const order = derivative.split('xyz'[axis]).length - 1;
      const phase = ((order + Number(!this.isFixed[2 * k])) * Math.PI) / 2;
      const lineOf = (wave: number): Float64Array => {
        const rate = (Math.PI * wave) / extents[axis];
        const size = (wave > 0 ? Math.SQRT2 : 1) * rate ** order;
        return ones.map((_, q) => size * Math.sin(rate * (positions[3 * q + axis] - box.low[axis]) + phase));
      };
      return new Map([...new Set(this.waves.map((own) => own[k]))].map((wave) => [wave, lineOf(wave)]));
    });
    return this.waves.map((own) => {
      const mode = ones.slice();
      own.forEach((wave, k) => {
        const line = lines[k].get(wave) as Float64Array;
        for (let q = 0; q < mode.length; q++) mode[q] *= line[q];
      });
      return mode;
    });
  }

  /** Its weights are shares of the box's volume. */
  private ruleOn(side?: number): Rule {
    const known = this.rules.get(side);
    if (known) return known;
    const { axes, extents, box } = this.domain;
    const count = Math.ceil(POINTS_PER_HALF_WAVE * Math.max(...this.waves.flat())) + 2;
    const line = gaussRule({ along: 0, at: Float64Array.of(0, 1) }, 2 * count - 1);
    let points = [{ at: [...box.low], weight: 1 }];
    axes.forEach((axis, k) => {
      const [shares, weights] =
        side !== undefined && side >> 1 === k ? [[side % 2], [1 / extents[axis]]] : [[...line.at], line.weights];
      points = points.flatMap(({ at, weight }) =>
        shares.map((share, q) => ({
          at: at.with(axis, at[axis] + share * extents[axis]),
          weight: weight * weights[q],
        })),
      );
    });
    const positions = Float64Array.from(points.flatMap(({ at }) => at));
    const weights = points.map(({ weight }) => weight);
    const rule = { positions, weights, values: coordinatesAt(positions, this.times), modes: new Map() };
    this.rules.set(side, rule);
    return rule;
  }
}
