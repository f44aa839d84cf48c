// Marches M e″ + C e′ + K e = −r from t = 0, in modes: the error that a mistake with the residual r leaves at the end.
import { differentiate, type Expr } from '../../solver/formula/index.js';
import type { Modes } from './modes.js';
import { sidesOf } from './problem.js';

/** The midpoint rule keeps the phase of the compared modes over a few crossings of the domain with this many steps. */
const STEPS = 96;
/** A polynomial through this many times follows a manufactured solution over two periods. */
const TIMES = 13;

/** Chebyshev's points, from 0 to the end. */
export const timesUpTo = (end: number): number[] =>
  Array.from({ length: TIMES }, (_, k) => (end * (1 - Math.cos((Math.PI * k) / (TIMES - 1)))) / 2);

/** Lagrange's weights of those times, at the middle of each step. */
const WEIGHTS = Array.from({ length: STEPS }, (_, step) =>
  timesUpTo(STEPS).map((own, _k, all) =>
    all.reduce((product, other) => (other === own ? product : (product * (step + 0.5 - other)) / (own - other)), 1),
  ),
);

/** What drives an error, in modes. */
export interface Source {
  residual?: Float64Array[];
  value?: Float64Array;
  velocity?: Float64Array;
}

function addTo(sum: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let k = 0; k < sum.length; k++) sum[k] += factor * values[k];
  return sum;
}

function addProduct(sum: Float64Array, factor: number, matrix: Float64Array, x: Float64Array): Float64Array {
  for (let i = 0, k = 0; i < sum.length; i++) {
    let own = 0;
    for (let j = 0; j < x.length; j++) own += matrix[k++] * x[j];
    sum[i] += factor * own;
  }
  return sum;
}

/** In place, by Gauss and Jordan. The mass over the step dominates the diagonal, so no pivot is sought. */
function invert(matrix: Float64Array, n: number): Float64Array {
  for (let i = 0; i < n; i++) {
    const pivot = matrix[i * n + i];
    matrix[i * n + i] = 1;
    for (let j = 0; j < n; j++) matrix[i * n + j] /= pivot;
    for (let k = 0; k < n; k++) {
      const factor = matrix[k * n + i];
      if (k === i || factor === 0) continue;
      matrix[k * n + i] = 0;
      for (let j = 0; j < n; j++) matrix[k * n + j] -= factor * matrix[i * n + j];
    }
  }
  return matrix;
}

const atStep = (series: Float64Array[], step: number): Float64Array =>
  series.reduce((sum, own, k) => addTo(sum, WEIGHTS[step][k], own), new Float64Array(series[0].length));

/** K, C and M of some terms, halfway through the run. */
export const matricesOf = (modes: Modes, rows: Expr[]): Float64Array[] =>
  [0, 1, 2].map((order) => modes.matrix(rows, order, TIMES >> 1));

export class March {
  private readonly matrices: Float64Array[];
  /** By how much K differs from that in each step, if the equation is nonlinear or its coefficients change. */
  private readonly drifts?: Float64Array[];
  private inverse?: Float64Array;

  constructor(readonly modes: Modes) {
    const { terms, jets } = modes.problem;
    const rows = sidesOf(terms);
    this.matrices = matricesOf(modes, rows);
    const isChanging = (name: string): boolean => name === 't' || jets.some((jet) => jet.name === name);
    if (!rows.some((row) => jets.some(({ name }) => differentiate(row, name).names.some(isChanging)))) return;
    const series = modes.times.map((_, time) => addTo(modes.matrix(rows, 0, time), -1, this.matrices[0]));
    this.drifts = WEIGHTS.map((_, step) => atStep(series, step));
  }

  /** A wrong term changes how its own error spreads: `factor` times `change` is added to K, C and M. */
  errorFrom({ residual, value, velocity }: Source, change?: Float64Array[], factor = 0): Float64Array {
    const { times, count, components } = this.modes;
    const [size, dt] = [count * components.length, times[TIMES - 1] / STEPS];
    const [stiffness, damping, mass] = this.matrices.map((own, k) =>
      change ? addTo(own.slice(), factor, change[k]) : own,
    );
    const hasMass = mass.some(Boolean);
    const invertStep = (): Float64Array => invert(addTo(addTo(damping.slice(), 2 / dt, mass), dt / 2, stiffness), size);
    const inverse = change ? invertStep() : (this.inverse ??= invertStep());
    const [error, rate] = [value, velocity].map((start) => start?.slice() ?? new Float64Array(size));
    for (let step = 0; step < STEPS; step++) {
      // With w the mean rate of the step: 2M (w − e′)/Δt + C w + K (e + w Δt/2) = −r.
      const left = addProduct(residual ? atStep(residual, step) : new Float64Array(size), 1, stiffness, error);
      if (hasMass) addProduct(left, -2 / dt, mass, rate);
      if (this.drifts) addProduct(left, 1, this.drifts[step], error);
      const mean = addProduct(new Float64Array(size), -1, inverse, left);
      addTo(error, dt, mean);
      for (let k = 0; k < size; k++) rate[k] = 2 * mean[k] - rate[k];
    }
    return error;
  }
}
