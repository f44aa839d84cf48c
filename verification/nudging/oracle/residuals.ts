// What is left of the discrete equations, as a share of their terms.
import { dot, type Spot, sum } from './pieces.js';
import type { AtSpots, Setting, State } from './setting.js';

/** Σ terms = 0 for each test function. */
export class Residual {
  readonly values: Float64Array;
  private size = 0;

  constructor(
    private readonly setting: Setting,
    fields: number,
  ) {
    this.values = new Float64Array(fields * setting.places.length);
  }

  /** Adds weight · (value·φ + flux·∇φ) to the equations of one field. */
  add({ nodes, values, slopes }: Spot, weight: number, field: number, terms: number[], flux?: number[]): void {
    const value = sum(terms);
    for (const term of terms) this.size += Math.abs(weight * term);
    for (const term of flux ?? []) this.size += Math.abs(weight * term);
    for (let k = 0; k < nodes.length; k++) {
      let total = value * values[k];
      for (let axis = 0; flux && axis < flux.length; axis++) total += flux[axis] * slopes[axis][k];
      this.values[field * this.setting.places.length + nodes[k]] += weight * total;
    }
  }

  addField(spots: Spot[], of: AtSpots): this {
    for (const spot of spots) of(spot).forEach((value, axis) => this.add(spot, spot.weight, axis, [value]));
    return this;
  }

  /** Over the equations that hold: those of the unknowns that are free. */
  share(values: ArrayLike<number>): number {
    return Math.sqrt(dot(values, values)) / (this.size + 1e-3);
  }
}

/** lead·m − history is the time derivative, at the time when the equations hold. */
export interface Step {
  time: number;
  lead: number;
  m: State;
  history: State;
  wind: State;
  pressure: State;
  viscosity: number;
  isTruth: boolean;
}

/** All but the nudging. A cavity's temperature is field 2. */
export function momentum(setting: Setting, step: Step): Residual {
  const { axes, scenario, spots } = setting;
  const { cavity } = scenario;
  const { time, lead, m, history, wind, viscosity } = step;
  const fields = cavity ? [0, 1, 2] : axes;
  const residual = new Residual(setting, fields.length);
  for (const spot of spots) {
    const carried = fields.map((field) => setting.value(m, field, spot, spot.values));
    const [a, spreading] = [setting.velocity(wind, spot), setting.divergence(wind, spot)];
    const forcing = setting.forcing(spot.x, time);
    const omitted = step.isTruth ? setting.omitted(carried.slice(0, axes.length), spot.x, time) : [];
    const pressure = setting.pressure(step.pressure, spot);
    for (const field of fields) {
      const gradient = setting.gradient(m, field, spot);
      const buoyancy = cavity && field === 1 ? cavity.prandtl * cavity.rayleigh * carried[2] : 0;
      const terms = [
        lead * carried[field],
        -setting.value(history, field, spot, spot.values),
        dot(a, gradient),
        (spreading * carried[field]) / 2,
        omitted[field] ?? 0,
        -(forcing[field] ?? 0),
        -buoyancy,
      ];
      const flux = gradient.map((slope, axis) =>
        field < axes.length ? viscosity * slope - (axis === field ? pressure : 0) : slope,
      );
      residual.add(spot, spot.weight, field, terms, flux);
    }
  }
  return residual.addField(setting.outflow, ({ x }) => setting.traction(x, time, viscosity).map((value) => -value));
}

/** (∇·v, q) + ε(λ, q) = μ(1, q) with (λ, 1) = 0, or with an outflow μ = 0. */
export function constraintShare(setting: Setting, state: State, pressure?: State): number {
  const { scenario, spots, volume } = setting;
  const source = (spot: Spot): number =>
    setting.divergence(state, spot) + (pressure ? scenario.penalty * setting.pressure(pressure, spot) : 0);
  const isOpen = setting.outflow.length > 0;
  const spread = isOpen ? 0 : setting.integral(source) / volume;
  const tests = new Float64Array(setting.pressureCount);
  for (const spot of spots) {
    const left = spot.weight * (source(spot) - spread);
    for (let k = 0; k < spot.pressures.length; k++) tests[spot.pressures[k]] += left * spot.linear[k];
  }
  const ofAxis = (axis: number): number => setting.norm((spot) => setting.gradient(state, axis, spot));
  const size = Math.hypot(...setting.axes.map(ofAxis)) + 1e-3;
  const level =
    isOpen || !pressure
      ? 0
      : setting.integral((spot) => setting.pressure(pressure, spot)) /
        (setting.norm((spot) => [setting.pressure(pressure, spot)]) + 1e-3);
  return Math.max(Math.hypot(...tests) / size, Math.abs(level));
}

/** Takes from a vector its parts along an orthonormal basis: twice, which keeps the rest orthogonal to round-off. */
function without(basis: Float64Array[], vector: Float64Array): Float64Array {
  for (const unit of [...basis, ...basis]) {
    let share = 0;
    for (let k = 0; k < vector.length; k++) share += unit[k] * vector[k];
    if (share !== 0) for (let k = 0; k < vector.length; k++) vector[k] -= share * unit[k];
  }
  return vector;
}

const at = (free: number[], vector: Float64Array): Float64Array =>
  Float64Array.from(free, (unknown) => vector[unknown]);

/** An orthonormal basis of the gradients of all pressures at these unknowns, by Gram–Schmidt. */
function pressureGradients(setting: Setting, length: number, free: number[]): Float64Array[] {
  const count = setting.places.length;
  const gradients = Array.from({ length: setting.pressureCount }, () => new Float64Array(length));
  for (const { pressures, linear, nodes, slopes, weight } of setting.spots)
    for (let k = 0; k < pressures.length; k++)
      for (let axis = 0; axis < slopes.length; axis++)
        for (let j = 0; j < nodes.length; j++)
          gradients[pressures[k]][axis * count + nodes[j]] += weight * linear[k] * slopes[axis][j];
  const basis: Float64Array[] = [];
  for (const gradient of gradients) {
    const rest = without(basis, at(free, gradient));
    const size = Math.sqrt(dot(rest, rest));
    if (size > 1e-9 * Math.sqrt(dot(gradient, gradient))) basis.push(rest.map((x) => x / size));
  }
  return basis;
}

const bases = new WeakMap<Setting, Record<string, Float64Array[]>>();

/** What no pressure can balance of a residual at these unknowns. */
export function unbalanced(setting: Setting, residual: Float64Array, free: number[]): Float64Array {
  const known = bases.get(setting) ?? {};
  bases.set(setting, known);
  const basis = (known[free.join()] ??= pressureGradients(setting, residual.length, free));
  return without(basis, at(free, residual));
}
